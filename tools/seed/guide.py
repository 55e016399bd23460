"""Extracts tables from the text of the guide, in which cells are separated by tabs."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

ROAD_SEGMENTS = ("urban", "rural", "motorway")

CLASSES = {
    ("P", "MOTO", "Average moto"): "motorcycle",
    ("P", "CAR", "Small"): "car_small",
    ("P", "CAR", "Medium"): "car_medium",
    ("P", "CAR", "Large"): "car_large",
    ("P", "BUS", "Mini"): "bus_mini",
    ("P", "BUS", "Urban"): "bus_urban",
    ("P", "BUS", "Coach"): "bus_coach",
    ("F", "TRUCK", "Light"): "van",
    ("F", "TRUCK", "Medium"): "truck_medium",
    ("F", "TRUCK", "Heavy"): "truck_heavy",
    ("P", "TRAIN", "Light"): "train_light",
    ("P", "TRAIN", "Regional"): "train_regional",
    ("P", "TRAIN", "National"): "train_intercity",
    ("P", "TRAIN", "High Speed"): "train_high_speed",
    ("F", "TRAIN", "Regional"): "train_freight_regional",
    ("F", "TRAIN", "National"): "train_freight_national",
    ("P", "PLANE", "General Aviation"): "aircraft_general",
    ("P", "PLANE", "Short Distance"): "aircraft_short_haul",
    ("P", "PLANE", "Middle Distance"): "aircraft_medium_haul",
    ("P", "PLANE", "Long Distance"): "aircraft_long_haul",
    ("P", "PLANE", "Supersonic"): "aircraft_supersonic",
    ("F", "PLANE", "Short Distance"): "aircraft_freight_short_haul",
    ("F", "PLANE", "Middle Distance"): "aircraft_freight_medium_haul",
    ("F", "PLANE", "Long Distance"): "aircraft_freight_long_haul",
    ("F", "PLANE", "Supersonic"): "aircraft_freight_supersonic",
    ("F", "SHIP", "River"): "ship_inland",
    ("F", "SHIP", "Coastal"): "ship_coastal",
    ("F", "SHIP", "Maritime"): "ship_maritime",
}
FUELS = {
    "Gasoline": "petrol",
    "Diesel": "diesel",
    "Electricity": "electricity",
    "Liquefied Petrol": "lpg",
    "Biomethanol": "biomethanol",
    "Bioethanol": "e85",
    "Biodiesel": "biodiesel",
    "Compressed Natural": "cng",
    "Compressed Bio": "biomethane",
    "Gaseous Hydrogen": "hydrogen",
    "Liquefied Hydrogen": "liquid_hydrogen",
    "Aviation fuel": "jet_fuel",
    "Bio jet": "bio_jet_fuel",
}
# Trains and ships pay other taxes and meet other sulphur limits than road diesel, so their diesel has its own name.
OFF_ROAD_DIESEL = {"train": "gas_oil", "ship": "marine_oil"}

Consumption = dict[str, tuple[float | None, float | None, float | None]]


@dataclass
class Technology:
    """A row of Table 24. `printed` is its row of Table 26: litres, kWh and CO2 by segment."""

    description: str
    vehicle_class: str
    fuel: str
    drivetrain: str
    vintage: str
    first_year: int
    final_year: int | None
    consumption: float
    price: float
    preference: float
    entry_year: int
    maturity_year: int
    printed: Consumption | None = None

    @property
    def name(self) -> str:
        return f"{self.vehicle_class}-{self.fuel}-{self.drivetrain}-{self.vintage}"

    @property
    def vehicle_type(self) -> str:
        return self.vehicle_class.partition("_")[0]

    @property
    def on_road(self) -> bool:
        return self.description.startswith("Road")


def fuel_name(printed: str) -> str:
    return next(name for start, name in FUELS.items() if printed.startswith(start))


def figure(cell: str) -> float:
    return float(cell.replace(",", "").removesuffix("%")) / (100 if cell.endswith("%") else 1)


class Guide:
    def __init__(self, path: Path) -> None:
        self._lines = path.read_text(encoding="utf-8").split("\n")
        self.technologies = self._technologies()
        self._attach_table_26()

    def table(self, title: str) -> list[list[str]]:
        """The rows of cells between a caption and the next one. The caption's last mention is the table itself."""
        start = max(at for at, line in enumerate(self._lines) if line.startswith(f"{title}:"))
        rows = []
        for line in self._lines[start + 1 :]:
            if re.match(r"(Table|Figure|Equation) \d+\w?:", line):
                break
            if "\t" in line and not line.startswith("<i>"):
                rows.append([cell.strip() for cell in line.split("\t")])
        return rows

    def _technologies(self) -> list[Technology]:
        technologies: list[Technology] = []
        for description, first, final, consumption, price, preference, entry, maturity in self.table("Table 24"):
            _, service, kind, size, printed_fuel, label, *hybrid = description.split(", ")
            vehicle_class, fuel = CLASSES[service, kind, size], fuel_name(printed_fuel)
            vehicle_type = vehicle_class.partition("_")[0]
            drivetrain = {"electricity": "electric" if vehicle_type == "train" else "bev"}.get(fuel, "ice")
            technology = Technology(
                description,
                vehicle_class,
                OFF_ROAD_DIESEL.get(vehicle_type, fuel) if fuel == "diesel" else fuel,
                hybrid[0].lower() if hybrid else "fcev" if label == "Fuel Cell" else drivetrain,
                _vintage(label) or first,
                int(first),
                int(final) if final else None,
                float(consumption),
                float(price),
                float(preference),
                int(entry),
                int(maturity),
            )
            if technology.name in {each.name for each in technologies}:
                technology.vintage += "b"
            technologies.append(technology)
        return technologies

    def _attach_table_26(self) -> None:
        """Rows that share a description are in another order than in Table 24, so match them by falling consumption."""
        printed: dict[str, list[list[float | None]]] = defaultdict(list)
        for description, *cells in self.table("Table 26"):
            if description.startswith(("P, ", "F, ")):
                printed[_plain(f"Road, {description}")].append([float(cell) if cell else None for cell in cells])
        twins: dict[str, list[Technology]] = defaultdict(list)
        for technology in self.technologies:
            twins[_plain(technology.description)].append(technology)
        for description, rows in printed.items():
            rows.sort(key=lambda row: -(row[0] or row[8] or 0))
            # Where only one of several is printed, it has the figures of the last of its kind among urban buses.
            ranked = sorted(twins[description], key=lambda each: -each.consumption)[-len(rows) :]
            for technology, row in zip(ranked, rows, strict=True):
                technology.printed = {
                    segment: (row[1 + at], row[9 + at], row[5 + at]) for at, segment in enumerate(ROAD_SEGMENTS)
                }


def _vintage(label: str) -> str:
    if match := re.search(r"(Euro|Standard) (\d+)", label):
        return f"{match[1].lower()}{match[2]}"
    return {"Conventional (no catalyst)": "pre_euro", "2-Stroke Economic": "economic", "Fuel Cell": ""}[label]


def _plain(description: str) -> str:
    """The two tables word biodiesel differently, and one row of Table 26 breaks over a page inside its brackets."""
    return re.sub(r" \(incl\.( catalyst\))?| from oilseed crops", "", description)

"""Speed curves and cold starts for each road technology."""

from dataclasses import dataclass, replace

from tcm.model.direct.curves import RATIONAL_COEFFICIENTS
from tools.seed.collector import EEA, FIRST_YEAR, Seed
from tools.seed.figures import Figures
from tools.seed.guide import Guide, Technology

GUIDEBOOK = "EMEP/EEA air pollutant emission inventory guidebook"
QUANTITIES = {"energy": "EC", "nox": "NOx", "pm": "PM", "co": "CO", "voc": "VOC", "ch4": "CH4"}
ROAD_TYPES = {"all": "all", "urban_off_peak": "urban", "rural": "rural", "highway": "motorway"}
LIGHT_EURO = ("pre-Euro", "Euro 1", "Euro 2", "Euro 3", "Euro 4", "Euro 5", "Euro 6 a/b/c", "Euro 6 d")
HEAVY_EURO = ("pre-Euro", "Euro I", "Euro II", "Euro III", "Euro IV", "Euro V", "Euro VI")
# The first year of each standard, for technologies that the guide gives none.
EURO_FROM = (0, 1992, 1996, 2000, 2005, 2009, 2015, 2020)
PUBLISHED_CLASS = {
    "motorcycle": ("motorcycle", "Motorcycles 4-stroke 250 - 750 cc"),
    "car_small": ("car", "Small"),
    "car_medium": ("car", "Medium"),
    "car_large": ("car", "Large-SUV-Executive"),
    "van": ("lgv", "N1-III"),
    "bus_mini": ("bus", "Urban Buses Midi <=15 t"),
    "bus_urban": ("bus", "Urban Buses Standard 15 - 18 t"),
    "bus_coach": ("coach", "Coaches Standard <=18 t"),
    "truck_medium": ("rigid_hgv", "Rigid 7.5 - 12 t"),
    "truck_heavy": ("artic_hgv", "Articulated 34 - 40 t"),
}
LIGHT_CLASSES = ("motorcycle", "car_small", "car_medium", "car_large", "van")
HEAVY_N2O_G_PER_KM = (0.03, 0.008, 0.008, 0.005, 0.012, 0.035, 0.035)
COLD_START_KMH, TEMPERATURE_C = 30, 10


@dataclass(frozen=True)
class Curve:
    vehicle_class: str
    fuel: str
    euro: int

    @property
    def name(self) -> str:
        return f"{self.vehicle_class}-{self.fuel}-{f'euro{self.euro}' if self.euro else 'pre_euro'}".replace(
            "euro7", "euro6d"
        )

    @property
    def is_light(self) -> bool:
        return self.vehicle_class in LIGHT_CLASSES

    @property
    def published(self) -> dict[str, str]:
        vehicle, segment = PUBLISHED_CLASS[self.vehicle_class]
        euro = (LIGHT_EURO if self.is_light else HEAVY_EURO)[self.euro]
        return {
            "vehicle": vehicle,
            "fuel": self.fuel,
            "segment": segment,
            "euro": euro[:6] if self.fuel == "lpg" else euro,
        }


def curve_of(technology: Technology) -> Curve:
    """The nearest published vehicle: spark ignition refers to petrol where there is a petrol curve."""
    if technology.vintage.startswith("euro"):
        euro = int(technology.vintage.removeprefix("euro"))
    else:
        euro = max(at for at, year in enumerate(EURO_FROM) if technology.first_year >= year)
    vehicle_class, is_diesel = technology.vehicle_class, technology.fuel in ("diesel", "biodiesel")
    if vehicle_class == "bus_mini" and not is_diesel:
        vehicle_class = "van"
    if vehicle_class not in LIGHT_CLASSES:
        return Curve(vehicle_class, "diesel", min(euro, 6))
    if vehicle_class == "motorcycle":
        return Curve(vehicle_class, "petrol", {"standard1": 0, "standard2": 2, "economic": 3}[technology.vintage])
    if is_diesel:
        return Curve(vehicle_class, "diesel", min(euro, 7))
    if vehicle_class != "van" and technology.fuel == "lpg":
        return Curve(vehicle_class, "lpg", min(euro, 6))
    is_hybrid = vehicle_class != "van" and technology.drivetrain in ("hev", "phev")
    return Curve(vehicle_class, "petrol_hybrid" if is_hybrid else "petrol", min(euro, 7))


def add_exhaust(seed: Seed, guide: Guide, figures: Figures) -> None:
    mapping = seed.assumed(
        "curve-choice", "The nearest vehicle with published curves; later vintages keep the last standard's"
    )
    curves: dict[Curve, None] = {}
    for each in (each for each in guide.technologies if each.on_road):
        name = {"bev": None, "fcev": "fuel_cell"}.get(each.drivetrain, "")
        if name == "":
            curves[curve_of(each)] = None
            name = curve_of(each).name
        seed.add(
            "technology_curve", each.name, name, "electric" if each.drivetrain in ("bev", "phev") else None, mapping
        )
        if each.fuel == "liquid_hydrogen":
            source = seed.assumed("hydrogen-engines", "Burning hydrogen makes nitrogen oxides but no carbon compounds")
            for quantity in ("pm", "co", "voc", "ch4"):
                seed.add("emission_scale", FIRST_YEAR, each.name, quantity, 0, source)
    for curve in curves:
        seed.define("curve", curve.name, ", ".join(curve.published.values()))
        for quantity in QUANTITIES:
            _add_curve(seed, figures, curve, quantity)
        _add_n2o(seed, figures, curve)
        if curve.is_light and curve.vehicle_class != "motorcycle":
            _add_cold_starts(seed, figures, curve, set(curves))

    seed.define("curve", "electric", "Shape of a battery vehicle's consumption, from the N1-III electric van")
    (row,) = figures.rows("road/hot_exhaust_light_recent", fuel="electric", segment="N1-III")
    _add_row(seed, "electric", "energy", row, _recent(seed))
    seed.define("curve", "fuel_cell", "The same consumption at every speed, and no exhaust but CO2")
    source = seed.assumed("fuel-cells", "Table 26 gives fuel cells one consumption on all roads; they burn nothing")
    for quantity in (*QUANTITIES, "n2o"):
        _add_constant(seed, "fuel_cell", quantity, float(quantity == "energy"), source)

    seed.add("cold_share", 0.6474, -0.02545, -0.00974, 0.000385, _cold(seed))
    seed.add(
        "rated_climate",
        TEMPERATURE_C,
        COLD_START_KMH,
        seed.assumed("climate", "The UK's mean temperature, and a town speed"),
    )


def _recent(seed: Seed) -> str:
    return seed.source(
        "emep-recent",
        "published",
        f"{GUIDEBOOK}, 1.A.3.b.i-iv, Appendix 4 (COPERT 5.9 and 5.10); the medium car serves for all sizes",
        EEA,
    )


def _cold(seed: Seed) -> str:
    return seed.source("emep-cold", "published", f"{GUIDEBOOK}, 1.A.3.b.i-iv, cold-start tables", EEA)


def _add_row(seed: Seed, name: str, quantity: str, row: dict[str, str], source: str) -> None:
    values = (row[column] for column in ("min_speed_kmh", "max_speed_kmh", *RATIONAL_COEFFICIENTS))
    seed.add("speed_curve", name, quantity, ROAD_TYPES[row["mode"]], *values, source)


def _add_constant(seed: Seed, name: str, quantity: str, value: float, source: str) -> None:
    seed.add("speed_curve", name, quantity, "all", 5, 140, 0, 0, value, 0, 0, 0, 1, 0, source)


def _add_curve(seed: Seed, figures: Figures, curve: Curve, quantity: str) -> None:
    source = seed.source("emep-2017", "published", f"{GUIDEBOOK} 2016 (2017 update), 1.A.3.b.i-iv, Appendix 4", EEA)
    file, match = f"road/hot_exhaust_{'light' if curve.is_light else 'heavy'}_2017", curve.published
    if quantity == "nox" and curve.is_light and curve.euro >= 6:
        # Later editions cut Euro 6 NOx severalfold. We have them for one size, which serves for all.
        recent = {key: value for key, value in match.items() if key != "segment"}
        if figures.rows("road/hot_exhaust_light_recent", pollutant="NOx", **recent):
            file, match, source = "road/hot_exhaust_light_recent", recent, _recent(seed)
    rows = figures.rows(file, pollutant=QUANTITIES[quantity], **match)
    if not rows and curve.fuel == "petrol_hybrid":
        rows = figures.rows(file, pollutant=QUANTITIES[quantity], **replace(curve, fuel="petrol").published)
        source = seed.assumed(
            "hybrid-exhaust", "Hybrids have no published PM, CH4 or cold starts, and take the petrol car's"
        )
    rows = [
        row
        for row in rows
        if row["mode"] in ROAD_TYPES and row.get("slope_pct", "") in ("", "0") and row.get("load_pct", "") in ("", "50")
    ]
    for row in rows:
        _add_row(seed, curve.name, quantity, row, source)
    if quantity == "ch4" and len(rows) < 3 and "all" not in (row["mode"] for row in rows):
        _add_constant(
            seed,
            curve.name,
            quantity,
            0,
            seed.assumed("methane-gaps", "Zero where the copy of the guidebook has no methane"),
        )


def _add_n2o(seed: Seed, figures: Figures, curve: Curve) -> None:
    remembered = seed.assumed("heavy-n2o", "Round figures from memory for motorcycles and heavy vehicles")
    if not curve.is_light or curve.vehicle_class == "motorcycle":
        _add_constant(seed, curve.name, "n2o", 0.002 if curve.is_light else HEAVY_N2O_G_PER_KM[curve.euro], remembered)
        return
    euro = LIGHT_EURO[curve.euro] if curve.euro < 6 else "Euro 6"
    vehicle = curve.published["vehicle"]
    value = figures.value(
        "road/tier2_n2o_nh3_light", "g_per_km", vehicle=vehicle, fuel=curve.fuel, euro=euro, pollutant="N2O"
    )
    source = seed.source(
        "emep-n2o", "published", f"{GUIDEBOOK} 2016 (2018 update), Tier 2; one size serves for all", EEA
    )
    _add_constant(seed, curve.name, "n2o", value, source)


def _add_cold_starts(seed: Seed, figures: Figures, curve: Curve, curves: set[Curve]) -> None:
    fuel = "diesel" if curve.fuel == "diesel" else "petrol"
    has_catalyst = fuel == "petrol" and curve.euro > 0
    euro = "any" if fuel == "diesel" else "Euro 1 and later" if has_catalyst else "pre-Euro"
    size = "Large-SUV-Executive" if curve.vehicle_class == "van" else curve.published["segment"]
    source = (
        _cold(seed)
        if curve.fuel == fuel
        else seed.assumed("other-cold-starts", "Hybrid and LPG cars start like petrol cars")
    )
    for quantity, pollutant in QUANTITIES.items():
        for row in figures.rows("road/cold_start_ratio", fuel=fuel, euro=euro, pollutant=pollutant):
            applies = float(row["min_speed_kmh"] or 0) <= COLD_START_KMH <= float(row["max_speed_kmh"] or 999)
            applies &= float(row["min_temp_c"]) <= TEMPERATURE_C <= float(row["max_temp_c"] or 999)
            if not applies or row["segment"] not in ("any", size):
                continue
            reference, warm_up = curve, ("1", "0")
            if has_catalyst and quantity != "energy":
                reference = Curve(curve.vehicle_class, "petrol", 1)
                match = {"fuel": fuel, "euro": f"Euro {min(curve.euro, 6)}", "pollutant": pollutant}
                (reduction,) = figures.rows("road/cold_start_beta_reduction", **match)
                warm_up = reduction["intercept"], reduction["per_trip_km"]
            assert reference in curves
            seed.add(
                "cold_start",
                curve.name,
                quantity,
                reference.name,
                row["a_speed"],
                row["b_temp"],
                row["c"],
                *warm_up,
                source,
            )

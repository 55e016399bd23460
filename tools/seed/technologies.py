"""The guide's technologies and their consumption: Tables 24, 25 and 26."""

from collections.abc import Mapping
from statistics import mean

from tools.seed.collector import FIRST_YEAR, GUIDE, NOT_SEEN, OGL, Seed
from tools.seed.definitions import FLEETS
from tools.seed.figures import Figures, Series
from tools.seed.fleets import GUIDE_YEAR, Fleet
from tools.seed.fuels import Fuel
from tools.seed.guide import ROAD_SEGMENTS, Consumption, Guide, Technology

TABLE_24_PRICE_YEAR = 2007
# Litres and CO2 that agree this well are left as printed.
LITRE_TOLERANCE = 0.05
TOP_BAND_KMH = 150


def add_technologies(seed: Seed, guide: Guide, fuels: Mapping[str, Fuel]) -> None:
    table_24, table_26 = seed.guide("table-24", "Table 24"), seed.guide("table-26", "Table 26")
    citation = f"{GUIDE}, Table 26, which lacks these technologies: from the neighbouring vintages"
    filled = seed.source("table-26-gaps", "derived", citation, NOT_SEEN)
    for each in guide.technologies:
        seed.define(
            "technology", each.name, each.vehicle_class, each.fuel, each.drivetrain, each.vintage, each.description
        )
        seed.add(
            "technology",
            each.name,
            each.first_year,
            each.final_year,
            each.consumption,
            each.price,
            each.preference,
            each.entry_year,
            each.maturity_year,
            TABLE_24_PRICE_YEAR,
            table_24,
        )
        if not each.on_road:
            litres, kwh = (None, each.consumption) if each.fuel == "electricity" else (each.consumption, None)
            seed.add("rated_consumption", each.name, FLEETS[each.vehicle_class][1][0], litres, kwh, None, table_24)
            continue
        by_segment = each.printed or _from_neighbours(each, guide)
        for segment, values in by_segment.items():
            seed.add("rated_consumption", each.name, segment, *values, table_26 if each.printed else filled)
        if each.drivetrain == "phev":
            seed.add("electric_share", each.name, "urban", 1, table_26)
        _add_litre_correction(seed, each, by_segment, fuels)
    seed.add("choice", 10, seed.guide("equation-26", "Equation 26"))
    reason = "The guide draws the S-curve but gives no slope. This one passes 10% after 30% of the time to maturity"
    seed.add("preference_curve", 10, seed.assumed("preference-curve", reason))
    _add_speeds(seed, guide)


def _from_neighbours(technology: Technology, guide: Guide) -> Consumption:
    """The mean of the vintages on either side, or the only neighbour's figures.

    Table 24 scales a fuel cell's. Its gas consumption is too erratic to scale by.
    """
    siblings = [
        each
        for each in guide.technologies
        if each.printed and each.name.rpartition("-")[0] == technology.name.rpartition("-")[0]
    ]
    earlier = [each for each in siblings if each.first_year < technology.first_year]
    later = [each for each in siblings if each.first_year > technology.first_year]
    neighbours = [*earlier[-1:], *later[:1]]
    scale = technology.consumption / neighbours[0].consumption if technology.drivetrain == "fcev" else 1.0

    def between(segment: str, column: int) -> float:
        return round(scale * mean((each.printed or {})[segment][column] or 0.0 for each in neighbours), 1)

    return {segment: (between(segment, 0), None, between(segment, 2)) for segment in ROAD_SEGMENTS}


def _add_litre_correction(
    seed: Seed, technology: Technology, by_segment: Consumption, fuels: Mapping[str, Fuel]
) -> None:
    co2_g_per_km = sum(co2 or 0 for _, _, co2 in by_segment.values())
    if co2_g_per_km:
        litres_per_km = sum(litres or 0 for litres, _, _ in by_segment.values()) / 100
        correction = co2_g_per_km / (litres_per_km * fuels[technology.fuel].co2_kg_per_litre * 1e3)
        if abs(correction - 1) > LITRE_TOLERANCE:
            citation = f"The litres that would give the CO2 of {GUIDE}, Table 26, over the litres that it prints"
            seed.add(
                "litre_correction",
                technology.name,
                round(correction, 3),
                seed.source("table-26-litres", "derived", citation, NOT_SEEN),
            )


def _add_speeds(seed: Seed, guide: Guide) -> None:
    source = seed.guide("table-25", "Table 25; vans take the column for trucks, among which the guide counts them")
    rows = [row for row in guide.table("Table 25") if row[0][:1].isdigit()]
    for band, *_ in rows:
        low, _, high = band.partition("-")
        seed.define("speed_band", _band_name(band), (int(low) + int(high)) / 2 if high else TOP_BAND_KMH)
    for vehicle_type, first_column in {"motorcycle": 1, "car": 4, "bus": 7, "truck": 10, "van": 10}.items():
        for offset, segment in enumerate(ROAD_SEGMENTS):
            for row in rows:
                seed.add(
                    "rated_speed",
                    vehicle_type,
                    segment,
                    _band_name(row[0]),
                    int(row[first_column + offset]) / 100,
                    source,
                )


def _band_name(printed: str) -> str:
    """Padded so that they sort, and in words because a spreadsheet would read 5-15 as a date."""
    low, _, high = printed.rstrip("+").partition("-")
    return f"{int(low):03}_to_{int(high):03}" if high else f"{low}_and_over"


def add_ship_scale(
    seed: Seed,
    guide: Guide,
    figures: Figures,
    fleets: Mapping[str, Fleet],
    fuels: Mapping[str, Fuel],
    demand: Mapping[str, Series],
) -> None:
    """Table 24 gives sea-going ships about 2% of their observed fuel, which is too far out to leave."""
    citation = "NAEI CO2 from shipping in 1995 over what the guide's Tables 11 and 24 give for that year's tonne-km"
    source = seed.source("ship-energy", "derived", citation, OGL)
    for name, series in (("ship_coastal", "co2_shipping_coastal"), ("ship_maritime", "co2_shipping_international")):
        mode = FLEETS[name][0]
        ship = next(each for each in guide.technologies if each.vehicle_class == name)
        litres = demand[mode][FIRST_YEAR] / fleets[name].load(GUIDE_YEAR) * ship.consumption / 100
        scale = figures.uk[series][FIRST_YEAR] * 1e9 / (litres * fuels[ship.fuel].co2_kg_per_litre)
        seed.add("energy_scale", FIRST_YEAR, mode, round(scale, 2), source)

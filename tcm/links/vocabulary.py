"""The toolkit's names: areas, road types, vehicle categories, sizes and Euro classes."""

from dataclasses import dataclass

import numpy as np

from tcm.model.arrays import Mask

FIRST_YEAR, LAST_YEAR = 2018, 2050
LOWEST_KMH, HIGHEST_KMH = 5, 140
SLOPES_PCT = (-6, -4, -2, 0, 2, 4, 6)
LOADS_PCT = (0, 50, 100)
LEVEL_PCT, HALF_LOAD_PCT = 0, 50

POLLUTANTS = ("nox", "pm10", "pm25", "co2")
CURVE_QUANTITIES = ("energy", "nox", "pm")
AREAS = ("england", "london", "northern_ireland", "scotland", "wales")
ROADS = ("urban", "rural", "motorway", "london_central", "london_inner", "london_outer", "london_motorway")
ZONES = {"outside_london": ROADS[:3], "london": ROADS[3:]}

ZERO_EXHAUST = "electric"
EUROS = (
    *("pre_euro", "euro1", "euro2", "euro3", "euro4", "euro5"),
    *("euro6", "euro6d_temp", "euro6d", "euro7", ZERO_EXHAUST),
)
EURO_6_STAGES = ("euro6", "euro6d_temp", "euro6d")
# In a user's shares only.
EURO_6_UNSTAGED = "euro6_unstaged"

ANY_SIZE = "any"
# As the EMEP/EEA guidebook labels them.
SIZES = {
    "car": ("Small", "Medium", "Large-SUV-Executive"),
    "lgv": ("N1-I", "N1-II", "N1-III"),
    "rigid_hgv": tuple(
        f"Rigid {weight} t"
        for weight in ("<=7.5", "7.5 - 12", "12 - 14", "14 - 20", "20 - 26", "26 - 28", "28 - 32", ">32")
    ),
    "artic_hgv": tuple(f"Articulated {weight} t" for weight in ("14 - 20", "20 - 28", "28 - 34", "34 - 40", "40 - 50")),
    "bus": ("Urban Buses Midi <=15 t", "Urban Buses Standard 15 - 18 t", "Urban Buses Articulated >18 t"),
    "coach": ("Coaches Standard <=18 t", "Coaches Articulated >18 t"),
    "motorcycle": (
        *("Mopeds 2-stroke <50 cc", "Mopeds 4-stroke <50 cc", "Motorcycles 2-stroke >50 cc"),
        *(f"Motorcycles 4-stroke {capacity} cc" for capacity in ("<250", "250 - 750", ">750")),
    ),
}
MOST_SIZES = max(map(len, SIZES.values()))
OGV1_SIZES = SIZES["rigid_hgv"][:5]
HEAVY_VEHICLES = ("rigid_hgv", "artic_hgv", "bus", "coach")
ENGINES = ("petrol", "diesel", "lpg", "cng")
FUELS = ("petrol", "diesel", "lpg", "e85", "biodiesel", "biomethane")


@dataclass(frozen=True)
class Category:
    """`body` is what a traffic count sees. `vehicle` and `engine` pick the curves, and `fuel` is what is burnt."""

    name: str
    body: str
    fuel: str | None
    drivetrain: str = "ice"

    @property
    def vehicle(self) -> str:
        return {"taxi": "lgv", "tfl_bus": "bus"}.get(self.body, self.body)

    @property
    def engine(self) -> str | None:
        if self.fuel == "lpg" and self.vehicle != "car":
            return "petrol"
        return {"e85": "petrol", "biodiesel": "diesel", "biomethane": "cng"}.get(self.fuel or "", self.fuel)

    @property
    def is_heavy(self) -> bool:
        return self.vehicle in HEAVY_VEHICLES


# Each body's commonest conventional category comes first.
CATEGORIES = (
    Category("petrol_car", "car", "petrol"),
    Category("petrol_hybrid_car", "car", "petrol", "hev"),
    Category("petrol_plugin_hybrid_car", "car", "petrol", "phev"),
    Category("diesel_car", "car", "diesel"),
    Category("diesel_hybrid_car", "car", "diesel", "hev"),
    Category("electric_car", "car", None, "bev"),
    Category("bioethanol_car", "car", "e85"),
    Category("lpg_car", "car", "lpg"),
    Category("diesel_taxi", "taxi", "diesel"),
    Category("petrol_taxi", "taxi", "petrol"),
    Category("petrol_hybrid_taxi", "taxi", "petrol", "hev"),
    Category("electric_taxi", "taxi", None, "bev"),
    Category("diesel_lgv", "lgv", "diesel"),
    Category("petrol_lgv", "lgv", "petrol"),
    Category("petrol_hybrid_lgv", "lgv", "petrol", "hev"),
    Category("petrol_plugin_hybrid_lgv", "lgv", "petrol", "phev"),
    Category("electric_lgv", "lgv", None, "bev"),
    Category("bioethanol_lgv", "lgv", "e85"),
    Category("lpg_lgv", "lgv", "lpg"),
    Category("rigid_hgv", "rigid_hgv", "diesel"),
    Category("electric_rigid_hgv", "rigid_hgv", None, "bev"),
    Category("biodiesel_rigid_hgv", "rigid_hgv", "biodiesel"),
    Category("artic_hgv", "artic_hgv", "diesel"),
    Category("electric_artic_hgv", "artic_hgv", None, "bev"),
    Category("biodiesel_artic_hgv", "artic_hgv", "biodiesel"),
    Category("bus", "bus", "diesel"),
    Category("hybrid_bus", "bus", "diesel", "hev"),
    Category("electric_bus", "bus", None, "bev"),
    Category("biogas_bus", "bus", "biomethane"),
    Category("biodiesel_bus", "bus", "biodiesel"),
    Category("biomethane_bus", "bus", "biomethane"),
    Category("coach", "coach", "diesel"),
    Category("hybrid_coach", "coach", "diesel", "hev"),
    Category("electric_coach", "coach", None, "bev"),
    Category("biogas_coach", "coach", "biomethane"),
    Category("biodiesel_coach", "coach", "biodiesel"),
    Category("tfl_bus", "tfl_bus", "diesel"),
    Category("hybrid_tfl_bus", "tfl_bus", "diesel", "hev"),
    Category("electric_tfl_bus", "tfl_bus", None, "bev"),
    Category("biogas_tfl_bus", "tfl_bus", "biomethane"),
    Category("motorcycle", "motorcycle", "petrol"),
)
CATEGORY_NAMES = tuple(category.name for category in CATEGORIES)


def _of(*bodies: str, fuel: str | None = None) -> tuple[str, ...]:
    return tuple(each.name for each in CATEGORIES if each.body in bodies and fuel in (None, each.fuel))


# What a column of traffic can stand for: one category, or a group that the fleet divides.
TRAFFIC = {
    **{name: (name,) for name in CATEGORY_NAMES},
    "all_ldv": _of("car", "taxi", "lgv", "motorcycle"),
    "all_hdv": _of("rigid_hgv", "artic_hgv", "bus", "coach", "tfl_bus"),
    "all_hgv": _of("rigid_hgv", "artic_hgv"),
    "all_bus_and_coach": _of("bus", "coach", "tfl_bus"),
    **{f"all_{body}": _of(body) for body in ("car", "taxi", "lgv", "rigid_hgv", "artic_hgv")},
    # The toolkit has no such classes, and takes them as rigid and articulated lorries.
    "all_ogv1": _of("rigid_hgv"),
    "all_ogv2": _of("artic_hgv"),
    **{f"all_{fuel}_{body}": _of(body, fuel=fuel) for body in ("car", "lgv") for fuel in ("petrol", "diesel")},
}


def members(traffic: str) -> Mask:
    """By category."""
    return np.isin(CATEGORY_NAMES, TRAFFIC[traffic])


def roads_of(area: str) -> tuple[str, ...]:
    return ZONES["london" if area == "london" else "outside_london"]


def nearest_category(body: str, fuel: str, drivetrain: str) -> int:
    """The position of the category that stands for any vehicle. Fuel cells count as electric: they have no exhaust."""
    burnt = None if drivetrain in ("bev", "fcev") else {"cng": "biomethane"}.get(fuel, fuel)

    def likeness(at: int) -> tuple[bool, ...]:
        each = CATEGORIES[at]
        is_spark_ignition = burnt not in (None, "diesel", "biodiesel") and each.fuel == "petrol"
        is_hybrid_too = each.drivetrain == "hev" and drivetrain == "phev"
        same_fuel = each.fuel == burnt
        return same_fuel, is_spark_ignition, same_fuel and each.drivetrain == drivetrain, same_fuel and is_hybrid_too

    return max((at for at, each in enumerate(CATEGORIES) if each.body == body), key=likeness)

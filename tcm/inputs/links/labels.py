"""Our names for the labels that the toolkit, the NAEI and the guidebook use. Each gives None for an unknown label."""

import re
from collections.abc import Collection

from tcm.links.vocabulary import AREAS, EUROS, ROADS, SIZES, TRAFFIC, ZERO_EXHAUST

CURVE_ROAD_TYPES = {"": "all", "all": "all", "urban off peak": "urban", "rural": "rural", "highway": "motorway"}

_SYNONYMS = {
    r"plug ?in( hybrid)?|phev": "plugin hybrid",
    r"battery (ev|electric)|bevs?|ev|full electric": "electric",
    r"articulated|artics": "artic",
    r"(bus|coach)es": r"\1",
    r"(car|taxi|lgv|hgv|hdv|ldv|motorcycle|rigid|hybrid)s": r"\1",
    r"vans?": "lgv",
    r"ogv ([12])": r"ogv\1",
    r"psvs?": "bus coach",
    r"e85": "bioethanol",
    r"b100": "biodiesel",
    r"cng": "biogas",
    r"(rigid|artic)": r"\1 hgv",
    r"motorcycle petrol (and )?electric": "motorcycle",
    r"black cabs?|full|and|percent(age)?|pct|all|conventional": "",
}
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "vii": "7"}


def words(label: str) -> str:
    return " ".join(re.findall(r"[a-z0-9]+", label.lower()))


def _vehicle_words(label: str) -> frozenset[str]:
    text = words(label)
    for pattern, replacement in _SYNONYMS.items():
        text = re.sub(rf"\b(?:{pattern})\b", replacement, text)
    found = set(text.split())
    return frozenset(found - {"diesel"} if found & {"hgv", "bus", "coach"} else found)


_GROUPS = {_vehicle_words(name): name for name in TRAFFIC if name.startswith("all_")}
_CATEGORIES = {_vehicle_words(name): name for name in TRAFFIC if not name.startswith("all_")}
# The categories that have a column of their own in the toolkit's Detailed Options.
_BESIDE_GROUPS = ("electric_car", "electric_lgv", "motorcycle")


def traffic_named(labels: Collection[str]) -> dict[str, str | None]:
    """Petrol Car includes hybrids, as in Detailed Option 3, unless some label is as fine as All Vehicle Types."""
    keys = {label: _vehicle_words(label) for label in labels}
    finer = {_CATEGORIES[key] for key in keys.values() if key in _CATEGORIES and key not in _GROUPS}
    is_by_category = bool(finer - set(_BESIDE_GROUPS))
    named = {}
    for label, key in keys.items():
        said = words(label).split()
        is_category = "conventional" in said or (is_by_category and "all" not in said)
        named[label] = (_GROUPS | _CATEGORIES if is_category else _CATEGORIES | _GROUPS).get(key)
    return named


def road_named(label: str) -> str | None:
    said = set(re.sub(r"\b(not|outside) london\b", "", words(label).replace("mway", "motorway")).split())
    return next((road for road in ROADS if set(road.split("_")) in (said, said | {"london"}) and said), None)


def area_named(label: str) -> str | None:
    name = re.sub(r" (not|outside) london$", "", words(label)).replace(" ", "_")
    return name if name in AREAS else None


def euro_named(label: str) -> str | None:
    said = words(label)
    if said.startswith("pre") or said in ("conventional", "ece 15 04"):
        return "pre_euro"
    if said in (ZERO_EXHAUST, "eev"):
        # The guidebook has no Euro IV or V gas bus; its enhanced vehicle (EEV) stands for both.
        return ZERO_EXHAUST if said == ZERO_EXHAUST else "euro4"
    found = re.fullmatch(r"(?:euro ?)?([0-7]|vii|vi|v|iv|i{1,3}) ?(a b c|d temp|d e|[abcd])?", said)
    if not found:
        return None
    number = _ROMAN.get(found[1], found[1])
    stage = {"d temp": "d_temp", "d": "d", "d e": "d"}.get(found[2], "") if number == "6" else ""
    return EUROS[0] if number == "0" else f"euro{number}{stage}"


def quantity_named(label: str) -> str | None:
    return {"ec": "energy", "nox": "nox", "pm": "pm", "pm exhaust": "pm"}.get(words(label))


def _size_key(label: str) -> str:
    text = label.lower().replace(",", ".").replace("cm³", "cc").replace("≤", "<=")
    return re.sub(r"[\s()-]|rigid|articulated(?= *\d)|cc$", "", text)


_SIZE_ALIASES = {
    "car": {"<1400": "Small", "14002000": "Medium", ">2000": "Large-SUV-Executive", "large": "Large-SUV-Executive"},
    "rigid_hgv": {"3.57.5t": "Rigid <=7.5 t"},
}


def size_named(vehicle: str, label: str) -> str | None:
    return ({_size_key(size): size for size in SIZES[vehicle]} | _SIZE_ALIASES.get(vehicle, {})).get(_size_key(label))

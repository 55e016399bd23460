"""The colours of every chart, as RRGGBB, from two colour-blind-safe schemes: Paul Tol's muted, and Okabe-Ito."""

from collections.abc import Sequence
from itertools import chain, cycle

INK = "1F3347"
GRID = "E2E2E2"

_INDIGO, _CYAN, _TEAL, _GREEN, _OLIVE = "332288", "88CCEE", "44AA99", "117733", "999933"
_SAND, _ROSE, _WINE, _PURPLE, _GREY = "DDCC77", "CC6677", "882255", "AA4499", "BBBBBB"
_BLUE, _VERMILION, _SEA_GREEN, _ORANGE = "0072B2", "D55E00", "009E73", "E69F00"
_PINK, _SKY, _BLACK, _YELLOW = "CC79A7", "56B4E9", "000000", "F0E442"

# For alternatives, and for names that users add.
SEQUENCE = (_BLUE, _VERMILION, _SEA_GREEN, _ORANGE, _PINK, _SKY, _BLACK, _YELLOW)
# For labels with more names than that, such as measures and the world's regions.
LONG_SEQUENCE = (*SEQUENCE, _INDIGO, _CYAN, _ROSE, _SAND, _GREEN, _GREY, _WINE, _TEAL, _PURPLE, _OLIVE)

# In stacking order, with unlike colours as neighbours.
_NAMED = {
    "vehicle_type": {
        "car": _INDIGO,
        "van": _CYAN,
        "truck": _GREEN,
        "bus": _SAND,
        "motorcycle": _WINE,
        "train": _TEAL,
        "aircraft": _ROSE,
        "ship": _GREY,
        "cycle": _PURPLE,
        "walk": _OLIVE,
    },
    "fuel": {
        "petrol": _SAND,
        "diesel": _INDIGO,
        "electricity": _TEAL,
        "lpg": _WINE,
        "cng": _OLIVE,
        "hydrogen": _CYAN,
        "biodiesel": _GREEN,
        "e85": _ORANGE,
        "biomethanol": _PURPLE,
        "gas_oil": _BLACK,
        "jet_fuel": _ROSE,
        "liquid_hydrogen": _BLUE,
        "marine_oil": _GREY,
    },
    "drivetrain": {"ice": _INDIGO, "hev": _SAND, "phev": _ROSE, "bev": _TEAL, "fcev": _CYAN, "electric": _GREEN},
    "stage": {
        "direct": _INDIGO,
        "fuel_supply": _CYAN,
        "manufacture": _ROSE,
        "maintenance": _SAND,
        "disposal": _GREEN,
        "infrastructure": _GREY,
    },
}


def colours(label: str, names: Sequence[str]) -> dict[str, str]:
    """A colour for each value of a label such as `fuel`, in stacking order. Other names follow, in spare colours."""
    named = _NAMED.get(label, {})
    spare = chain((colour for colour in SEQUENCE if colour not in named.values()), cycle(SEQUENCE))
    known = {name: colour for name, colour in named.items() if name in names}
    return known | {name: next(spare) for name in names if name not in named}

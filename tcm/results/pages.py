"""What the report and the browser interface share: templates, styles, scripts, and how names and numbers read."""

import math
import subprocess
import sys
import threading
from dataclasses import astuple
from functools import cache
from pathlib import Path
from typing import Any

from tcm.errors import TcmError
from tcm.run.stored import Alternative

TEMPLATES = Path(__file__).with_name("templates")
ASSETS = Path(__file__).with_name("assets")
SIGNIFICANT_DIGITS = 4
# In a headline's unit, a change below this is left over from summing in another order.
LEAST_CHANGE = 1e-9

_SPELT_OUT = {
    "ice": "Combustion",
    "hev": "Hybrid",
    "phev": "Plug-in hybrid",
    "bev": "Battery electric",
    "fcev": "Fuel cell",
}
_CAPITALS = {"lpg", "cng", "lng", "e85", "vat", "gdp", "co2", "voc", "ghg", "pm10", "saf", "suv"}
_BUNDLING = threading.Lock()
_VEGA_NOTICE = "/* Vega, Vega-Lite and Vega-Embed: (c) University of Washington Interactive Data Lab, BSD-3-Clause. */"


def in_words(name: str) -> str:
    """One of the model's own names, such as `fuel_vat`, as a label."""
    words = " ".join(word.upper() if word in _CAPITALS else word for word in name.split("_"))
    return _SPELT_OUT.get(name, words[:1].upper() + words[1:])


def as_label(name: str, breakdown: str) -> str:
    """A region's name is its owner's, and reads the same wherever it is chosen or shown."""
    return name if breakdown == "region" else in_words(name)


def rounded(value: Any) -> str:
    if value is None:
        return ""
    if not isinstance(value, float) or not math.isfinite(value):
        return str(value)
    if abs(value) < 1e-4:
        return f"{value + 0.0:.2g}"
    return f"{value:,.{max(SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(abs(value))), 0)}f}"


def signed(value: float | None) -> str:
    if value is not None and abs(value) < LEAST_CHANGE:
        return "0"
    return ("+" if value and value > 0 else "") + rounded(value)


def percent(value: float | None) -> str:
    return "" if value is None else "0.0%" if abs(value) < 0.05 else f"{value:+,.1f}%"


def in_prose(name: str) -> str:
    """As `in_words`, for the middle of a sentence."""
    words = in_words(name)
    return words if words[:2].isupper() else words[:1].lower() + words[1:]


def short_names(alternatives: list[Alternative]) -> dict[Alternative, str]:
    """The policy, and whatever else tells the alternatives apart."""
    shown = [at == 0 or len(set(part)) > 1 for at, part in enumerate(zip(*map(astuple, alternatives), strict=True))]
    return {each: " / ".join(part for at, part in enumerate(astuple(each)) if shown[at]) for each in alternatives}


FILTERS = {each.__name__: each for each in (in_words, as_label, in_prose, rounded, signed, percent)}


def chart_library() -> str:
    """Vega, as vl-convert carries it, so that nothing comes from the network."""
    with _BUNDLING:
        return _bundle()


@cache
def _bundle() -> str:
    """In a process of its own, because vl-convert holds Python's lock for seconds and would freeze the server."""
    program = "import sys, vl_convert; sys.stdout.buffer.write(vl_convert.javascript_bundle().encode())"
    done = subprocess.run([sys.executable, "-P", "-c", program], capture_output=True, check=False)
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise TcmError(f"vl-convert could not supply the chart library. {reason}")
    return f"{_VEGA_NOTICE}\n{done.stdout.decode()}"

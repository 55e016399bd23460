"""Every kind of measure, and the making of one from its table in a package."""

from collections.abc import Mapping
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from tcm.errors import suggestion
from tcm.policy.kinds import energy, fiscal, general, operation, sales, travel
from tcm.policy.measure import Measure
from tcm.policy.places import MeasureError

KINDS_BY_SUBJECT: dict[str, tuple[type[Measure], ...]] = {
    "Taxes and charges": fiscal.KINDS,
    "Sales": sales.KINDS,
    "Travel": travel.KINDS,
    "Operation": operation.KINDS,
    "Fuels and electricity": energy.KINDS,
    "Anything else": general.KINDS,
}
KINDS = {kind.kind: kind for kinds in KINDS_BY_SUBJECT.values() for kind in kinds}


def example_of(kind: type[Measure]) -> str:
    return f'[[measure]]\nkind = "{kind.kind}"\n{kind.example}'


def build_measure(table: Mapping[str, Any]) -> tuple[Measure | None, list[MeasureError]]:
    """The measure, or everything that is wrong with it."""
    settings = dict(table)
    name = settings.pop("kind", None)
    if name is None:
        return None, [MeasureError("", "the measure has no kind. `tcm list measures` shows them all.")]
    if not isinstance(name, str) or name not in KINDS:
        return None, [MeasureError("kind", f"there is no kind '{name}'. {suggestion(str(name), KINDS)}")]
    try:
        return KINDS[name].model_validate(settings), []
    except ValidationError as error:
        details = error.errors()
        # A misspelt key also leaves the right one missing, and saying so twice is no help.
        unknown = [each for each in details if each["type"] == "extra_forbidden"]
        return None, [_explain(KINDS[name], each) for each in details if not (unknown and each["type"] == "missing")]


def _explain(kind: type[Measure], error: ErrorDetails) -> MeasureError:
    key = str(error["loc"][0]) if error["loc"] else ""
    if error["type"] == "extra_forbidden":
        return MeasureError(key, f"{kind.kind} has no key '{key}'. {suggestion(key, kind.model_fields)}")
    if error["type"] == "missing":
        return MeasureError(key, f"{kind.kind} needs {key}: {kind.model_fields[key].description}.")
    if error["type"] == "literal_error":
        hint = suggestion(str(error["input"]), get_args(kind.model_fields[key].annotation))
        return MeasureError(key, f"there is no {key} '{error['input']}'. {hint}")
    if error["type"] == "value_error":
        return MeasureError(key, f"{key or kind.kind} {error['ctx']['error']}.")
    return MeasureError(key, f"{key} cannot be {error['input']!r}. {error['msg'].replace('Input', 'It')}.")

"""Every kind of measure, and the making of one from its table in a package."""

from collections.abc import Mapping
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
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
        return None, explain_errors(KINDS[name], name, error)


def explain_errors(model: type[BaseModel], label: str, error: ValidationError) -> list[MeasureError]:
    """pydantic's findings in a user's words, for any table of a TOML file."""
    details = error.errors()
    # A misspelt key also leaves the right one missing, and saying so twice is no help.
    has_unknown = any(each["type"] == "extra_forbidden" for each in details)
    return [_explain(model, label, each) for each in details if not (has_unknown and each["type"] == "missing")]


def _explain(model: type[BaseModel], label: str, error: ErrorDetails) -> MeasureError:
    key = str(error["loc"][0]) if error["loc"] else ""
    if error["type"] == "extra_forbidden":
        return MeasureError(key, f"{label} has no key '{key}'. {suggestion(key, model.model_fields)}")
    if error["type"] == "missing":
        return MeasureError(key, f"{label} needs {key}: {model.model_fields[key].description}.")
    if error["type"] == "literal_error":
        hint = suggestion(str(error["input"]), get_args(model.model_fields[key].annotation))
        return MeasureError(key, f"there is no {key} '{error['input']}'. {hint}")
    if error["type"] == "value_error":
        return MeasureError(key, f"{key or label} {error['ctx']['error']}.")
    return MeasureError(key, f"{key} cannot be {error['input']!r}. {error['msg'].replace('Input', 'It')}.")

"""A form for each kind of measure, made from its definition, and the package that a filled form describes."""

import math
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, get_args

import tomli_w
from werkzeug.datastructures import MultiDict

from tcm.api.workbench.packages import DRAFT
from tcm.errors import TcmError, suggestion
from tcm.policy.kinds import KINDS, example_of
from tcm.policy.measure import OPERATIONS, Adjustment

Widget = Literal["text", "number", "flag", "choice", "words", "range", "path", "shares", "where", "adjustment"]
Document = dict[str, Any]
Form = MultiDict[str, str]


@dataclass(frozen=True)
class Control:
    """`is_extra` controls are folded away until they are used."""

    key: str
    widget: Widget
    description: str
    is_extra: bool
    default: Any = None
    choices: tuple[str, ...] = ()


@cache
def controls(kind_name: str) -> tuple[Control, ...]:
    """Set, add and scale exclude each other, so they make one control."""
    if kind_name not in KINDS:
        raise TcmError(f"There is no kind of measure '{kind_name}'. {suggestion(kind_name, KINDS)}")
    kind = KINDS[kind_name]
    shown = {*example(kind_name), *kind.defaults}
    optional = {"name", "note", "region", *kind.selector_names()}
    found = []
    for key, schema in kind.model_json_schema()["properties"].items():
        field = kind.model_fields[key]
        if issubclass(kind, Adjustment) and key in OPERATIONS:
            continue
        default = kind.defaults.get(key, None if field.is_required() else field.default)
        is_extra = key in optional and key not in shown and not field.is_required()
        widget = _widget(schema, keyed_by_name=get_args(field.annotation)[:1] == (str,))
        found.append(Control(key, widget, field.description or "", is_extra, default, tuple(schema.get("enum", ()))))
    if issubclass(kind, Adjustment):
        found.append(Control("operation", "adjustment", "", False, choices=tuple(OPERATIONS)))
    return tuple(found)


def _widget(schema: Mapping[str, Any], keyed_by_name: bool) -> Widget:
    schema = schema.get("anyOf", [schema])[0]
    if "enum" in schema:
        return "choice"
    if schema["type"] == "array":
        return "words" if schema["items"]["type"] == "string" else "range"
    if schema["type"] == "object":
        return (
            "path" if not keyed_by_name else "shares" if schema["additionalProperties"]["type"] == "number" else "where"
        )
    simple: dict[str, Widget] = {"string": "text", "number": "number", "integer": "number", "boolean": "flag"}
    return simple[schema["type"]]


def example(kind_name: str) -> Document:
    measure: Document = tomllib.loads(example_of(KINDS[kind_name]))["measure"][0]
    return measure


def read_form(form: Form) -> tuple[Document, list[str]]:
    """The package, and any problems that it cannot show. What is not a number stays text, for its checks to refuse."""
    document: Document = {"name": form.get("name", "").strip()}
    if description := form.get("description", "").strip():
        document["description"] = description
    if extends := form.getlist("extends"):
        document["extends"] = extends
    problems: list[str] = []
    document["measure"] = []
    for at, kind in enumerate(form.getlist("kind")):
        measure = {"kind": kind}
        for control in controls(kind):
            name = f"{at}.{control.key}"
            key = form.get(name, "set") if control.widget == "adjustment" else control.key
            value = _read(control, form, name)
            if value not in ("", [], {}) and not (control.widget == "flag" and value == control.default):
                measure[key] = value
            keys = [key for key, _ in _pairs(form, name)]
            problems += [
                f"Measure {at + 1}: {key} is given twice." for key in dict.fromkeys(keys) if keys.count(key) > 1
            ]
        document["measure"].append(measure)
    return document, problems


def _read(control: Control, form: Form, name: str) -> Any:
    texts = [text.strip() for text in form.getlist(name) if text.strip()]
    match control.widget:
        case "flag":
            return bool(texts)
        case "words":
            return [word for text in texts for word in _words(text)] if f"{name}.typed" in form else texts
        case "range":
            return [*map(_number, texts)]
        case "number":
            return _number("".join(texts))
        case "where":
            return {key: _words(text) for key, text in _pairs(form, name)}
        case "path" | "shares" | "adjustment":
            numbers = {key: _number(text) for key, text in _pairs(form, name)}
            # With no year, a value is for every year, where the kind allows that.
            return numbers[""] if [*numbers] == [""] else numbers
        case _:
            return "".join(texts)


def _pairs(form: Form, name: str) -> Iterator[tuple[str, str]]:
    for key, text in zip(form.getlist(f"{name}.key"), form.getlist(f"{name}.value"), strict=False):
        if key.strip() or text.strip():
            yield key.strip(), text.strip()


def _words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",") if word.strip()]


def _number(text: str) -> int | float | str:
    try:
        value = float(text)
    except ValueError:
        return text
    return text if not math.isfinite(value) else int(text) if re.fullmatch(r"-?[0-9]{1,15}", text) else value


def as_toml(document: Document) -> str:
    """With each path on one line, as people write them."""
    tables = [{key: value for key, value in document.items() if key != "measure"}, *document["measure"]]
    return "\n[[measure]]\n".join("".join(f"{_assignment(*item)}\n" for item in table.items()) for table in tables)


def _assignment(key: str, value: Any) -> str:
    return tomli_w.dumps({key: 0}).removesuffix("0\n") + _inline(value)


def _inline(value: Any) -> str:
    """tomli-w does the quoting, but would spread lists and paths over many lines."""
    if isinstance(value, dict):
        return "{ " + ", ".join(_assignment(*item) for item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return tomli_w.dumps({"x": value}).removeprefix("x = ").removesuffix("\n")


def by_measure(problem: str, definition: str) -> str:
    """The user sees numbered measures, and not the lines of a file."""
    place = re.match(rf"{re.escape(DRAFT)}, line (\d+)", problem)
    if not place:
        return problem
    number, rest = definition.split("\n")[: int(place[1])].count("[[measure]]"), problem[place.end() :]
    return f"Measure {number}{rest}" if number else rest[2:3].upper() + rest[3:]

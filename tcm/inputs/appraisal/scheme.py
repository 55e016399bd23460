"""Reading a scheme file, and finding the one source of each case, year, period and user class."""

import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from tcm.errors import InputError, suggestion
from tcm.inputs.appraisal.scheme_tables import MATRICES, SOURCES, TABLES, Period, Settings, Source, UserClass
from tcm.inputs.reader import read_text
from tcm.links.appraisal.vocabulary import EFT, LINK, MATRIX, METHODS
from tcm.policy.kinds import explain_errors
from tcm.policy.places import Places

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")

# A case, year and period and, for a matrix, a user class.
Cell = tuple[Any, ...]


@dataclass(frozen=True)
class Scheme:
    """`sources` are by table and cell, with their placeholders filled and `file` as a path that can be opened."""

    path: Path
    definition: str
    settings: Settings
    periods: Sequence[Period]
    user_classes: Sequence[UserClass]
    sources: dict[str, dict[Cell, Any]] = field(default_factory=dict)

    @property
    def cases(self) -> list[str]:
        """The without-scheme case is first."""
        return [self.settings.without_scheme, *self.settings.with_scheme]

    @property
    def modelled_years(self) -> list[int]:
        return sorted(self.settings.modelled_years)

    @property
    def years(self) -> range:
        opening = self.settings.opening_year or self.modelled_years[0]
        return range(opening, opening + self.settings.appraisal_years)

    @property
    def methods(self) -> list[str]:
        return [each for each in METHODS if each in (self.settings.methods or self.possible_methods)]

    @property
    def possible_methods(self) -> list[str]:
        return [*([LINK, EFT] if "links" in self.sources else []), *([MATRIX] if "trips" in self.sources else [])]

    @property
    def files(self) -> set[Path]:
        return {self.path, *(Path(each.file) for cells in self.sources.values() for each in cells.values())}

    def place(self, key: str, table: str = "", number: int | None = None) -> str:
        return Places(self.definition, str(self.path), table).of(number, key)


def read_scheme(path: Path) -> Scheme:
    """Every mistake that can be seen without opening the data is reported at once."""
    definition = read_text(path)
    try:
        document = tomllib.loads(definition)
    except tomllib.TOMLDecodeError as error:
        hint = " Write / for \\ in a path." if "'\\'" in str(error) or "hex value" in str(error) else ""
        raise InputError(f"{path} is not valid TOML: {error}.{hint}") from None
    problems: list[str] = []

    def built(model: type[BaseModel], values: Mapping[str, Any], table: str = "", number: int | None = None) -> Any:
        try:
            return model.model_validate(values)
        except ValidationError as error:
            places = Places(definition, str(path), table)
            for each in explain_errors(model, f"[[{table}]]" if table else "a scheme", error):
                is_setting = table and each.key in Settings.model_fields and each.key not in model.model_fields
                advice = " A setting of the whole scheme goes above the first [[table]]." if is_setting else ""
                problems.append(f"{places.of(number, each.key)}: {each.message}{advice}")

    places, known = Places(definition, str(path)), [*Settings.model_fields, *TABLES]
    if unknown := [key for key in document if key not in known]:
        problems += [f"{places.of(None, key)}: there is no key '{key}'. {suggestion(key, known)}" for key in unknown]
        settings = None
    else:
        settings = built(Settings, {"name": path.stem, **{key: document[key] for key in document if key not in TABLES}})
    tables: dict[str, list[Any]] = {}
    for name, model in TABLES.items():
        given = document.get(name, [])
        if not isinstance(given, list) or not all(isinstance(each, dict) for each in given):
            problems.append(f"{places.of(None, name)}: each must begin with [[{name}]], in double brackets.")
            given = []
        tables[name] = [built(model, each, name, number) for number, each in enumerate(given)]
    if problems or settings is None:
        raise InputError(problems)

    scheme = Scheme(path, definition, settings, tables["period"], tables["user_class"])
    _check_outline(scheme, tables, problems)
    for name in () if problems else SOURCES:
        if tables[name]:
            scheme.sources[name] = _sources(scheme, name, tables[name], problems)
    if not problems:
        _check_methods(scheme, problems)
    if problems:
        raise InputError(list(dict.fromkeys(problems)))
    return scheme


def _check_outline(scheme: Scheme, tables: Mapping[str, Sequence[Any]], problems: list[str]) -> None:
    if scheme.settings.without_scheme in scheme.settings.with_scheme:
        problems.append(f"{scheme.place('with_scheme')}: '{scheme.cases[0]}' is the without-scheme case. Remove it.")
    for table in ("period", "user_class"):
        names = [each.name for each in tables[table]]
        problems += [
            f"{scheme.place('name', table, number)}: another [[{table}]] is named '{name}'."
            for number, name in enumerate(names)
            if name in names[:number]
        ]
    if not scheme.periods:
        problems.append(f"{scheme.path}: there is no [[period]]. Add one, with a name and an annualisation factor.")
    if any(tables[name] for name in MATRICES):
        absent = [name for name in ("user_class", *MATRICES) if not tables[name]]
        problems += [f"{scheme.path}: the matrix method needs a [[{name}]] too. Add one." for name in absent]
    elif not tables["links"]:
        problems.append(f"{scheme.path}: there is no traffic. Add [[links]], or [[trips]], [[time]] and [[distance]].")


def _check_methods(scheme: Scheme, problems: list[str]) -> None:
    for method in scheme.settings.methods or ():
        if method not in METHODS:
            problems.append(f"{scheme.place('methods')}: there is no method '{method}'. {suggestion(method, METHODS)}")
        elif method not in scheme.possible_methods:
            problems.append(f"{scheme.place('methods')}: {method} needs {'matrices' if method == MATRIX else 'links'}.")
    for number, each in enumerate(scheme.user_classes):
        units = {source.unit for cell, source in scheme.sources.get("trips", {}).items() if cell[-1] == each.name}
        problems += [
            f"{scheme.place('', 'user_class', number)}: its trips are in {unit}, so it needs {unit}_per_vehicle."
            for unit in sorted(units - {"vehicles"})
            if getattr(each, f"{unit}_per_vehicle") is None
        ]


def _sources(scheme: Scheme, table: str, entries: Sequence[Source], problems: list[str]) -> dict[Cell, Source]:
    """Where several entries fit a cell, the one that names most of its case, year, period and user class stands."""
    members: dict[str, Sequence[Any]] = {
        "case": scheme.cases,
        "year": scheme.modelled_years,
        "period": [each.name for each in scheme.periods],
        "user_class": [each.name for each in scheme.user_classes],
    }
    members = {name: members[name] for name in SOURCES[table].selectors}
    if wrong := [each for number in range(len(entries)) for each in _unknown(scheme, table, number, entries, members)]:
        problems += wrong
        return {}
    chosen = [{name: getattr(entry, name) for name in members if getattr(entry, name)} for entry in entries]
    found = {}
    for cell in product(*members.values()):
        values = dict(zip(members, cell, strict=True))
        fitting = [at for at, each in enumerate(chosen) if all(values[name] in each[name] for name in each)]
        best = [at for at in fitting if len(chosen[at]) == max(len(chosen[other]) for other in fitting)]
        what = ", ".join(f"{name} {value}" for name, value in values.items())
        if not best:
            problems.append(f"{scheme.path}: no [[{table}]] is for {what}. Add one.")
        elif len(best) > 1:
            first, second = (scheme.place("", table, at) for at in best[:2])
            problems.append(f"{second}: this is for {what}, and so is {first}. Narrow one of them.")
        else:
            found[cell] = source = _filled(entries[best[0]], values, scheme.path.parent)
            # Path.is_file raises on a name that is too long.
            if not os.path.isfile(source.file):  # noqa: PTH113
                problems.append(f"{scheme.place('file', table, best[0])}: {_missing(Path(source.file))}")
    return found


def _unknown(
    scheme: Scheme, table: str, number: int, entries: Sequence[Source], members: Mapping[str, Sequence[Any]]
) -> list[str]:
    entry = entries[number]
    wrong = [
        (name, f"there is no {name} '{value}'. {suggestion(str(value), map(str, known))}")
        for name, known in members.items()
        for value in getattr(entry, name) or ()
        if value not in known
    ] + [
        (key, f"there is no placeholder {{{name}}}. {suggestion(name, members)}")
        for key in ("file", "matrix")
        for name in _PLACEHOLDER.findall(getattr(entry, key, None) or "")
        if name not in members
    ]
    return [f"{scheme.place(key, table, number)}: {message}" for key, message in wrong]


def _filled(entry: Source, values: Mapping[str, Any], folder: Path) -> Source:
    texts = {
        key: _PLACEHOLDER.sub(lambda found: str(values[found[1]]), text)
        for key in ("file", "matrix")
        if (text := getattr(entry, key, None))
    }
    return entry.model_copy(update={**texts, "file": str(folder / texts["file"].replace("\\", "/"))})


def _missing(path: Path) -> str:
    try:
        hint = suggestion(path.name, (each.name for each in path.parent.iterdir() if each.is_file()))
    except OSError:
        hint = f"There is no folder {path.parent}."
    return f"there is no file {path}. {hint}"

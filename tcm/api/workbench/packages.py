"""Trying out and storing a policy package that is not in a file."""

import re
from dataclasses import dataclass
from functools import cache

import tomli_w
from sqlalchemy.engine import Connection

from tcm import resources
from tcm.api import Database
from tcm.db import rows
from tcm.db.schema import TABLES
from tcm.errors import TcmError
from tcm.inputs.effective import Effective
from tcm.inputs.resolve import money_unit
from tcm.inputs.scenario import read_scenario
from tcm.model.vocabulary import BUYERS
from tcm.policy.kinds.general import ADJUSTABLE
from tcm.policy.package import parse_package, steps_of
from tcm.results.charts import Chart
from tcm.results.comparison import Headlines, headline_units, headlines_under
from tcm.results.quantities import QUANTITIES
from tcm.results.trends import line_chart
from tcm.run.coverage import remarks
from tcm.run.stored import Alternative

POLICY = TABLES["common_policy"]
# What messages call a package that has no file.
DRAFT = "draft.toml"
# The table of definitions whose column holds the words for a measure's key.
_WORDS_FROM = {
    **{name: name for name in ("region", "vehicle_type", "mode", "segment", "fuel", "generator", "technology")},
    "size": "vehicle_class",
    "drivetrain": "technology",
    "vintage": "technology",
}


@dataclass(frozen=True)
class Preview:
    """The headlines without a package's own measures, and with them. `warnings` name those that do nothing."""

    before: Headlines
    after: Headlines
    units: dict[str, str]
    money_unit: str
    warnings: list[str]

    def chart(self, headline: str) -> Chart:
        lines = {"Without these measures": self.before[headline], "With them": self.after[headline]}
        return line_chart(
            QUANTITIES[headline].title,
            self.units[headline],
            f"A preview. The measures' money is in {self.money_unit}",
            lines,
        )


class Packages(Database):
    def measure_words(self) -> dict[str, list[str]]:
        """The words that each of a measure's keys can take."""
        with self._reading() as connection:
            words = {
                key: sorted({row[key] for row in rows.select_dicts(connection, TABLES[f"common_{table}"])})
                for key, table in _WORDS_FROM.items()
            }
        others = {"to": words["mode"], "to_segment": words["segment"], "replaces": words["generator"]}
        return words | others | {"buyer": [*BUYERS], "input": sorted(ADJUSTABLE)}

    def preview_policy(self, definition: str, scenario: str, region: str) -> Preview:
        """Worked in memory; nothing is stored."""
        self._region(region)
        with self._reading() as connection:
            effective = _effective(connection, definition, scenario, region)
            package = parse_package(definition, DRAFT)
            bare = tomli_w.dumps({"name": package.name, "extends": list(package.extends)})
            inherited = _effective(connection, bare, scenario, region).steps
        money = money_unit(effective.without_policy)
        before, after = (headlines_under(effective, steps) for steps in (inherited, effective.steps))
        said = remarks({Alternative(package.name, scenario, region): effective})
        warnings = [line for line in said if line.startswith("Warning")]
        return Preview(before, after, headline_units(effective, money), money, warnings)

    def save_policy(self, definition: str, scenario: str, region: str, *, replace: bool = False) -> str:
        """Store a package if it runs in this scenario and region. A shipped package is never replaced."""
        self._region(region)
        package = parse_package(definition, DRAFT)
        if package.name in shipped_policies():
            raise TcmError(f"'{package.name}' comes with tcm. Give your package another name.")
        with self._writing() as connection:
            earlier = rows.select_dicts(connection, POLICY, {"policy": package.name})
            if earlier and not replace:
                raise TcmError(f"There is already a package named '{package.name}'. Choose another name.")
            effective = _effective(connection, definition, scenario, region)
            headlines_under(effective, effective.steps)
            file_name = earlier[0]["file_name"] if earlier else policy_file_name(package.name)
            rows.upsert(connection, POLICY, [(package.name, package.description, file_name, definition)])
        return package.name


def policy_file_name(name: str) -> str:
    return (re.sub(r"[^A-Za-z0-9_]+", "-", name).strip("-")[:60] or "package") + ".toml"


@cache
def shipped_policies() -> frozenset[str]:
    paths = resources.SEED_DATA.rglob("policies/*.toml")
    return frozenset(parse_package(path.read_text("utf-8"), path.name).name for path in paths)


def _effective(connection: Connection, definition: str, scenario: str, region: str) -> Effective:
    name = parse_package(definition, DRAFT).name
    stored = {row["policy"]: (row["definition"], row["file_name"]) for row in rows.select_dicts(connection, POLICY)}
    regions = [row[0] for row in rows.select(connection, TABLES["common_region"])]
    steps = steps_of(name, stored | {name: (definition, DRAFT)}, regions)
    return Effective(scenario_rows=read_scenario(connection, scenario, region), steps=steps)

"""The strength of one measure at which a headline meets a target."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
import tomli_w
from scipy.optimize import brentq

from tcm.db.query import Table
from tcm.ensemble.strength import at_strength, settings_of, strength_key
from tcm.errors import InputError, TcmError, suggestion
from tcm.inputs.effective import Effective
from tcm.policy.package import Step
from tcm.results.comparison import choose_cells, headlines_under

# An effect need not be monotonic, as revenue against duty shows, so the range is scanned for its first crossing.
SCAN_POINTS = 9
HALVINGS = 20


class NoSolution(TcmError):
    """No strength in the range meets the target."""


@dataclass(frozen=True)
class Solution:
    """`package` is the whole policy at that strength, as TOML."""

    strength: float
    achieved: float
    table: Table
    package: str


def package_of(name: str, description: str, steps: Sequence[Step]) -> str:
    return tomli_w.dumps({"name": name, "description": description}) + "".join(
        "\n[[measure]]\n" + "".join(_line(key, value) for key, value in settings_of(step).items()) for step in steps
    )


def _line(key: str, value: object) -> str:
    """A path stays on one line, as people write it."""
    if isinstance(value, dict):
        return f"{key} = {{ {', '.join(tomli_w.dumps({name: each}).strip() for name, each in value.items())} }}\n"
    return tomli_w.dumps({key: value})


def solve(
    effective: Effective,
    policy: str,
    measure: str | None,
    key: str | None,
    headline: str,
    period: tuple[int, int],
    target: float,
    between: tuple[float, float],
    unit: str,
) -> Solution:
    step = _chosen(effective.steps, measure)
    key = strength_key(step, key)

    def steps_at(strength: float) -> list[Step]:
        return [at_strength(step, key, strength) if each is step else each for each in effective.steps]

    @cache
    def achieved(strength: float) -> float:
        results = headlines_under(effective, steps_at(strength))
        cells = choose_cells(results, results, [headline], [], period)
        return sum(results[headline][year] for year in cells.period)

    low, high = between[0], _strongest_possible(achieved, *between)
    scan = np.linspace(low, high, SCAN_POINTS).tolist()
    crossings = (pair for pair in pairwise(scan) if (achieved(pair[0]) - target) * (achieved(pair[1]) - target) <= 0)
    if (bracket := next(crossings, None)) is None:
        reach = f"{min(map(achieved, scan)):.6g} to {max(map(achieved, scan)):.6g} {unit}"
        side = "above" if achieved(low) > target else "already below"
        limit = "" if high == between[1] else " A stronger measure cannot be run."
        raise NoSolution(
            f"No strength of {step.name} from {low:.4g} to {high:.4g} gives {target:g}: {headline} over "
            f"{period[0]}-{period[1]} stays {side} it, at {reach}.{limit}"
        )
    strength = float(brentq(lambda each: achieved(each) - target, *bracket, xtol=1e-9))
    solved = steps_at(strength)
    setting = _line(key, settings_of(at_strength(step, key, strength))[key]).strip()
    table = Table(
        ["measure", "strength", "setting", "headline", "period", "target", "achieved", "unit"],
        [(step.name, strength, setting, headline, f"{period[0]}-{period[1]}", float(target), achieved(strength), unit)],
    )
    description = f"{policy}, with {step.name} solved for {target:g} {unit} of {headline} over {period[0]}-{period[1]}"
    return Solution(strength, achieved(strength), table, package_of(f"{policy}-solved", description, solved))


def _chosen(steps: Sequence[Step], name: str | None) -> Step:
    by_name = {step.name: step for step in steps}
    if name is None and len(steps) == 1:
        return steps[0]
    if name not in by_name:
        problem = (
            "Say which measure to vary, with --measure." if name is None else f"The package has no measure '{name}'."
        )
        raise TcmError(f"{problem} {suggestion(name or '', by_name)}")
    return by_name[name]


def _strongest_possible(achieved: Callable[[float], float], low: float, high: float) -> float:
    """A share cannot pass 1, nor a mandate what is on sale, so the range may have to end early."""
    achieved(low)
    possible, trial, impossible = low, high, high
    for _ in range(HALVINGS):
        try:
            achieved(trial)
            possible = trial
        except InputError:
            impossible = trial
        if possible == high:
            break
        trial = (possible + impossible) / 2
    return possible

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
from tcm.results.comparison import STOCKS, choose_cells, headlines_under

# An effect need not be monotonic, as revenue against duty shows, so the range is scanned for its first crossing.
SCAN_POINTS = 9
HALVINGS = 20
TOLERANCE = 1e-9
AS_WRITTEN = 1.0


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

    if headline in STOCKS and period[0] != period[1]:
        raise TcmError(f"{headline} cannot be summed over years. Give one, such as --period {period[1]}-{period[1]}.")
    low, high = _possible_range(achieved, *between)
    scan = np.linspace(low, high, SCAN_POINTS).tolist()
    crossings = (pair for pair in pairwise(scan) if (achieved(pair[0]) - target) * (achieved(pair[1]) - target) <= 0)
    if (bracket := next(crossings, None)) is None:
        reach = f"{min(map(achieved, scan)):.6g} to {max(map(achieved, scan)):.6g} {unit}"
        side = "above" if achieved(low) > target else "below"
        limit = "" if (low, high) == tuple(between) else " The rest of the range cannot be run."
        raise NoSolution(
            f"No strength of {step.name} from {low:.4g} to {high:.4g} gives {target:g}: {headline} over "
            f"{period[0]}-{period[1]} stays {side} it, at {reach}.{limit}"
        )
    root = float(brentq(lambda each: achieved(each) - target, *bracket, xtol=TOLERANCE))
    # On the side that keeps within the target, so that a solved package does not break its budget by a rounding error.
    nearby = np.clip([root, root + 2 * TOLERANCE, root - 2 * TOLERANCE], *bracket).tolist()
    strength = next((each for each in nearby if achieved(each) <= target), root)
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


def _possible_range(achieved: Callable[[float], float], low: float, high: float) -> tuple[float, float]:
    """A share cannot pass 1, nor a limit fall to 0, so the range may have to be cut at either end."""
    try:
        achieved(start := low)
    except InputError:
        achieved(start := min(max(AS_WRITTEN, low), high))
    return _furthest_possible(achieved, start, low), _furthest_possible(achieved, start, high)


def _furthest_possible(achieved: Callable[[float], float], possible: float, end: float) -> float:
    trial = impossible = end
    for _ in range(HALVINGS):
        try:
            achieved(trial)
            possible = trial
        except InputError:
            impossible = trial
        if possible == end:
            break
        trial = (possible + impossible) / 2
    return possible

"""A measure made stronger or weaker."""

from dataclasses import replace
from typing import Any

from tcm.errors import suggestion
from tcm.policy.kinds import build_measure
from tcm.policy.package import Step

# Keys that multiply something, so that their value for no effect is 1. For all others it is 0.
MULTIPLIERS = ("scale", "speed", "preference", "occupancy_ratio")


def settings_of(step: Step) -> dict[str, Any]:
    """The measure as its table in a package."""
    return {
        "name": step.name,
        "kind": step.measure.kind,
        **step.measure.model_dump(mode="json", exclude_unset=True, exclude={"name"}),
    }


def strength_key(step: Step, key: str | None) -> str:
    """The key given, or else the measure's first path of years."""
    settings = settings_of(step)
    paths = [
        name for name, value in settings.items() if isinstance(value, dict) and all(map(str.isdigit, value)) and value
    ]
    numeric = [*paths, *(name for name, value in settings.items() if isinstance(value, float))]
    if not numeric:
        raise step.error("", "it has no number that can be made stronger or weaker.")
    if key is not None and key not in numeric:
        raise step.error("", f"it has no numeric key '{key}'. {suggestion(key, numeric)}")
    return key or numeric[0]


def at_strength(step: Step, key: str, strength: float) -> Step:
    """At 1 it is as written. Other strengths multiply the key's numbers, or their distance from 1 in a multiplier."""
    settings, neutral = settings_of(step), float(key in MULTIPLIERS)

    def scaled(value: float) -> float:
        return neutral + strength * (value - neutral)

    given = settings[key]
    settings[key] = {year: scaled(value) for year, value in given.items()} if isinstance(given, dict) else scaled(given)
    measure, errors = build_measure(settings)
    if measure is None:
        raise step.error(key, f"at strength {strength:.4g}, {errors[0].message}")
    return replace(step, measure=measure)

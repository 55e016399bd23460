"""What each method makes of a scheme's files."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from tcm.inputs.appraisal.scheme import Scheme
from tcm.links.appraisal.consumption import MOMENTS_SHAPE
from tcm.model.arrays import Floats


@dataclass(frozen=True)
class Note:
    kind: Literal["warning", "note"]
    topic: str
    message: str

    def __str__(self) -> str:
        return f"Warning: {self.message}" if self.kind == "warning" else self.message


def warning(topic: str, message: str) -> Note:
    return Note("warning", topic, message)


@dataclass(frozen=True)
class Traffic:
    """Annualised, and [case, modelled year, period, ...]. `small_change` is against the without-scheme case."""

    moments: Floats
    small_change: Floats
    notes: list[Note] = field(default_factory=list)

    @classmethod
    def empty(cls, scheme: Scheme) -> "Traffic":
        shape = (len(scheme.cases), len(scheme.modelled_years), len(scheme.periods), *MOMENTS_SHAPE)
        return cls(np.zeros(shape), np.zeros(shape))

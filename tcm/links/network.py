"""A table of links as arrays."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace

import numpy as np

from tcm.model.arrays import Floats, Integers, Labels

SECONDS_PER_HOUR = 3600
HOURS_PER_YEAR = 8760


@dataclass(frozen=True)
class Network:
    """Every array is by link. `vehicles` pass in `hours`, and are keyed by the names in TRAFFIC."""

    source_id: Labels
    road: Integers  # position in ROADS
    vehicles: Mapping[str, Floats]
    speed_kmh: Floats
    hours: Floats
    length_km: Floats  # NaN where it is not known
    gradient_pct: Floats
    uphill_share: Floats
    load_pct: Floats
    # Further columns that tell links apart, such as the year of a count.
    labels: Mapping[str, Labels] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.source_id)

    def __getitem__(self, part: slice | Integers) -> "Network":
        cut = {
            name: values[part] if isinstance(values, np.ndarray) else {key: each[part] for key, each in values.items()}
            for name, values in ((each.name, getattr(self, each.name)) for each in fields(self))
        }
        return replace(self, **cut)  # type: ignore[arg-type]

    @property
    def per_second(self) -> Floats:
        """Turns an amount per km over the link's hours into one per km and second."""
        return 1 / (self.hours * SECONDS_PER_HOUR)

    @property
    def per_year(self) -> Floats:
        """Turns an amount per km over the link's hours into one for its whole length and a year."""
        return self.length_km * HOURS_PER_YEAR / self.hours

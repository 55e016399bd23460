"""Where in a policy file something is. tomllib keeps no positions, so the lines are searched."""

import re
from dataclasses import dataclass


class MeasureError(Exception):
    """A mistake in one key of a measure (or with no key, in the whole). The package adds the place."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(key, message)
        self.key, self.message = key, message


class NothingSelected(MeasureError):
    """The measure is well formed, but the region has nothing for it to act on."""


@dataclass(frozen=True)
class Places:
    definition: str
    file_name: str
    table: str = "measure"

    def of(self, measure: int | None, key: str) -> str:
        """The line of a key in the measure at that position, or above the measures. Failing that, the header's."""
        lines = self.definition.split("\n")
        header = re.compile(rf"\s*\[\[\s*{re.escape(self.table)}\s*\]\]")
        starts = [0, *(at for at, line in enumerate(lines) if header.match(line)), len(lines)]
        if measure is not None and measure + 2 >= len(starts):
            return f"{self.file_name}, {self.table} {measure + 1}"
        section = range(len(lines)) if measure is None else range(starts[measure + 1], starts[measure + 2])
        sets_key = re.compile(rf"""\s*\[*(measure\.)?["']?{re.escape(key)}["']?\s*[=.\]]""")
        line = next((at for at in section if key and sets_key.match(lines[at])), section.start)
        return f"{self.file_name}, line {line + 1}"

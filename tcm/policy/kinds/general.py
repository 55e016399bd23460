"""The measure that changes any input."""

from typing import Annotated, Any

import numpy as np
from pydantic import Discriminator, Field, Tag

from tcm.db.schema import INPUT_FIELDS
from tcm.errors import suggestion
from tcm.model.tables import Inputs
from tcm.policy.measure import OPERATIONS, Adjustment, ByBuyer, BySegment, ByVehicle, Path, Words, along
from tcm.policy.places import MeasureError
from tcm.policy.selection import refuse_ungiven

NumberOrPath = Annotated[
    Annotated[Path, Tag("path")] | Annotated[float, Tag("number")],
    Discriminator(lambda value: "path" if isinstance(value, dict) else "number"),
]
# These decide the shape of a run, and are spent before any measure applies.
FRAME_TABLES = ("input_horizon", "input_currency", "input_price_index")
ADJUSTABLE = [name for name, field in INPUT_FIELDS.items() if field.kind != "text"]


class AnyInput(Adjustment, ByBuyer, BySegment, ByVehicle):
    """Sets, adds to or scales any numeric input in the data dictionary. A plain number applies to every year."""

    kind = "input"
    example = 'input = "emission_scale"\nvehicle_type = "ship"\nwhere = { quantity = "nox" }\nscale = { 2030 = 0.5 }'

    input: str = Field(description="Name of the column")
    where: dict[str, Words] = Field({}, description="Selects by the input's other keys")
    set: NumberOrPath | None = Field(None, description="The new value")  # type: ignore[assignment]
    add: NumberOrPath | None = Field(None, description="Added to the value")  # type: ignore[assignment]
    scale: NumberOrPath | None = Field(None, description="Multiplies the value")  # type: ignore[assignment]

    def selectors(self) -> dict[str, Any]:
        for key in self.where.keys() & {"co2_band", "introduced_before"}:
            raise MeasureError("where", f"{key} belongs beside `where`, not in it.")
        return super().selectors() | self.where

    def apply(self, inputs: Inputs) -> Inputs:
        if self.input not in ADJUSTABLE:
            raise MeasureError(
                "input", f"there is no numeric input '{self.input}'. {suggestion(self.input, ADJUSTABLE)}"
            )
        variable, given, combine = (
            inputs.variables[self.input],
            getattr(self, self.operation),
            OPERATIONS[self.operation],
        )
        if variable.table in FRAME_TABLES:
            raise MeasureError("input", f"a policy cannot change {variable.table}. Change it in a scenario.")
        if variable.axes[:1] == ("year",):
            by_year = along(inputs, given, np.nan) if isinstance(given, dict) else np.full(len(variable.values), given)
            return self.change(inputs, self.input, by_year, combine)
        if isinstance(given, dict):
            raise MeasureError(self.operation, f"{self.input} does not vary by year. Give a plain number, such as 1.1.")
        selected = self.select(inputs, variable.axes)
        if self.set is None:
            refuse_ungiven(inputs, self.input, selected)
        changed = np.where(selected, combine(variable.values, np.array(given)), variable.values)
        return inputs.replaced(**{self.input: changed})


KINDS = (AnyInput,)

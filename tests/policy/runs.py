"""Running measures in memory, and reading the results by the selectors that measures use."""

import numpy as np

from tcm.db.schema import TABLES
from tcm.inputs.consistency import checked
from tcm.model.chain import run_chain
from tcm.policy.package import apply_steps, steps_of
from tcm.policy.selection import select


def with_package(inputs, definition):
    return checked(
        apply_steps(inputs, steps_of("test", {"test": (definition, "test.toml")}, ["uk", "elsewhere"]), "uk")
    )


def measure(kind, settings):
    """Settings are TOML lines, parted by semicolons."""
    return f'[[measure]]\nkind = "{kind}"\n' + "\n".join(line.strip() for line in settings.split(";")) + "\n"


class Run:
    def __init__(self, inputs, *measures):
        self.inputs = with_package(inputs, "".join(measures)) if measures else inputs
        self.outputs = run_chain(self.inputs)

    def _cells(self, values, axes, year, where):
        selectors = {key: [value] if isinstance(value, str) else value for key, value in where.items()}
        values = np.broadcast_to(values, self.inputs.structure.shape(axes))
        return values[self.inputs.structure["year"].positions[year]][select(self.inputs, axes[1:], selectors)]

    def __call__(self, table, column, year, **where):
        """A column of an interface table, summed over a selection."""
        name = f"interface_{table}"
        return float(self._cells(self.outputs[name][column], TABLES[name].axes, year, where).sum())

    def input(self, name, year, **where):
        variable = self.inputs.variables[name]
        return self._cells(variable.values, variable.axes, year, where)

    def new(self, year, **where):
        return self("vsm_num_veh", "number_of_vehicles", year, vehicle_category="new", **where)

    def vehicles(self, year, **where):
        return self("vsm_num_veh", "number_of_vehicles", year, vehicle_category="total", **where)

    def sales_share(self, year, vehicle_type="car", **where):
        return self.new(year, vehicle_type=vehicle_type, **where) / self.new(year, vehicle_type=vehicle_type)

    def demand(self, year, **where):
        return self("tdm_demand", "passenger_km", year, **where) + self("tdm_demand", "tonne_km", year, **where)

    def km(self, year, **where):
        return self("vsm_veh_km", "vehicle_km", year, **where)

    def fuel(self, year, **where):
        return self("deem_energy", "fuel_mj", year, **where)

    def tonnes(self, year, pollutant="co2", stage="direct", **where):
        return self("lceim_emissions", f"{pollutant}_t", year, stage=stage, **where)

    def revenue(self, year, tax, **where):
        return self("lceim_tax_revenue", "revenue", year, tax=tax, **where)

    def differs_from(self, other, years):
        """The columns that differ in any of the years."""
        rows = self.inputs.structure["year"].locate(years)
        return [
            f"{table}.{column}"
            for table, output in self.outputs.items()
            for column, values in output.columns.items()
            if not np.allclose(values[rows], other.outputs[table][column][rows], rtol=1e-10, atol=1e-9)
        ]

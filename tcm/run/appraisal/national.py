"""What an appraisal takes from the national model. It is worked afresh in memory, so it is never stale."""

from dataclasses import astuple
from functools import cached_property

from sqlalchemy.engine import Connection

from tcm.inputs.effective import effective_inputs
from tcm.links.appraisal.completion import modelled_series
from tcm.links.appraisal.databook import Series
from tcm.links.data_set import DataSet
from tcm.links.national import national_traffic
from tcm.links.projection import AreaFleets
from tcm.model.demand_and_stock import run_demand_and_stock
from tcm.model.direct.stage import run_direct
from tcm.model.tables import Outputs
from tcm.run.stored import Alternative


class NationalModel:
    def __init__(self, connection: Connection, alternative: Alternative) -> None:
        self.alternative = alternative
        self._inputs = effective_inputs(connection, *astuple(alternative)).inputs

    @cached_property
    def _traffic(self) -> Outputs:
        return run_demand_and_stock(self._inputs, {})

    def series(self, price_year: int) -> Series:
        return modelled_series(self._inputs, {**self._traffic, **run_direct(self._inputs, self._traffic)}, price_year)

    def fleets(self, data: DataSet, area: str) -> AreaFleets:
        return AreaFleets(national_traffic(self._inputs, self._traffic, data), data, area)

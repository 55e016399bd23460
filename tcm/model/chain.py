"""The stages in order. Each is a function of the inputs and of the tables that earlier stages hand on."""

from collections import ChainMap
from collections.abc import Callable

from tcm.model.demand_and_stock import run_demand_and_stock
from tcm.model.direct.stage import run_direct
from tcm.model.lifecycle.stage import run_life_cycle
from tcm.model.tables import Inputs, Output, Outputs

STAGES: dict[str, Callable[[Inputs, Outputs], Outputs]] = {
    "tdm": run_demand_and_stock,
    "deem": run_direct,
    "lceim": run_life_cycle,
}


def stages_from(first_stage: str) -> list[str]:
    return list(STAGES)[list(STAGES).index(first_stage) :]


def run_chain(inputs: Inputs, first_stage: str = "tdm", stored: Outputs | None = None) -> dict[str, Output]:
    """The tables of `first_stage` and all after it. `stored` supplies those of the stages before."""
    computed: dict[str, Output] = {}
    upstream = ChainMap(computed, stored if stored is not None else {})  # type: ignore[arg-type]
    for stage in stages_from(first_stage):
        computed |= STAGES[stage](inputs, upstream)
    return computed

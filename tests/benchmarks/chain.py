"""python tests/benchmarks/chain.py: the chain in memory against flodym, and with ten times the technologies.

Needs `pip install flodym`.
"""

import tempfile
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import flodym
import numpy as np

import tcm
from tcm.db.connection import Store
from tcm.db.schema import TABLES
from tcm.inputs.effective import effective_inputs
from tcm.model.chain import run_chain
from tcm.model.stock.projection import StockProjection

REPEATS = 15


def best_seconds(work, repeats=REPEATS):
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def flodym_turnover(technologies=604, years=56):
    dimensions = flodym.DimensionSet(
        dim_list=[
            flodym.Dimension(name="year", letter="t", items=list(range(1995, 1995 + years))),
            flodym.Dimension(name="technology", letter="v", items=list(range(technologies))),
        ]
    )
    stock = flodym.StockArray(dims=dimensions, values=np.outer(np.linspace(1, 2, years), np.ones(technologies)))
    lifetime = flodym.WeibullLifetime(dims=dimensions, time_letter="t", weibull_shape=4.0, weibull_scale=14.0)
    flodym.StockDrivenDSM(dims=dimensions, time_letter="t", stock=stock, lifetime_model=lifetime).compute()


def turnover_seconds(inputs):
    """The time that a run spends in its turnover step: scrappage, fleet rules and sales."""
    spent = []

    def timed(method):
        def call(*arguments):
            began = time.perf_counter()
            method(*arguments)
            spent[-1] += time.perf_counter() - began

        return call

    with patch.multiple(StockProjection, _scrap=timed(StockProjection._scrap), _buy=timed(StockProjection._buy)):
        for _ in range(REPEATS):
            spent.append(0.0)
            run_chain(inputs)
    return min(spent)


def with_copies(effective, copies):
    tables = dict(effective.scenario_rows.tables)
    for name, rows in tables.items():
        if "technology" in TABLES[name].key_names:
            at = TABLES[name].column_names.index("technology")
            tables[name] = [(*row[:at], f"{row[at]}-{copy}", *row[at + 1 :]) for row in rows for copy in range(copies)]
    return replace(effective, scenario_rows=replace(effective.scenario_rows, tables=tables))


def main():
    with tempfile.TemporaryDirectory() as folder:
        tcm.connect(Path(folder) / "tcm.db").load()
        with Store(Path(folder) / "tcm.db").reading() as connection:
            none, adopted = (effective_inputs(connection, each, "reference", "uk") for each in ("none", "adopted"))
    inputs, larger = none.inputs, with_copies(none, 10).inputs
    yardstick = best_seconds(flodym_turnover)
    seconds = {
        "flodym, stock turnover alone, 604 x 56": yardstick,
        f"whole chain, {len(inputs.structure['technology'])} technologies": best_seconds(lambda: run_chain(inputs)),
        "the same with the mandates of adopted": best_seconds(lambda: run_chain(adopted.inputs)),
        "our turnover step": turnover_seconds(inputs),
    }
    for name, each in seconds.items():
        print(f"{name:42} {each:6.3f} s  {each / yardstick:5.2f} x flodym")
    time_ratio = best_seconds(lambda: run_chain(larger), 5) / best_seconds(lambda: run_chain(inputs))
    memory_ratio = peak_megabytes(lambda: run_chain(larger)) / peak_megabytes(lambda: run_chain(inputs))
    print(f"ten times the technologies: {time_ratio:.1f} x the time, {memory_ratio:.1f} x the memory")


if __name__ == "__main__":
    main()

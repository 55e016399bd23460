"""Runs `tcm calibrate` on the rows gathered so far."""

import tempfile
from pathlib import Path

from tcm.calibration.calibrate import SOURCE_ROW, calibrate
from tcm.db import migrate
from tcm.db.connection import Store
from tcm.inputs.load import load_files
from tcm.inputs.scenario import read_scenario
from tools.seed.collector import GUIDE_SCENARIO, OGL, REFERENCE, REGION, Seed


def add_calibration(seed: Seed) -> None:
    citation = "The guide prints no e0 or g. These are what `tcm calibrate` gives for scenario reference"
    borrowed = seed.source("ownership-fit", "calibrated", citation, OGL)
    seed.rows["input_ownership_elasticity"] = [(GUIDE_SCENARIO, REGION, 1.0, 0.0, borrowed)]
    with tempfile.TemporaryDirectory() as folder:
        seed.write(Path(folder) / "seed")
        with Store(Path(folder) / "fit.db").writing() as connection:
            migrate.upgrade(connection)
            load_files(connection, [Path(folder) / "seed"], replace=False)
            factors = calibrate(read_scenario(connection, REFERENCE, REGION))
    seed.source(*SOURCE_ROW)
    (ownership,) = factors["input_ownership_elasticity"]
    seed.rows["input_ownership_elasticity"] = [
        tuple((ownership | {"scenario": GUIDE_SCENARIO, "source": borrowed}).values())
    ]
    for table, rows in factors.items():
        seed.rows[table] += [tuple(row.values()) for row in rows]

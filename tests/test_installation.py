"""The built wheel works away from the checkout."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parent.parent


def test_the_wheel_runs_queries_and_exports_in_an_empty_folder(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site, work = tmp_path / "site", tmp_path / "work"
    zipfile.ZipFile(wheel).extractall(site)
    work.mkdir()

    def python(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(site)}
        return subprocess.run(
            [sys.executable, *arguments], cwd=work, env=environment, capture_output=True, text=True, check=True
        ).stdout

    assert str(site) in python("-c", "import tcm.resources as r; print(r.SEED_DATA)")
    assert "road_co2" in python("-m", "tcm", "run", "-p", "none")
    assert "56" in python("-m", "tcm", "query", "select count(distinct year) from result_emissions")
    python("-m", "tcm", "export", "results.xlsx")
    assert zipfile.is_zipfile(work / "results.xlsx")

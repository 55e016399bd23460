"""python tests/benchmarks/workers.py [MEMBERS]: the shipped ensemble on one worker and on two, as whole commands."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def tcm(database, *arguments):
    began = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "tcm", "--db", database, *map(str, arguments)], check=True, capture_output=True
    )
    return time.perf_counter() - began


def main(members):
    with tempfile.TemporaryDirectory() as folder:
        seeded = Path(folder) / "seeded.db"
        tcm(seeded, "load")
        seconds = {}
        for jobs in (1, 2):
            database = Path(shutil.copy(seeded, Path(folder) / f"{jobs}.db"))
            seconds[jobs] = tcm(database, "ensemble", "uk", "--members", members, "--jobs", jobs)
            kilobytes = (database.stat().st_size - seeded.stat().st_size) / members / 1e3
            print(f"{members} members, {jobs} at a time: {seconds[jobs]:.1f} s, {kilobytes:.0f} kB a member")
    print(f"two workers are {seconds[1] / seconds[2]:.2f} times as fast")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)

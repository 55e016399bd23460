"""python tests/benchmarks/links.py: `tcm links` from CSV to CSV, against pandas reading and writing the same files.

Needs a Unix, for each process's peak memory. Only the standard library is imported here, since a child process starts
with its parent's peak.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

REPEATS = 3
HEADER = (
    "SourceID,Road Type,Traffic Flow,% Car,% Taxi (black cab),% LGV,% Rigid HGV,% Artic HGV,% Bus and Coach,"
    "% Motorcycle,Speed (kph),No of Hours,Link Length (km),% Gradient,Flow Direction,% Load\n"
)
# It times only the reading of the links and the writing of the results.
PANDAS = """
import sys, time, pandas
results = pandas.read_csv(sys.argv[2])
began = time.perf_counter()
pandas.read_csv(sys.argv[1])
results.to_csv(sys.argv[3], index=False)
print(time.perf_counter() - began)
"""


def write_links(path, count):
    draw = random.Random(1)
    with path.open("w") as file:
        file.write(HEADER)
        for link in range(count):
            road, heavy = draw.choice(["Urban", "Rural", "Motorway"]), draw.randrange(10)
            file.write(
                f"L{link},{road} (not London),{draw.randrange(50_000)},{80 - heavy},1,14,{heavy},3,1,1,"
                f"{draw.uniform(5, 140)},24,{draw.uniform(0.05, 5):.3f},{draw.uniform(0, 8):.1f},"
                f"{draw.choice(['Up Hill', 'Down Hill', 'Two Way Traffic'])},{draw.choice([0, 50, 100])}\n"
            )


def run_tcm(folder):
    """Seconds and peak MB of the whole process."""
    command = [sys.executable, "-m", "tcm", "--db", folder / "tcm.db", "links", folder / "links.csv", "--year", "2025"]
    began = time.perf_counter()
    process = subprocess.Popen([*command, "-o", folder / "out.csv"], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - began, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_links(folder / "links.csv", 200_000)
        first_seconds, _ = run_tcm(folder)
        bare = [sys.executable, "-c", PANDAS, *(folder / each for each in ("links.csv", "out.csv", "pandas.csv"))]
        pairs = [(run_tcm(folder), float(subprocess.check_output(bare))) for _ in range(REPEATS)]
        (seconds, megabytes), pandas_seconds = map(min, zip(*pairs, strict=True))
        print(f"200,000 links: {seconds:.1f} s and {megabytes:.0f} MB; {first_seconds:.1f} s with a new database")
        print(f"pandas: {pandas_seconds:.1f} s; ratio {seconds / pandas_seconds:.2f} (target 2)")
        write_links(folder / "links.csv", 2_000_000)
        large_seconds, megabytes = run_tcm(folder)
        print(f"2,000,000 links: {large_seconds:.1f} s, {large_seconds / seconds:.1f} times as long (target 10)")
        print(f"peak memory: {megabytes:.0f} MB (target 2,000)")


if __name__ == "__main__":
    main()

"""The reader against pandas.read_csv on a clean link file: python tests/benchmarks/reading.py [ROWS]"""

import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from tcm.inputs.reader import open_sheets

NUMBERS = ["flow", "heavy", "speed", "hours", "length", "gradient"]


def write(path, rows):
    random = np.random.default_rng(1)
    for start in range(0, rows, 100_000):
        frame = pd.DataFrame({"id": [f"L{start + at}" for at in range(100_000)], "road": "Urban (not London)"})
        frame[NUMBERS] = (random.random((100_000, len(NUMBERS))) * 100).round(5)
        frame.to_csv(path, index=False, mode="a", header=not start)


def ours(path):
    table = open_sheets(path)[0].table(["id", "road"], text=["id", "road"])
    return [table.texts("id"), table.texts("road"), *map(table.numbers, NUMBERS)]


def seconds(read, path):
    start = time.process_time()
    read(path)
    return time.process_time() - start


if __name__ == "__main__":
    rows = int(sys.argv[1]) if sys.argv[1:] else 200_000
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder, "links.csv"), rows)
        reader, bare = (min(seconds(read, path) for _ in range(2)) for read in (ours, pd.read_csv))
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{rows:,} rows: reader {reader:.2f} s, pandas {bare:.2f} s, ratio {reader / bare:.2f}, {peak_mb:.0f} MB")

"""python tests/benchmarks/appraisal_matrices.py [omx|square|tuba2]: `tcm appraise` against just reading its matrices.

2,000 zones, 5 user classes, 3 periods and 2 cases, each with its own trips, times and distances: 90 matrices, all full.
Needs a Unix, for each process's peak memory.
"""

import os
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

ZONES = 2000
CASES, PERIODS = ("dm", "ds"), {"am": 759, "ip": 7242, "pm": 759}
CLASSES = {"business": "car", "commuting": "car", "other": "car", "lgv": "lgv", "hgv": "ogv2"}
UNITS = {"trips": "vehicles", "time": "minutes", "distance": "km"}
READERS = {
    "omx": "import openmatrix\nread = lambda path: (file := openmatrix.open_file(path))['m'][:].shape and file.close()",
    "square": "import pandas\nread = lambda path: pandas.read_csv(path, index_col=0).to_numpy()",
    "tuba2": "import pandas\nread = lambda path: pandas.read_csv(path, header=None)",
}
WRITE = "write"


def write_scheme(layout, folder):
    """Each case's three matrices are written once and linked under every name, so each is still read in full."""
    import numpy as np
    import openmatrix
    import pandas as pd

    random, folder = np.random.default_rng(0), Path(folder)
    distance, trips = random.uniform(1, 200, (ZONES, ZONES)), random.exponential(1, (ZONES, ZONES))
    speed = random.uniform(20, 110, (ZONES, ZONES))
    for case in CASES:
        for kind, values in {"trips": trips, "time": 60 * distance / speed, "distance": distance}.items():
            path = folder / f"{case}-{kind}"
            if layout == "omx":
                with openmatrix.open_file(str(path), "w") as file:
                    file["m"] = values.astype(np.float32)
            elif layout == "square":
                pd.DataFrame(values.round(3)).to_csv(path)
            else:
                pd.DataFrame(values.round(3)).stack().to_csv(path, header=False)
            for period, name in product(PERIODS, CLASSES):
                os.link(path, folder / f"{case}-{kind}-{period}-{name}.{layout}")
        speed = speed * random.uniform(0.95, 1.1, speed.shape)
    text = 'without_scheme = "dm"\nwith_scheme = "ds"\nmodelled_years = 2030\n'
    text += "".join(f'[[period]]\nname = "{name}"\nannualisation = {hours}\n' for name, hours in PERIODS.items())
    text += "".join(f'[[user_class]]\nname = "{name}"\nvehicle = "{vehicle}"\n' for name, vehicle in CLASSES.items())
    for kind, unit in UNITS.items():
        text += f'[[{kind}]]\nfile = "{{case}}-{kind}-{{period}}-{{user_class}}.{layout}"\n'
        text += f'format = "{layout}"\nunit = "{unit}"\n'
    (folder / "scheme.toml").write_text(text)


def measure(arguments, folder):
    began = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    _, status, usage = os.wait4(subprocess.Popen([sys.executable, *arguments], cwd=folder, **quiet).pid, 0)
    assert status == 0, arguments
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, megabytes


def main(layouts):
    for layout in layouts:
        with tempfile.TemporaryDirectory() as folder:
            # In another process, because a child's peak memory starts from its parent's.
            subprocess.run([sys.executable, __file__, WRITE, layout, folder], check=True)
            measure(
                ["-m", "tcm", "appraise", str(Path(__file__).parents[2] / "examples/five-links/scheme.toml")], folder
            )
            bare = f"import glob\n{READERS[layout]}\nfor path in glob.glob('*.{layout}'): read(path)"
            read, appraise = measure(["-c", bare], folder), measure(["-m", "tcm", "appraise"], folder)
        print(
            f"{layout:7} read {read[0]:5.1f} s, appraise {appraise[0]:5.1f} s: {appraise[0] / read[0]:.2f} x "
            f"({appraise[1] / read[1]:.2f} x in processor time), {appraise[2]:.0f} MB"
        )


if __name__ == "__main__":
    write_scheme(*sys.argv[2:]) if sys.argv[1:2] == [WRITE] else main(sys.argv[1:] or READERS)

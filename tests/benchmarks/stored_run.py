"""python tests/benchmarks/stored_run.py: a whole `tcm run` against a bare script that inserts the same rows.

Needs a Unix, for each process's peak memory.
"""

import os
import pickle
import shutil
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

REPEATS = 5
BARE_SCRIPT = """
import pickle, sqlite3, sys
import pandas, sqlalchemy
with sqlite3.connect(sys.argv[1]) as connection, open(sys.argv[2], "rb") as file:
    for table, rows in pickle.load(file).items():
        connection.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})", rows)
"""
SAVE_ROWS = "save-rows"


def measure(arguments, start_from, database):
    """Median seconds and peak MB of a process that begins with a copy of `start_from`, or with no database."""
    seconds, megabytes = [], []
    for _ in range(REPEATS):
        database.unlink(missing_ok=True)
        if start_from:
            shutil.copy(start_from, database)
        began = time.perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds.append(time.perf_counter() - began)
        megabytes.append(usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
        assert status == 0, arguments
    return statistics.median(seconds), max(megabytes)


def save_rows(database, path):
    with closing(sqlite3.connect(database)) as connection:
        names = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        tables = [name for (name,) in names if name.startswith(("interface_", "result_"))]
        rows = {table: connection.execute(f"SELECT * FROM {table}").fetchall() for table in tables}
    Path(path).write_bytes(pickle.dumps({table: each for table, each in rows.items() if each}))


def main():
    with tempfile.TemporaryDirectory() as name:
        seeded, stored, work, rows = (Path(name) / each for each in ("seeded.db", "stored.db", "work.db", "rows"))
        for arguments in (["--db", seeded, "load"], ["--db", stored, "run", "-p", "none"]):
            subprocess.run([sys.executable, "-m", "tcm", *arguments], check=True, capture_output=True)
        # In another process, because a child's peak memory starts from its parent's.
        subprocess.run([sys.executable, __file__, SAVE_ROWS, stored, rows], check=True)
        run = ["-m", "tcm", "--db", work, "run", "-p", "none"]
        cases = {
            "bare script": (["-c", BARE_SCRIPT, work, rows], seeded),
            "tcm run, seeded database": (run, seeded),
            "tcm run, replacing the alternative": (run, stored),
            "tcm run, no database yet": (run, None),
            "tcm --help": (["-m", "tcm", "--help"], None),
        }
        results = {case: measure(arguments, start, work) for case, (arguments, start) in cases.items()}
    for case, (seconds, megabytes) in results.items():
        print(f"{case:36} {seconds:5.2f} s  {seconds / results['bare script'][0]:5.2f} x bare  {megabytes:4.0f} MB")


if __name__ == "__main__":
    save_rows(*sys.argv[2:]) if sys.argv[1:2] == [SAVE_ROWS] else main()

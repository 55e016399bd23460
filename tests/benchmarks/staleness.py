"""The check for stale results, with 1 and 100 alternatives recorded: python tests/benchmarks/staleness.py"""

import sqlite3
import tempfile
import time
import warnings
from contextlib import closing
from pathlib import Path

import tcm


def query_ms(database):
    times = []
    for _ in range(7):
        start = time.process_time()
        database.query_rows("SELECT 1")
        times.append(time.process_time() - start)
    return min(times) * 1000


if __name__ == "__main__":
    warnings.simplefilter("ignore", tcm.TcmWarning)
    with tempfile.TemporaryDirectory() as folder:
        database = tcm.connect(path := Path(folder, "tcm.db"))
        database.run(policy="none")
        one = query_ms(database)
        # The check reads the records of runs and never their results, so records alone will do.
        with closing(sqlite3.connect(path)) as connection, connection:
            policy, parent, region, *record = connection.execute("SELECT * FROM common_run").fetchone()
            for name in map(str, range(99)):
                connection.execute("INSERT INTO common_scenario VALUES (?, ?, '')", (name, parent))
                connection.execute("INSERT INTO input_gdp_growth VALUES (?, ?, 2040, 0, 'ons-gdp')", (name, region))
                marks = ", ".join("?" * (len(record) + 3))
                connection.execute(f"INSERT INTO common_run VALUES ({marks})", (policy, name, region, *record))
        edited = query_ms(database)
        database.run(policy="none")
        hundred = query_ms(database)
    print(f"1 stored: {one:.0f} ms; 100 stored: ratio {hundred / one:.2f}; straight after SQL edits: {edited:.0f} ms")

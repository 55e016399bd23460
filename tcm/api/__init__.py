"""The Python interface, in a module for each subject. The command line calls nothing else."""

from tcm.api.data import Data
from tcm.api.runs import Runs


class Database(Runs, Data):
    """A tcm database, as `tcm.connect` returns it."""

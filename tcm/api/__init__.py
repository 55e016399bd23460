"""The Python interface, in a module for each subject. The command line calls nothing else."""

from tcm.api.analysis import Analysis
from tcm.api.calibration import Calibration
from tcm.api.data import Data
from tcm.api.links import Links
from tcm.api.runs import Runs


class Database(Analysis, Runs, Data, Calibration, Links):
    """A tcm database, as `tcm.connect` returns it."""

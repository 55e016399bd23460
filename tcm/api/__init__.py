"""The Python interface, in a module for each subject. The command line calls nothing else."""

from tcm.api.appraisal import Appraisal
from tcm.api.calibration import Calibration
from tcm.api.data import Data
from tcm.api.ensembles import Ensembles
from tcm.api.named import Named
from tcm.api.reports import Reports


class Database(Reports, Ensembles, Appraisal, Named, Calibration, Data):
    """A tcm database, as `tcm.connect` returns it."""

"""The HTML report, single charts and the browser interface."""

from tcm.api.analysis import Analysis


class Reports(Analysis):
    pass

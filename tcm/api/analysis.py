"""Comparing and explaining results."""

from tcm.api.runs import Runs


class Analysis(Runs):
    pass

"""Ranges of futures, and solving for a target."""

from tcm.api.runs import Runs


class Ensembles(Runs):
    pass

"""Calibrating to observations, and validating against them."""

from tcm.api.base import DatabaseBase


class Calibration(DatabaseBase):
    pass

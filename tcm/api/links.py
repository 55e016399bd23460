"""Emissions of road links."""

from tcm.api.base import DatabaseBase


class Links(DatabaseBase):
    pass

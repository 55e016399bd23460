"""Carbon appraisal of road schemes."""

from tcm.api.links import Links


class Appraisal(Links):
    pass

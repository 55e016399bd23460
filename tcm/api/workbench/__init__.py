"""The further methods that the browser interface needs. They stand apart so that no other command imports them."""

from tcm.api.workbench.assumptions import Assumptions
from tcm.api.workbench.browsing import Browsing
from tcm.api.workbench.packages import Packages


class Workbench(Assumptions, Packages, Browsing):
    """A `Database` that can also edit scenarios and packages, and browse under limits."""

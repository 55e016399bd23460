"""A transport carbon model in which every step can be queried."""

import os
from typing import TYPE_CHECKING

from tcm.errors import DatabaseError, InputError, TcmError, TcmWarning
from tcm.version import __version__

if TYPE_CHECKING:
    from tcm.api import Database

__all__ = ["DatabaseError", "InputError", "TcmError", "TcmWarning", "__version__", "connect"]


def connect(location: str | os.PathLike[str] | None = None) -> "Database":
    """Open a SQLite file or a postgresql:// URL. The default is $TCM_DB, else ./tcm.db."""
    # Imported here so that `tcm --help` loads neither NumPy nor SQLAlchemy.
    from tcm.api import Database

    return Database(location)

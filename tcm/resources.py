"""Where the migrations, seed data and SQL are: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

MIGRATIONS = _ROOT / "migrations"
SEED_DATA = _ROOT / "seed_data"
VIEWS = _ROOT / "sql" / "views"
EXAMPLES = _ROOT / "sql" / "examples"

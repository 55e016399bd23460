"""Storing the policy files that a command names."""

from collections.abc import Callable, Sequence
from pathlib import Path

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.schema import TABLES
from tcm.errors import InputError
from tcm.inputs.files import read_policy

POLICY = TABLES["common_policy"]


def store_policies(connection: Connection, paths: Sequence[Path], report: Callable[[str], None]) -> list[str]:
    """Returns the name of each file's package.

    A package may be revised from a file of the same name. Another file taking its name is more likely a copy that was
    not renamed, and would destroy the original, so that needs `tcm load`.
    """
    problems = [f"{path}: a policy package must be a .toml file." for path in paths if path.suffix.lower() != ".toml"]
    files = []
    for path in () if problems else paths:
        try:
            files.append(read_policy(path))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    for file in files:
        name, _, file_name, definition = file.rows[0]
        if any(other.rows[0][0] == name and other.rows[0][3] != definition for other in files):
            raise InputError(f"Two of the files are both named '{name}' inside. Give each package its own name.")
        for earlier in rows.select_dicts(connection, POLICY, {"policy": name}):
            if earlier["definition"] != definition and earlier["file_name"] != file_name:
                raise InputError(
                    f"{file.path}: a different package named '{name}' is already stored, from {earlier['file_name']}. "
                    f"Change `name`, or replace that package with `tcm load {file.path}`."
                )
            if earlier["definition"] != definition:
                report(f"Updating the stored package {name} from {file.path}")
        rows.upsert(connection, POLICY, file.rows)
    return [file.rows[0][0] for file in files]

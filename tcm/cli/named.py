"""The options of `tcm delete` for what is stored under a name."""

from collections.abc import Callable
from functools import wraps

import click

from tcm.cli.context import database, tell
from tcm.errors import TcmError

_KINDS = {
    "link_run": "A stored run of `tcm links`.",
    "appraisal": "A stored appraisal.",
    "data_set": "A link data set of your own that nothing stored has used.",
    "databook": "A data book of your own that nothing stored has used.",
}


def or_named(delete_alternatives: Callable[..., None]) -> Callable[..., None]:
    @wraps(delete_alternatives)
    def delete(**selection: tuple[str, ...]) -> None:
        named = {kind: selection.pop(kind) for kind in _KINDS}
        if not any(named.values()):
            delete_alternatives(**selection)
        elif any(selection.values()):
            raise TcmError("--policy, --scenario and --region choose alternatives. Delete those in a separate command.")
        else:
            for each in database().delete_named(**named):
                tell(f"Deleted {each}")

    delete.__doc__ = f"{delete.__doc__}\n\nOr delete link runs, appraisals, data sets and data books by name."
    command: Callable[..., None] = delete
    for kind, meaning in reversed(_KINDS.items()):
        option = click.option(
            f"--{kind.replace('_', '-')}", multiple=True, metavar="NAME", help=f"{meaning} Repeatable."
        )
        command = option(command)
    return command

"""The database that a command works on, and where its messages go."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from tcm.api import Database


def tell(message: str) -> None:
    click.echo(message, err=True)


def database() -> "Database":
    from tcm.api import Database

    return Database(click.get_current_context().obj, report=tell)


def selection_options(command: Callable[..., None]) -> Callable[..., None]:
    """Options that narrow the stored alternatives."""
    for kind in ("region", "scenario", "policy"):
        option = click.option(
            f"-{kind[0]}", f"--{kind}", multiple=True, metavar="NAME", help="Repeatable.  [default: any]"
        )
        command = option(command)
    return command


def worker_options(command: Callable[..., None]) -> Callable[..., None]:
    command = click.option("--scheduler", metavar="ADDRESS", help="A Dask scheduler to use.")(command)
    return click.option("--jobs", default=1, show_default=True, metavar="N", help="Local processes to use.")(command)

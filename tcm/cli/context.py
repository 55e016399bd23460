"""The database that a command works on, and where its messages go."""

from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from tcm.api import Database


def tell(message: str) -> None:
    click.echo(message, err=True)


def database() -> "Database":
    from tcm.api import Database

    return Database(click.get_current_context().obj, report=tell)

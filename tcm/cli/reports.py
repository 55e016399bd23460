"""The HTML report, single charts and the browser interface."""

import click

COMMANDS: tuple[click.Command, ...] = ()

"""Comparing and explaining results."""

import click

COMMANDS: tuple[click.Command, ...] = ()

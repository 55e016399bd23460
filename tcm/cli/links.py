"""Emissions of road links."""

import click

COMMANDS: tuple[click.Command, ...] = ()

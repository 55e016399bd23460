"""Ranges of futures, and solving for a target."""

import click

COMMANDS: tuple[click.Command, ...] = ()

"""Calibrating to observations, and validating against them."""

import click

COMMANDS: tuple[click.Command, ...] = ()

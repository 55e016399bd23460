"""Carbon appraisal of road schemes."""

import click

COMMANDS: tuple[click.Command, ...] = ()

"""The command line. Heavy imports wait for the command that needs them, so that --help is instant."""

from typing import Any

import click

from tcm.cli import analysis, appraisal, calibration, data, ensembles, links, reports, runs
from tcm.errors import TcmError
from tcm.version import __version__


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except TcmError as error:
            raise click.ClickException(str(error)) from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--db", metavar="PATH_OR_URL", help="SQLite file or postgresql:// URL.  [default: $TCM_DB, else tcm.db]")
@click.version_option(__version__, prog_name="tcm")
@click.pass_context
def main(context: click.Context, db: str | None) -> None:
    """Model transport demand, fleets, energy, emissions and costs, with every step in SQL.

    Start with `tcm run`, then `tcm list views` and `tcm query`.
    """
    context.obj = db


for subject in (runs, data, analysis, calibration, links, appraisal, ensembles, reports):
    for command in subject.COMMANDS:
        main.add_command(command)

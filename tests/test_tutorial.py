"""The tutorial's files and commands, in order, in an empty folder."""

import re
import shlex
from pathlib import Path

TUTORIAL = (Path(__file__).parent.parent / "docs" / "tutorial.md").read_text(encoding="utf-8")


def test_every_step_works(cli, tmp_path):
    for name, content in re.findall(r"`(\S+\.(?:csv|toml))`\n\n```\w+\n(.*?)```", TUTORIAL, re.DOTALL):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(content)
    commands = "".join(re.findall(r"```sh\n(.*?)```", TUTORIAL, re.DOTALL)).splitlines()
    assert len(commands) > 8
    for command in commands:
        result = cli(*shlex.split(command)[1:])
        assert result.exit_code == 0, (command, result.stderr)
        assert "query" not in command or len(result.stdout.splitlines()) > 2, command

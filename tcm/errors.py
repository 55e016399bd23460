"""Errors that a user can put right. The command line prints them without a traceback."""

import difflib
from collections.abc import Iterable, Sequence

PROBLEMS_SHOWN = 25


class TcmError(Exception):
    """A mistake in a command, a file or the data, with a message that says what to change."""


class InputError(TcmError):
    """One or more problems with the inputs, reported together."""

    def __init__(self, problems: str | Sequence[str]) -> None:
        self.problems = [problems] if isinstance(problems, str) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return self.problems[0]
        lines = [f"{len(self.problems)} problems:", *(f"  {problem}" for problem in self.problems[:PROBLEMS_SHOWN])]
        if len(self.problems) > PROBLEMS_SHOWN:
            lines.append(
                f"  and {len(self.problems) - PROBLEMS_SHOWN} more. For input tables, `tcm check` lists them all."
            )
        return "\n".join(lines)


class DatabaseError(TcmError):
    """The database cannot be opened, read or written, or refused a statement."""


class TcmWarning(UserWarning):
    """Something to know before trusting a result, such as that it is stale."""


def suggestion(word: str, valid: Iterable[str]) -> str:
    """The nearest valid word or, failing that, the first few of them."""
    choices = sorted(valid)
    folded = {choice.lower(): choice for choice in choices}
    if nearest := difflib.get_close_matches(word.lower(), folded, n=1):
        return f"Did you mean '{folded[nearest[0]]}'?"
    if not choices:
        return "There are none."
    return f"Choose from: {', '.join(choices[:12])}{', ...' if len(choices) > 12 else ''}."

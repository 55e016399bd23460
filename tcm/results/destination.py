"""Writing a file so that it is whole, or else as it was."""

import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from sqlalchemy.engine import Connection

from tcm.db.rows import is_sqlite
from tcm.errors import TcmError


def refuse_the_database(connection: Connection, path: Path) -> None:
    with suppress(OSError):
        if is_sqlite(connection) and path.samefile(connection.engine.url.database or ""):
            raise TcmError(f"{path} is the database itself. Export to another file.")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` if the block succeeds. It is opened first, so as to fail early."""
    with _draft_of(path) as draft, draft.open("xb") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())


def replace_files(folder: Path, files: Iterable[tuple[str, bytes]]) -> None:
    """No file in the folder is replaced until all have been written."""
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise TcmError(f"Cannot make the folder {folder}: {error.strerror}.") from error
    with ExitStack() as drafts:
        for name, data in files:
            with drafts.enter_context(_draft_of(folder / name)).open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    # Follow a link rather than replace it.
    target = Path(os.path.realpath(path))
    # Not from tempfile, whose files only their owner can read.
    draft = target.with_name(f".tcm-{uuid.uuid4().hex}.tmp")
    try:
        if not target.parent.is_dir():
            raise TcmError(f"There is no folder {target.parent}.")
        if target.is_dir():
            raise TcmError(f"{path} is a folder. Give the name of a file.")
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        locked = isinstance(error, PermissionError) and error.filename2
        advice = " If it is open in another program, close it." if locked else ""
        raise TcmError(f"Cannot write {path}: {error.strerror or error}.{advice}") from error
    finally:
        with suppress(OSError):
            draft.unlink()

"""Where the output goes and in which format, checked before any work is done."""

import contextlib
import os
import sys
from collections.abc import Iterator
from typing import BinaryIO

from auditor.batch.inputs import Inputs
from auditor.cli import is_broken_pipe
from auditor.files import RefusedError, cause_of, replacing
from auditor.review import is_worksheet

_FORMATS_BY_ENDING = {
    ".txt": "console", ".json": "json", ".jsonl": "json", ".ndjson": "json", ".csv": "csv", ".xlsx": "xlsx",
    ".html": "html", ".htm": "html", ".pdf": "pdf", ".md": "letter", ".docx": "docx",
}  # fmt: skip


class Destination:
    """Raises RefusedError for an output that cannot or must not be written."""

    def __init__(self, path: str | None, format_name: str | None, resume: bool, inputs: Inputs) -> None:
        if path == "":
            raise RefusedError("--output needs a file name")
        self.path = None if path == "-" else path
        self.format = format_name or _format_of(self.path)
        if self.format == "letter" and (self.path or "").lower().endswith(".docx"):
            self.format = "docx"
        self.is_folder = self.path is not None and (os.path.isdir(self.path) or self.path.endswith(("/", os.sep)))
        # A device or a named pipe is written to as it is, never replaced.
        self.is_file = self.path is not None and (os.path.isfile(self.path) or not os.path.exists(self.path))
        if resume and not (self.is_file and self.format == "json"):
            raise RefusedError("--resume needs a JSON file to carry on in, such as --output audit.json")
        if self.path is None:
            if self.format in ("xlsx", "pdf", "docx") and sys.stdout.isatty():
                raise RefusedError(f"--format {self.format} is not for a terminal: add --output FILE.{self.format}")
        elif self.is_folder:
            if self.format != "pdf":
                raise RefusedError(f"{self.path}: it is a folder; only --format pdf writes into one")
        elif self.is_file:
            # With --resume, ResultsFile makes sure that the file holds earlier results and nothing else.
            check_writable(self.path, None if resume else inputs)
            inputs.exclude(self.path)

    @property
    def name(self) -> str:
        return self.path or "standard output"

    @property
    def holds_output(self) -> bool:
        """Whether writing would replace something."""
        return self.path is not None and os.path.isfile(self.path) and os.path.getsize(self.path) > 0

    def lock(self) -> contextlib.AbstractContextManager[None]:
        """Raises RefusedError, on entry, if another run is writing the file."""
        if self.path is None or self.is_folder or not self.is_file:
            return contextlib.nullcontext()
        from auditor.batch.lock import locked

        return locked(self.path)

    def require(self, formats: tuple[str, ...]) -> None:
        """For a command that writes only some of the formats."""
        if self.format not in formats:
            raise RefusedError(f"{self.name}: this command cannot write {self.format}, only {', '.join(formats)}")

    @contextlib.contextmanager
    def writing(self) -> Iterator[None]:
        """Holds the lock, and turns a failure to write the file into a RefusedError that names it."""
        try:
            with self.lock():
                yield
        except OSError as error:
            if is_broken_pipe(error) or self.path is None:
                raise
            raise RefusedError(f"{self.name}: cannot write it: {cause_of(error)}") from None

    @contextlib.contextmanager
    def open(self) -> Iterator[BinaryIO]:
        if self.path is None:
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        else:
            with replacing(self.path) if self.is_file else open(self.path, "wb") as file:
                yield file


def check_writable(path: str, inputs: Inputs | None) -> None:
    if inputs and inputs.holds(path):
        raise RefusedError(f"{path}: it is among the files to audit, and is never overwritten; write somewhere else")
    if os.path.isfile(path) and is_worksheet(path):
        raise RefusedError(f"{path}: it is a reviewer's worksheet, and is never overwritten; write somewhere else")
    if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
        raise RefusedError(f"{path}: cannot write it: its folder does not exist")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise RefusedError(f"{path}: cannot write it: permission denied")


def _format_of(path: str | None) -> str:
    if path is None:
        return "console"
    if found := _FORMATS_BY_ENDING.get(os.path.splitext(path)[1].lower()):
        return found
    raise RefusedError(f"{path}: add --format, or end the name in .html, .pdf, .docx, .md, .json, .csv, .xlsx or .txt")

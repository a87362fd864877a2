"""Reading a file that may be missing, special or too large."""

import os
import stat
from typing import TYPE_CHECKING, BinaryIO

if TYPE_CHECKING:
    from auditor.models import Options, Report

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 500 * MEGABYTE


class RefusedError(ValueError):
    """The input is not read. The message is one line that names the cause, without the file's name."""


def open_file(path: str | os.PathLike[str]) -> BinaryIO:
    """Open a regular file. Anything else is refused first, because opening a pipe or a device can block."""
    mode = os.stat(path).st_mode
    if stat.S_ISDIR(mode):
        raise RefusedError("it is a folder, not a file")
    if not stat.S_ISREG(mode):
        raise RefusedError("it is a device, pipe or socket, not a file (give - to read standard input)")
    return open(path, "rb")


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise RefusedError(f"the file is over the size limit of {MAX_FILE_BYTES // MEGABYTE} MB")


def read_stream(stream: BinaryIO) -> bytes:
    """Read to the end, giving up as soon as the size limit is passed."""
    chunks = []
    size = 0
    while chunk := stream.read(MEGABYTE):
        size += len(chunk)
        check_size(size)
        chunks.append(chunk)
    return b"".join(chunks)


def read_file(path: str | os.PathLike[str]) -> bytes:
    with open_file(path) as file:
        check_size(os.fstat(file.fileno()).st_size)
        return file.read()


def cause_of(error: BaseException) -> str:
    """Why something could not be read or written, as one line without the file's name."""
    if isinstance(error, FileNotFoundError):
        return "no such file or folder"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror[0].lower() + error.strerror[1:]
    return " ".join(str(error).split()) or type(error).__name__


def printable_name(path: str | os.PathLike[str]) -> str:
    """A file name as valid Unicode: a byte that is not UTF-8 is written like `\\xe9`."""
    name = os.fspath(path)
    try:
        return name.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")
    except UnicodeEncodeError:
        return name.encode("utf-8", "backslashreplace").decode("utf-8")


def audit_path(path: str | os.PathLike[str], options: "Options") -> "Report":
    """Audit one file in this process. A file that cannot be read gives an `unreadable` report."""
    # Imported here so that the command line can look at its inputs while the engine is still loading.
    from auditor.models import Report
    from auditor.pipeline import audit_bytes

    name = printable_name(path)
    try:
        data = read_file(path)
    except (OSError, ValueError) as error:
        return Report(file=name, status="unreadable", message=cause_of(error), options=options)
    return audit_bytes(data, name, options)

"""Turns files into the things to audit: opens zips, and passes over what cannot be a report."""

import io
import os
import re
from collections.abc import Callable, Iterable, Iterator
from typing import IO, TYPE_CHECKING, NamedTuple

from auditor.batch.inputs import REPORT_ENDINGS, Source
from auditor.files import STANDARD_INPUT, RefusedError, cause_of, check_size, open_file, printable_name, read_input

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

    from auditor.batch.archives import Allowance

_HEAD_BYTES = 4096
_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
# What macOS and Word leave beside a file, under a name with the same ending.
_APPLE_DOUBLE_SIGNATURE, _WORD_LOCK_PREFIX = b"\x00\x05\x16\x07", "~$"
# Data about a report, such as this program's own results, quotes enough figures to pass for one.
_JSON_START = re.compile(rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{\s*"')
# A file so named may be a report, or hold one, even if it cannot be read. It is never passed over in silence.
_DOCUMENT_ENDINGS = (*REPORT_ENDINGS, ".zip", ".7z", ".rar", ".tar", ".tgz", ".gz")
_OTHER_OFFICE_FILE = "it is an office file of a kind that is not read"
_EMPTY_ZIP = "the zip holds no file"


class Exhibit(NamedTuple):
    """A file or a member of a zip. Without `data`, it has a `problem` or was `passed_over` as plainly no report."""

    name: str
    named: bool
    data: bytes | None = None
    problem: str | None = None
    passed_over: str | None = None  # why


def exhibits(sources: Iterable[Source], on_zip: Callable[[int], None] = lambda members: None) -> Iterator[Exhibit]:
    """`on_zip` is told the number of members whenever one file turns out to be many."""
    opener = _Opener(on_zip)
    for path, named, problem in sources:
        name = printable_name(path)
        if problem:
            yield Exhibit(name, named, problem=problem)
            continue
        try:
            with io.BytesIO(read_input(path)) if path == STANDARD_INPUT else open_file(path) as file:
                yield from opener.open(file, name, named)
        except (OSError, ValueError, MemoryError) as error:
            is_special = not os.path.isfile(path)
            if not named and is_special and not _has_document_name(name):
                yield Exhibit(name, named, passed_over=cause_of(error))
            else:
                yield Exhibit(name, named, problem=cause_of(error))


class _Opener:
    def __init__(self, on_zip: Callable[[int], None]) -> None:
        self._on_zip = on_zip

    def open(
        self, file: IO[bytes], name: str, named: bool, allowance: "Allowance | None" = None, depth: int = 0
    ) -> Iterator[Exhibit]:
        head = file.read(_HEAD_BYTES)
        size = file.seek(0, os.SEEK_END)
        passed_over = _why_no_report(name, head)
        if head.startswith(_ZIP_SIGNATURES):
            from auditor.batch import archives

            # A damaged zip may be a Word file: the readers say what is wrong with it.
            if archive := archives.open_zip(file):
                if not archives.is_office_file(archive):
                    yield from self._unpack(archive, name, named, allowance or archives.Allowance(size), depth + 1)
                    return
                is_read = any(member.startswith(("word/", "xl/")) for member in archive.namelist())
                passed_over = None if is_read or _has_document_name(name) else _OTHER_OFFICE_FILE
        if passed_over and not named:
            yield Exhibit(name, named, passed_over=passed_over)
            return
        check_size(size)
        file.seek(0)
        yield Exhibit(name, named, file.read(size))

    def _unpack(
        self, archive: "ZipFile", name: str, named: bool, allowance: "Allowance", depth: int
    ) -> Iterator[Exhibit]:
        from auditor.batch import archives

        if depth > archives.MAX_NESTING:
            raise RefusedError(f"zips are nested deeper than the limit of {archives.MAX_NESTING}")
        members = archives.members_of(archive)
        if not members:
            yield Exhibit(name, named, problem=_EMPTY_ZIP) if named else Exhibit(name, named, passed_over=_EMPTY_ZIP)
            return
        allowance.spend(members)
        self._on_zip(len(members))
        for member in members:
            member_name = f"{name}/{member.filename}"
            try:
                yield from self._open_member(archive, member, member_name, allowance, depth)
            except RefusedError as error:
                yield Exhibit(member_name, False, problem=str(error))

    def _open_member(
        self, archive: "ZipFile", member: "ZipInfo", name: str, allowance: "Allowance", depth: int
    ) -> Iterator[Exhibit]:
        from auditor.batch.archives import read_member

        if passed_over := _why_no_report(name, read_member(archive, member, _HEAD_BYTES)):
            yield Exhibit(name, False, passed_over=passed_over)
            return
        check_size(member.file_size)
        yield from self.open(io.BytesIO(read_member(archive, member, member.file_size)), name, False, allowance, depth)


def _why_no_report(name: str, head: bytes) -> str | None:
    """JSON and binary files such as photos are told by their first bytes, and never read whole."""
    if b"%PDF-" in head or head.startswith(_ZIP_SIGNATURES):
        return None
    if head.startswith(_APPLE_DOUBLE_SIGNATURE) or os.path.basename(name).startswith(_WORD_LOCK_PREFIX):
        return "macOS or Office left it beside another file"
    if _has_document_name(name):
        return None
    if not _is_text(head):
        return "it is a picture or other binary file; name it if it is a scan" if head else "it is empty"
    return "it is JSON data" if _JSON_START.match(head) else None


def _has_document_name(name: str) -> bool:
    return name.lower().endswith(_DOCUMENT_ENDINGS)


def _is_text(head: bytes) -> bool:
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        return True
    # UTF-16 without a byte-order mark has its zeros in every other byte.
    fewer, more = sorted((head[0::2].count(0), head[1::2].count(0)))
    if more > len(head) // 4:
        return fewer <= more // 20
    controls = len(head) - len(head.translate(None, bytes([*range(9), *range(14, 27), *range(28, 32)])))
    return bool(head) and controls <= len(head) // 100

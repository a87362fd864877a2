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


class Exhibit(NamedTuple):
    """A file or a member of a zip. With neither `data` nor a `problem`, it is plainly no report."""

    name: str
    named: bool
    data: bytes | None = None
    problem: str | None = None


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
            passed_over = not named and is_special and not _has_document_name(name)
            yield Exhibit(name, named, problem=None if passed_over else cause_of(error))


class _Opener:
    def __init__(self, on_zip: Callable[[int], None]) -> None:
        self._on_zip = on_zip

    def open(
        self, file: IO[bytes], name: str, named: bool, allowance: "Allowance | None" = None, depth: int = 0
    ) -> Iterator[Exhibit]:
        head = file.read(_HEAD_BYTES)
        size = file.seek(0, os.SEEK_END)
        worth_reading = named or _may_be_report(name, head)
        if head.startswith(_ZIP_SIGNATURES):
            from auditor.batch import archives

            # A damaged zip may be a Word file: the readers say what is wrong with it.
            if archive := archives.open_zip(file):
                if not archives.is_office_file(archive):
                    yield from self._unpack(archive, name, named, allowance or archives.Allowance(size), depth + 1)
                    return
                is_word = any(member.startswith("word/") for member in archive.namelist())
                worth_reading = named or is_word or _has_document_name(name)
        if worth_reading:
            check_size(size)
            file.seek(0)
        yield Exhibit(name, named, file.read(size) if worth_reading else None)

    def _unpack(
        self, archive: "ZipFile", name: str, named: bool, allowance: "Allowance", depth: int
    ) -> Iterator[Exhibit]:
        from auditor.batch import archives

        if depth > archives.MAX_NESTING:
            raise RefusedError(f"zips are nested deeper than the limit of {archives.MAX_NESTING}")
        members = archives.members_of(archive)
        if not members:
            yield Exhibit(name, named, problem="the zip holds no file" if named else None)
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

        if not _may_be_report(name, read_member(archive, member, _HEAD_BYTES)):
            yield Exhibit(name, False)
            return
        check_size(member.file_size)
        yield from self.open(io.BytesIO(read_member(archive, member, member.file_size)), name, False, allowance, depth)


def _may_be_report(name: str, head: bytes) -> bool:
    """False for JSON and for binary files such as photos, which are told by their first bytes and never read whole."""
    if b"%PDF-" in head or head.startswith(_ZIP_SIGNATURES):
        return True
    if head.startswith(_APPLE_DOUBLE_SIGNATURE) or os.path.basename(name).startswith(_WORD_LOCK_PREFIX):
        return False
    return _has_document_name(name) or (_is_text(head) and not _JSON_START.match(head))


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

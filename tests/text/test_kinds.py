import contextlib
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractors.document import Table, UnreadableError
from extractors.readers import read, sizes
from tests.text.helpers import content

TEXT = "Level in µW/cm²\n\nRadio   Feed    Level\nMesh    13±1    5.9\n"
EXPECTED = ["Level in µW/cm^2", [["Radio", "Feed", "Level"], ["Mesh", "13±1", "5.9"]]]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(encoding, end):
    assert content(read(TEXT.replace("\n", end).encode(encoding))) == EXPECTED


def zipped(name):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(name, "<a/>")
    return buffer.getvalue()


OLE = bytes.fromhex("d0cf11e0a1b11ae1")
REFUSED = {
    "empty": b"",
    "is empty": b"\xef\xbb\xbf \n",
    "binary": bytes(range(256)) * 4,
    "RTF": b"{\\rtf1 text}",
    "old Word": OLE + "WordDocument".encode("utf-16-le"),
    "password": OLE + "EncryptedPackage".encode("utf-16-le"),
    "binary Excel": zipped("xl/workbook.bin"),
    "OpenDocument": zipped("content.xml"),
    "not a Word file": zipped("notes.txt"),
    "truncated": zipped("word/document.xml")[:40],
    "characters in a line": b"a" * (sizes.MAX_LINE_LENGTH + 1),
    "lines": b"a\n" * (sizes.MAX_LINES + 1),
    "bytes in a text": b"a" * (sizes.MAX_TEXT_BYTES + 1),
    "cells in a table": b"a\t" * 2000 + b"a\n" + b"a\tb\n" * 600,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_their_cause(cause):
    with pytest.raises(UnreadableError, match=cause):
        read(REFUSED[cause])


PIECES = [
    "Radio",
    "Feed (dBm)",
    "(mW)",
    "(mW/cm )",
    "13.5",
    "2",
    "-4",
    "±1",
    "Pass",
    "Limit",
    "Gain:",
    "=",
    "1.",
    "MHz",
]
JOINS = [" ", "  ", "      ", "\n", "\n", "\n\n", "\n    ", "\t", " | ", ";", "\f", "\n+---+\n", "<table>", "<td>", "$"]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(PIECES), st.sampled_from(JOINS)), min_size=1, max_size=60))
def test_any_text_gives_even_tables_and_loses_no_figure(parts):
    source = "".join(piece + join for piece, join in parts)
    doc = read(source.encode())
    for block in doc.blocks:
        assert not isinstance(block, Table) or len({len(row) for row in block.rows}) == 1
    assert sum(text.text.count("13.5") for text in doc.texts()) >= min(source.count("13.5"), 1)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.sampled_from([b"", b"<html>", b"PK\x03\x04", b"\xff\xfe"]), st.binary(max_size=200))
def test_any_bytes_are_read_or_refused(start, rest):
    with contextlib.suppress(UnreadableError):
        assert all(isinstance(text.text, str) for text in read(start + rest).texts())


@pytest.mark.parametrize("encoding", ["gbk", "cp932", "cp949", "cp950", "cp1252"])
def test_a_sign_survives_a_legacy_code_page(encoding):
    line = "Tune-up power: 17±1 dBm, 2 × 2 MIMO"
    assert [text.text for text in read(line.encode(encoding)).texts()] == [line]

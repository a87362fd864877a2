"""Which files a run takes, from folders, patterns and zips."""

import os
import random
import struct
import tracemalloc
import zipfile
from pathlib import Path

import pytest

from auditor import files
from auditor.batch import archives
from auditor.batch.exhibits import exhibits
from auditor.batch.inputs import Inputs
from auditor.in_process import audit_path
from auditor.models import Options
from tests.batch.conftest import lay_out, posix_only, zipped

pytestmark = pytest.mark.usefixtures("calls")

PHOTO = b"\xff\xd8\xff\xe0\x00\x10JFIF\x00" + random.Random(1).randbytes(5000)
WORD = zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": "<document/>"})


def found(*names):
    """Each exhibit's content, its problem, or None where it is passed over."""
    return [(item.name.replace(os.sep, "/"), item.problem or item.data) for item in exhibits(Inputs(list(names)))]


def test_arguments_keep_their_order_and_folders_are_sorted():
    lay_out({"z.txt": "z", "a/c.txt": "c", "a/b/x.txt": "x", "a/a.txt": "a"})
    assert found("z.txt", "a") == [("z.txt", b"z"), ("a/a.txt", b"a"), ("a/b/x.txt", b"x"), ("a/c.txt", b"c")]


def test_a_file_given_by_several_routes_is_taken_once_as_named():
    lay_out({"a/b/x.txt": "x"})
    items = list(exhibits(Inputs(["a", "a/b", "a/b/x.txt", "./a/b/x.txt"])))
    assert [(item.name, item.named) for item in items] == [("a/b/x.txt", True)]


def test_patterns_are_expanded_but_a_real_name_comes_first():
    lay_out({"a/1.pdf": "1", "a/.2.pdf": "2", "a/b/3.pdf": "3", "a/4.txt": "4", "r[1].pdf": "5", "r1.pdf": "6"})
    assert found("a/*.pdf") == [("a/1.pdf", b"1")]
    assert [content for _, content in found(os.path.abspath("a/**/*.pdf"))] == [b"1", b"3"]
    assert found("r[1].pdf") == [("r[1].pdf", b"5")]
    assert found("*.docx") == [("*.docx", "no such file, and none matches it as a pattern")]


@posix_only
def test_link_loops_end_and_links_to_elsewhere_are_followed():
    lay_out({"a/real/x.txt": "x", "beside.txt": "no input", "other/y.txt": "y"})
    for link, target in {"a/alias": "real", "a/up": "..", "a/real/self": ".", "a/out": "../other"}.items():
        os.symlink(target, link)
    os.symlink("../a", "other/back")
    os.symlink("knot.pdf", "a/knot.pdf")
    assert found("a") == [
        ("a/knot.pdf", "too many levels of symbolic links"),
        ("a/out/y.txt", b"y"),
        ("a/real/x.txt", b"x"),
    ]
    assert found("a/**/x.txt")[-1] == ("a/real/x.txt", b"x")


@posix_only
def test_a_pipe_is_never_opened():
    os.mkdir("a")
    os.mkfifo("a/pipe")
    assert found("a") == [("a/pipe", None)]
    assert "not a file" in found("a/pipe")[0][1]
    assert "not a file" in audit_path("a/pipe", Options()).message


@pytest.mark.parametrize(("name", "cause"), [("missing.pdf", "no such file"), (".", "folder"), ("big.pdf", "limit")])
def test_audit_path_names_the_cause(name, cause, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 10)
    lay_out({"big.pdf": "x" * 11})
    report = audit_path(Path(name), Options(ocr=False))
    assert (report.file, report.status, report.options.ocr) == (name, "unreadable", False)
    assert cause in report.message


def test_only_what_may_be_a_report_is_read(monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 4000)
    passed_over = {
        "a/photo.jpg": PHOTO,
        "a/.keep": b"",
        "a/results.json": b'{\n  "density": "0.02 mW/cm2"}',
        "a/._report.pdf": b"\x00\x05\x16\x07" + bytes(40),
        "a/~$report.docx": bytes(162),
        "a/talk.pptx": zipped({"[Content_Types].xml": "<Types/>", "ppt/presentation.xml": "<presentation/>"}),
    }
    read = {
        "a/exhibit.jpg": b"%PDF-1.4" + PHOTO[:99],
        "a/empty.pdf": b"",
        "a/old.doc": b"\xd0\xcf\x11\xe0" + bytes(99),
        "a/wide": "Power density".encode("utf-16-le"),
        "a/legacy": "0.1 mW/cm²".encode("cp1252"),
        "a/word.zip": WORD,
    }
    lay_out(passed_over | read | {"a/big.pdf": PHOTO})
    result = dict(found("a"))
    assert "size limit" in result.pop("a/big.pdf")
    assert result == dict.fromkeys(passed_over) | read


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_zip_is_told_by_content_and_nothing_is_written(method):
    long = b"0.5 mW\n" * 9000
    members = {"b.txt": long, "../up.txt": "u", "d/": "", "d/in.zip": zipped({"r.docx": WORD}), "p.jpg": PHOTO}
    lay_out({"in/filing.pdf": zipped(members, method)})
    assert found("in/filing.pdf") == [
        ("in/filing.pdf/../up.txt", b"u"),
        ("in/filing.pdf/b.txt", long),
        ("in/filing.pdf/d/in.zip/r.docx", WORD),
        ("in/filing.pdf/p.jpg", None),
    ]
    assert [path.name for path in Path().rglob("*")] == ["in", "filing.pdf"]


def with_index_field(packed, offset, layout, value):
    """Change the first member's entry in the zip's index."""
    changed = bytearray(packed)
    struct.pack_into(layout, changed, packed.index(b"PK\x01\x02") + offset, value)
    return bytes(changed)


@pytest.mark.parametrize(
    ("field", "cause"), [((8, "<H", 1), "password"), ((10, "<H", 9), "compression"), ((16, "<I", 0), "damaged")]
)
def test_a_bad_member_spoils_only_itself(field, cause):
    lay_out({"f.zip": with_index_field(zipped({"a.txt": "a", "b.txt": "b"}), *field)})
    bad, good = found("f.zip")
    assert cause in bad[1]
    assert good == ("f.zip/b.txt", b"b")


def test_empty_and_cut_containers_are_never_passed_over():
    cut = zipped({"a.txt": "a"})[:-30]
    lay_out({"empty.zip": zipped({}), "a/cut.zip": cut})
    os.mkdir("none")
    assert found("empty.zip", "a") == [("empty.zip", "the zip holds no file"), ("a/cut.zip", cut)]
    assert found("none") == [("none", "the folder holds no file")]


def test_nesting_is_limited():
    packed = zipped({"r.txt": "r"})
    for _ in range(3):
        packed = zipped({"z": packed})
    lay_out({"four.zip": packed, "five.zip": zipped({"z": packed})})
    assert found("four.zip") == [("four.zip/z/z/z/r.txt", b"r")]
    assert found("five.zip") == [("five.zip/z/z/z/z", "zips are nested deeper than the limit of 4")]


def test_a_zip_that_states_a_huge_size_is_refused_unread():
    lay_out({"f.zip": with_index_field(zipped({"a.txt": "a"}), 24, "<I", 4_000_000_000)})
    assert found("f.zip") == [("f.zip", "the zip unpacks to more than its limit of 500 MB")]


def test_inner_zips_share_one_allowance(monkeypatch):
    monkeypatch.setattr(archives, "MAX_FILE_BYTES", 150_000)
    inner = zipped({"r.txt": "r" * 100_000})
    lay_out({"f.zip": zipped({"1.zip": inner, "2.zip": inner})})
    first, second = found("f.zip")
    assert first[1] == b"r" * 100_000
    assert "unpacks to more" in second[1]


@pytest.mark.parametrize(("limit", "value"), [("MAX_MEMBERS", 2), ("MAX_INDEX_BYTES", 100)])
def test_the_number_of_members_is_limited(limit, value, monkeypatch):
    monkeypatch.setattr(archives, limit, value)
    lay_out({"f.zip": zipped(dict.fromkeys("abc", "x"))})
    [(name, problem)] = found("f.zip")
    assert name == "f.zip"
    assert "limit" in problem


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2])
def test_a_member_is_not_expanded_past_its_stated_size(method):
    lay_out({"f.zip": with_index_field(zipped({"a.txt": bytes(20_000_000)}, method), 24, "<I", 100)})
    tracemalloc.start()
    [(name, _)] = found("f.zip")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert name == "f.zip/a.txt"
    assert peak < 8_000_000


def test_a_damaged_zip_always_gives_an_exhibit():
    packed = zipped({"a.txt": "clean " * 50, "in.zip": zipped({"b.txt": "b"})})
    rng = random.Random(5)
    for _ in range(400):
        damaged = bytearray(packed)
        for _ in range(3):
            damaged[rng.randrange(len(damaged))] = rng.randrange(256)
        lay_out({"f.zip": bytes(damaged)})
        assert found("f.zip")

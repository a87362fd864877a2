"""--output never harms an input or a good earlier file."""

import io
import os
import signal
import sys
from pathlib import Path

import pypdfium2
import pytest
from reportlab.pdfgen.canvas import Canvas

from auditor.cli import writers
from tests.batch import fakes
from tests.batch.conftest import lay_out, posix_only, wait_until, zipped


def pdf_that_says(word):
    """The stand-in engine reads the first word, and PDF readers allow for what stands before the header."""
    content = io.BytesIO()
    canvas = Canvas(content)
    canvas.drawString(72, 720, "Power density 0.02")
    canvas.save()
    return word.encode() + b" " + content.getvalue()


@pytest.mark.parametrize(
    ("name", "mark"),
    [
        ("r.json", b'{"schema":1'),
        ("r.CSV", b"\xef\xbb\xbfrow,file"),
        ("r.xlsx", b"PK\x03\x04"),
        ("r.html", b"<html"),
        ("r.md", b"1. "),
        ("r.txt", b"FINDINGS"),
        ("r.pdf", b"%PDF"),
    ],
)
def test_the_ending_picks_the_format(cli, name, mark):
    lay_out({"a.pdf": pdf_that_says("error"), name: "an earlier output"})
    assert cli("a.pdf", "--output", name) == (1, "", "")
    assert mark in Path(name).read_bytes()
    assert sorted(os.listdir()) == ["a.pdf", name]


@posix_only
@pytest.mark.parametrize(
    "arguments",
    [
        ["d/a.pdf", "-o", "./d/a.pdf"],
        ["d/a.pdf", "-o", "soft.pdf"],
        ["soft.pdf", "-o", "d/a.pdf"],
        ["d", "-o", "d/a.pdf"],
        ["d", "-o", "hard.pdf"],
        ["d/*", "-o", "soft.pdf"],
        ["links", "-o", "d/a.pdf"],
        ["d", "--format", "json", "--resume", "-o", "d/a.pdf"],
    ],
)
def test_an_input_is_never_overwritten(cli, arguments):
    lay_out({"d/a.pdf": "clean", "links/other": "clean"})
    os.symlink("d/a.pdf", "soft.pdf")
    os.symlink("../d/a.pdf", "links/a.pdf")
    os.link("d/a.pdf", "hard.pdf")
    ran = cli(*arguments)
    assert (ran.code, len(ran.err.splitlines())) == (2, 1)
    assert {Path(name).read_text() for name in ("d/a.pdf", "soft.pdf", "hard.pdf")} == {"clean"}


@pytest.mark.parametrize("name", ["d/r.json", "d/r.csv"])
def test_a_new_output_in_the_audited_folder_is_not_audited(cli, calls, name):
    lay_out({"d/a": "clean"})
    ran = cli("d/a", "d", "-o", name)
    assert (ran.code, ran.err, calls.names()) == (0, "1 report: 1 clean.\n", ["a"])


@pytest.mark.parametrize("format_name", ["xlsx", "pdf"])
def test_binary_formats_refuse_a_terminal(cli, monkeypatch, format_name):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    ran = cli("a.pdf", "--format", format_name)
    assert (ran.code, ran.out) == (2, "")
    assert "--output" in ran.err


@posix_only
@pytest.mark.parametrize("name", ["r.csv", "r.json"])
def test_a_stopped_run_keeps_the_earlier_file(start, calls, name):
    lay_out({"a": "error", "b": "hang", name: "a good file"})
    process = start("a", "b", "--jobs", "1", "-o", name)
    wait_until(lambda: "b" in calls.names())
    process.send_signal(signal.SIGTERM)
    assert process.wait(60) == 143
    assert Path(name).read_text() == "a good file"
    assert set(os.listdir()) <= {"a", "b", name, "r.json.resume"}


def test_several_annotated_copies_go_into_a_folder(cli):
    members = {"../../a.pdf": pdf_that_says("clean"), "notes.txt": "error"}
    lay_out({"d/a.pdf": pdf_that_says("error"), "d/f.zip": zipped(members), "d/manual.txt": "manual"})
    ran = cli("d", "--format", "pdf", "-o", "marked")
    assert sorted(os.listdir("marked")) == ["a-2.audited.pdf", "a.audited.pdf", "notes.audited.pdf"]
    assert "0.02" in pypdfium2.PdfDocument(Path("marked/a.audited.pdf").read_bytes())[0].get_textpage().get_text_range()
    assert ran.code == 1
    assert "--output FOLDER" in cli("d", "-o", "one.pdf").err
    assert sorted(os.listdir()) == ["d", "marked"]


def test_an_annotated_copy_never_replaces_an_input(cli):
    lay_out({"d/a.pdf": pdf_that_says("error"), "d/a.audited.pdf": "manual"})
    ran = cli("d", "--format", "pdf", "-o", "d")
    assert (ran.code, Path("d/a.audited.pdf").read_text()) == (2, "manual")
    assert "never overwritten" in ran.err


def test_a_pdf_that_crashes_the_renderer_is_shown_without_its_pages(cli, calls, monkeypatch):
    monkeypatch.setattr(writers, "DRAW_FUNCTION", f"{fakes.__name__}:crash")
    lay_out({"a.pdf": pdf_that_says("error")})
    assert (cli("a.pdf", "-o", "r.html").code, "drawing" in calls.names()) == (1, True)
    assert all(part in Path("r.html").read_text() for part in ("limit-band", "The pages are not shown here."))

"""Flags, exit codes, order, streams and the triage table."""

import io
import json
import os
import re
import select
import subprocess
import sys
from pathlib import Path

import pytest

from auditor.cli import SUBCOMMANDS
from auditor.cli.arguments import make_parser
from auditor.version import __version__
from tests.batch.conftest import PROJECT, lay_out, posix_only, zipped


@pytest.mark.parametrize(
    ("words", "flags", "code"),
    [
        (["clean", "partial"], [], 0),
        (["partial"], ["--strict"], 1),
        (["warning", "clean"], [], 1),
        (["manual", "error"], [], 2),
        (["damaged", "clean"], [], 2),
    ],
)
def test_the_exit_code_is_the_highest(cli, words, flags, code):
    lay_out({word: word for word in words})
    assert cli(*words, *flags).code == code


def test_named_files_get_a_line_and_found_ones_without_evaluation_are_counted(cli, calls):
    lay_out({"a.txt": "clean", "copy.txt": "clean", "manual.txt": "manual", "d/manual.txt": "manual 2"})
    lay_out({"d/f.zip": zipped({"again.txt": "clean", "photo.png": b"\x89PNG" + bytes(9), "r.txt": "error"})})
    ran = cli("a.txt", "copy.txt", "--format", "json", "manual.txt", "d")
    assert ran.statuses == [
        ("a.txt", "clean"),
        ("copy.txt", "clean"),
        ("manual.txt", "no-evaluation"),
        ("d/f.zip/again.txt", "clean"),
        ("d/f.zip/r.txt", "findings"),
    ]
    assert calls.names() == ["a.txt", "manual.txt", "manual.txt", "r.txt"]
    assert "2 files skipped" in ran.err


def test_order_does_not_depend_on_jobs(cli, calls):
    lay_out({"d/0": "sleep 0.4"} | {f"d/{number}": f"error {number}" for number in range(1, 10)})
    alone = cli("d", "--format", "json", "--jobs", "1")
    assert len(calls.pids()) == 1
    calls.clear()
    assert cli("d", "--format", "json", "--jobs", "2") == alone
    assert len(calls.pids()) == 2
    assert [name for name, _ in alone.statuses] == [f"d/{number}" for number in range(10)]


def test_triage_is_worst_first_with_totals(cli):
    words = ["clean", "damaged", "error", "manual", "partial", "verdict", "warning"]
    lay_out({f"d/{word}": word for word in words} | {"d/zz[bold]": "error"})
    ran = cli("d")
    table, codes, totals = ran.out[ran.out.index("Triage") :].replace(os.sep, "/").split("\n\n")
    assert [re.split(r"\s{2,}", row) for row in table.splitlines()[2:]] == [
        ["wrong verdict", "1", "-", "-", "-", "d/verdict"],
        ["errors", "1", "-", "-", "-", "d/error"],
        ["errors", "1", "-", "-", "-", "d/zz[bold]"],
        ["warnings", "-", "1", "-", "-", "d/warning"],
        ["partial", "-", "-", "-", "-", "d/partial"],
        ["unreadable", "-", "-", "-", "-", "d/damaged: it is damaged"],
    ]
    assert codes.splitlines()[2].split() == ["limit-band", "2", "2"]
    assert totals.splitlines() == [
        "7 reports: 4 findings, 1 partial, 1 clean, 1 unreadable.",
        "1 file skipped: no exposure evaluation.",
        "1 file identical to another, audited once.",
    ]


def test_a_folder_without_a_report_says_so(cli):
    lay_out({"d/manual.txt": "manual"})
    assert cli("d")[:2] == (0, "No exposure report was found.\n1 file skipped: no exposure evaluation.\n")


def test_a_bad_file_is_one_line(cli):
    assert cli("gone\x1bc.pdf") == (2, "gone\\x1bc.pdf: unreadable: no such file or folder\n", "")


def test_standard_input_and_options_reach_the_engine(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"clean")))
    flags = ["--as-of", "2024-01-25", "--ignore", "placeholder,limit-band", "--no-ocr", "--set", "distance=20cm"]
    [report] = cli("--format", "json", *flags, "-").reports
    assert (report["file"], report["status"]) == ("-", "clean")
    assert list(report["options"].pop("assume")) == ["distance"]
    assert report["options"] == {"as_of": "2024-01-25", "ignore": ["limit-band", "placeholder"], "ocr": False}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--jobs", "0"], "whole number"),
        (["--timeout", "nan"], "seconds"),
        (["--as-of", "1/2/2024"], "2024-01-25"),
        (["--ignore", "limit-bnd"], "did you mean limit-band"),
        (["--set", "colour=red"], "colour"),
        (["--format", "xml"], "json"),
        (["--resume"], "--output"),
        (["--resume", "-o", "r.csv"], "JSON"),
        (["-o", "r.xyz"], "--format"),
        (["-o", "nowhere/r.json"], "folder does not exist"),
        (["-o", ".", "--format", "csv"], "it is a folder"),
        (["--frobnicate"], "--frobnicate"),
    ],
)
def test_a_wrong_command_is_one_line(cli, flags, cause):
    ran = cli("a.pdf", *flags)
    assert (ran.code, ran.out, len(ran.err.splitlines())) == (2, "", 1)
    assert cause in ran.err


def test_help_version_and_the_manual_agree(cli):
    assert cli("--version")[:2] == (0, f"mpe-audit {__version__}\n")
    text = cli("--help").out
    manual = (PROJECT / "docs" / "cli.md").read_text("utf-8")
    for name in SUBCOMMANDS:
        assert f"  {name} " in text
        assert f"mpe-audit {name}" in manual
        assert name in cli(name, "--help").out
    for flag in re.findall(r"--[a-z-]+", make_parser().format_help()):
        assert f"`{flag}" in manual


@pytest.mark.parametrize("format_name", ["console", "json", "csv"])
def test_a_legacy_code_page_is_survived(start, format_name):
    lay_out({"報告.txt": "error"})
    process = start("--format", format_name, "報告.txt", env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    out, err = process.communicate(timeout=60)
    assert (process.returncode, err) == (1, b"")
    if format_name == "json":
        assert json.loads(out.decode("ascii"))["file"] == "報告.txt"
    else:
        assert ("S ≤ 4πR²".encode() if format_name == "csv" else b"limit-band") in out


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
def test_a_name_that_is_not_utf8_gives_valid_json(cli):
    Path(os.fsdecode(b"caf\xe9.txt")).write_text("clean")
    assert cli("--format", "json", ".").statuses == [("./caf\\xe9.txt", "clean")]


@posix_only
@pytest.mark.parametrize("format_name", ["console", "json", "letter"])
def test_a_broken_pipe_is_quiet(start, format_name):
    lay_out({"a": "error"})
    process = start("--format", format_name, "a")
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 141)


@posix_only
def test_a_terminal_gets_a_progress_bar_and_the_output_does_not(start):
    lay_out({"d/a": "clean", "d/f.zip": zipped({"b": "error", "c": "wait go"})})
    screen, terminal = os.openpty()
    process = start("--format", "json", "d", stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    for expected in (b"2/3", b"3 reports"):
        while expected not in shown:
            assert select.select([screen], [], [], 60)[0]
            shown += os.read(screen, 4096)
        Path("go").touch()
    out, _ = process.communicate(timeout=60)
    os.close(screen)
    assert [json.loads(line)["status"] for line in out.splitlines()] == ["clean", "findings", "clean"]


def test_the_first_child_starts_before_anything_heavy_is_imported():
    script = "import sys, auditor.cli.audit; print(*{'pydantic', 'rich', 'pdfplumber', 'pypdfium2'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=PROJECT).split() == []


def test_a_kill_that_falls_into_a_finaliser_still_ends_the_run():
    script = """
import signal, sys, time, auditor.cli, auditor.cli.schema

class Doomed:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)
        time.sleep(0)

def work(arguments):
    Doomed()
    for _ in range(400):
        time.sleep(0.05)
    return 0

auditor.cli.schema.main = work
sys.exit(auditor.cli.main(["schema"]))
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr) == (143, "")

"""From a report's text to each output, through the command."""

import json
import os
import subprocess
import sys

import pytest
from pypdf import PdfReader

from auditor.cli import diff

# 100 mW into 3 dBi is 0.0397 mW/cm² at 20 cm; into 6 dBi it is 0.0792.
REPORT = """RF exposure evaluation, 47 CFR 1.1310

Mode\tFrequency (MHz)\tPower (dBm)\tGain (dBi)\tDistance (cm)\tPower density (mW/cm²)\tLimit (mW/cm²)\tResult
{mode}\t2412\t20\t{gain}\t20\t{density}\t1.0\tPass
"""


def report(path, gain=6, density="0.0397", mode="WLAN"):
    path.write_text(REPORT.format(mode=mode, gain=gain, density=density), encoding="utf-8")
    return str(path)


@pytest.mark.parametrize(
    ("revised", "code", "counts"),
    [
        ({"density": "0.0792"}, 0, "1 fixed, 0 remaining, 0 new. 0 inputs changed."),
        ({"density": "0.0500"}, 1, "0 fixed, 1 remaining, 0 new. 0 inputs changed."),
        ({"gain": 3}, 1, "0 fixed, 1 in doubt, 0 remaining, 0 new. 1 input changed."),
    ],
)
def test_diff_tells_a_correction_from_a_lowered_gain(tmp_path, capsys, revised, code, counts):
    assert diff.main([report(tmp_path / "old.txt"), report(tmp_path / "new.txt", **revised)]) == code
    assert counts in capsys.readouterr().out


def test_diff_as_json_names_the_input_that_eased_a_finding(tmp_path, capsys):
    diff.main([report(tmp_path / "old.txt"), report(tmp_path / "new.txt", gain=3), "--format", "json"])
    (change,) = json.loads(capsys.readouterr().out)["fixed"][0]["eased_by"]
    assert (change["role"], change["old"]["text"], change["new"]["text"]) == ("gain", "6", "3")


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no such file name")
@pytest.mark.parametrize(
    ("output_format", "expected"),
    [
        ("console", "<script>[a](b)\\x1b[2J.txt"),
        ("html", "&lt;script&gt;[a](b)\\x1b[2J.txt"),
        ("letter", "\\<script\\>\\[a\\](b)\\\\x1b\\[2J.txt"),
        ("pdf", "<script>[a](b)\\x1b[2J.txt"),
    ],
)
def test_a_file_name_stays_text(tmp_path, output_format, expected):
    name = "<script>[a](b)\x1b[2J.txt"
    report(tmp_path / name, mode="WLAN [/bold]")
    command = [sys.executable, "-m", "auditor", name, "--format", output_format, "--output", "out"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    out = tmp_path / "out"
    text = PdfReader(out).pages[-1].extract_text() if output_format == "pdf" else out.read_text(encoding="utf-8")
    assert done.returncode == 1
    assert expected in text
    assert "\x1b" not in text + done.stderr.decode()


@pytest.mark.parametrize(("output", "cause"), [("old.txt", "never overwritten"), ("changes.xlsx", "cannot write xlsx")])
def test_diff_refuses_an_output_that_it_must_not_or_cannot_write(tmp_path, capsys, output, cause):
    old, new = report(tmp_path / "old.txt"), report(tmp_path / "new.txt")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert diff.main([old, new, "-o", str(tmp_path / output)]) == 2
    assert cause in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before

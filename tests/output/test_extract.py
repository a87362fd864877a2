"""`mpe-audit extract`."""

import json

import pytest

from auditor.cli import main

REPORT = """RF exposure evaluation, 47 CFR 1.1310

The separation distance is 20 cm.

Mode\tFrequency (MHz)\tPower (dBm)\tGain (dBi)\tZorb\tPower density (mW/cm²)
{mode}\t2412\t20\t3\t7.77\t0.0397
"""


def run(tmp_path, capsys, *flags, mode="WLAN"):
    path = tmp_path / "report.txt"
    path.write_text(REPORT.format(mode=mode), encoding="utf-8")
    assert main(["extract", str(path), *flags]) == 0
    return capsys.readouterr().out


def test_each_figure_has_its_role_and_a_scoped_input_its_origin(tmp_path, capsys):
    shown = " ".join(run(tmp_path, capsys).split())
    assert "6 figures read, 1 without a role" in shown
    assert 'gain 3 dBi input, "gain (dbi)"' in shown
    assert 'NO ROLE 7.77 open, "zorb"' in shown
    assert "from distance 20 cm (stated above, line 3)" in shown


def test_as_json(tmp_path, capsys):
    rows = json.loads(run(tmp_path, capsys, "--format", "json"))["rows"]
    density = rows[-1]["figures"][-1]
    assert (density["role"], density["declared"]["text"], density["declared"]["line"]) == ("density", "0.0397", 6)
    assert {given["role"] for given in density["inputs"]} == {"power", "gain", "distance"}


def test_a_name_stays_text(tmp_path, capsys):
    shown = run(tmp_path, capsys, mode="Radio [/bold] \x1b[31m")
    assert "[/bold]" in shown
    assert "\x1b" not in shown


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "no such file"), (b"", "empty"), (b"A shopping list", "no RF-exposure figures")]
)
def test_bad_input_gets_one_line(tmp_path, capsys, content, cause):
    path = tmp_path / "bad.pdf"
    if content is not None:
        path.write_bytes(content)
    assert main(["extract", str(path)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "bad.pdf" in line
    assert cause in line

"""`mpe-audit show`, on the results of this release and of the first."""

import json
import shutil
from pathlib import Path

import docx
import openpyxl
import pytest

from auditor.batch.saved import saved_reports
from auditor.models import Check, Declared, Input
from auditor.output.jsonl import json_line
from tests.batch.conftest import PROJECT, lay_out
from tests.output.samples import gateway

STORED = PROJECT / "fixtures" / "stored"
LINE = json_line(gateway())


@pytest.mark.parametrize("format_name", ["console", "csv", "letter"])
def test_it_shows_what_the_audit_showed_without_auditing(cli, calls, format_name):
    lay_out({"in/a": "clean", "in/b": "error", "in/c": "partial"})
    direct = cli("in", "--format", format_name)
    cli("in", "-o", "r.json")
    shutil.rmtree("in")
    calls.clear()
    assert cli("show", "r.json", "--format", format_name)[:2] == direct[:2]
    assert (direct.code, calls.names()) == (1, [])


def test_results_of_the_first_release_give_a_workbook_letters_and_a_page(cli):
    shutil.copy(STORED / "schema-1.json", "r.json")
    shutil.copy(STORED / "journal-1.resume", "r.json.resume")
    assert [cli("show", "r.json", "-o", name).code for name in ("r.xlsx", "r.docx", "r.html")] == [2, 2, 2]
    assert openpyxl.load_workbook("r.xlsx")["Triage"].max_row == 1 + 5
    assert len(docx.Document("r.docx").sections) == Path("r.html").read_text().count("<article") == 5
    shown = cli("show", "r.json", "--show-skipped").out
    assert "mpe-audit 0.1.0" in shown
    assert ": no RF-exposure calculation was found in it" in shown.split("Skipped\n")[1].splitlines()[0]


def test_a_sum_that_the_first_release_saved_counts_for_the_highest_ratio(tmp_path):
    term = Input(role="ratio", declared=Declared(text="60", unit="%"), origin="same table")
    total = Check(kind="sum", declared=Declared(text="110", unit="%"), recomputed=110, status="agrees", inputs=(term,))
    (tmp_path / "r.json").write_text(gateway(checks=(total,)).model_dump_json(exclude={"sums", "highest"}), "utf-8")
    (report,) = saved_reports(str(tmp_path / "r.json"), pytest.fail)
    assert report.highest.ratio == 1.1


@pytest.mark.parametrize(
    "content",
    [
        LINE.decode().encode("utf-16"),
        b"\xef\xbb\xbf" + LINE.replace(b"\n", b"\r\n"),
        json.dumps(json.loads(LINE), indent=2),
    ],
    ids=["PowerShell", "Notepad", "indented"],
)
def test_results_that_another_program_saved(cli, content):
    lay_out({"r.json": content, "plain.json": LINE})
    assert cli("show", "r.json") == cli("show", "plain.json")


def test_the_later_of_two_results_holds_and_a_damaged_line_is_named(cli):
    lay_out({"r.json": LINE + json_line(gateway(status="clean", findings=())) + LINE[:90]})
    ran = cli("show", "r.json")
    assert (ran.code, ran.out.count("gateway.pdf"), ran.out.split()[0]) == (2, 1, "CLEAN")
    assert ran.err == "mpe-audit: r.json: line 3 is left out: the result is cut off or damaged\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.4\n\xff\x00", "does not hold the JSON output"),
        (b"[" * 100_000, "does not hold the JSON output"),
        (b"", "no result to show"),
        (LINE.replace(b'"schema":1', b'"schema":2'), "needs a later release"),
        (LINE.replace(b'"status":"findings"', b'"status":"fine"'), "status: "),
        (LINE.replace(b'"transmitter":0', b'"transmitter":7'), "not listed"),
        (b'{"schema": 1, "filing": "2ZZZZ-GW1"}', "mpe-audit filing"),
    ],
    ids=range(7),
)
def test_what_is_no_result_is_refused_and_replaces_nothing(cli, content, cause):
    lay_out({"r.json": content, "r.csv": "earlier"})
    ran = cli("show", "r.json", "-o", "r.csv")
    assert (ran.code, ran.err.count("\n"), Path("r.csv").read_text()) == (2, 1, "earlier")
    assert cause in ran.err


def test_the_results_are_never_overwritten(cli):
    lay_out({"r.json": LINE})
    assert cli("show", "r.json", "-o", "r.json", "--format", "csv").code == 2
    assert Path("r.json").read_bytes() == LINE


def test_without_a_further_path_a_folder_named_show_is_audited(cli):
    lay_out({"show/a": "clean", "r.json": LINE})
    assert json.loads(cli("show", "--format", "json").out)["status"] == "clean"
    assert cli("show", "-o", "new.json").code == cli("show").code == 0
    assert "gateway.pdf" in cli("show", "-v", "r.json").out

"""`mpe-audit worksheet` and --worksheet."""

import shutil

import pytest

from auditor.cli import main
from tests.review.worksheets import FIXTURES, GATEWAY, Worksheet, values_in

HEADINGS = {
    "Calculation": {"transmitter", "distance (cm)", "density (mW/cm²)", "limit (mW/cm²)", "ratio"},
    "Reading": {"page", "label", "printed", "role", "unit", "value"},
    "Queries": {"code", "text", "decision", "reason"},
    "Record": {"name", "value"},
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        capsys.readouterr()
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        return code, capsys.readouterr().err

    return command


@pytest.fixture
def sheet(tmp_path):
    return Worksheet(GATEWAY, tmp_path / "review.xlsx")


def test_the_sheets_and_headings(sheet):
    assert sheet.book.sheetnames == list(HEADINGS)
    for name, headings in HEADINGS.items():
        assert headings <= set(sheet.rows(name)[0])


def test_a_result_is_a_formula_with_its_value_stored_and_a_difference_is_highlighted(sheet):
    row, values = sheet.row("Calculation", transmitter="LoRa"), values_in(sheet.path)[0]
    assert row["limit (mW/cm²)"].data_type == "f"
    assert (values["limit (mW/cm²)"], values["printed limit (mW/cm²)"]) == (pytest.approx(0.61), 1)
    assert [bool(row[f"printed {name} (mW/cm²)"].fill.fill_type) for name in ("limit", "density")] == [True, False]


def test_without_a_name_it_is_written_beside_the_user(run, tmp_path):
    assert run("worksheet", GATEWAY)[0] == 0
    assert [path.name for path in tmp_path.iterdir()] == ["gateway.review.xlsx"]


@pytest.mark.parametrize("command", [["worksheet"], [], ["--worksheet", "review.xlsx"], ["--format", "csv"]])
def test_a_worksheet_is_never_overwritten(run, sheet, command):
    before = sheet.save().read_bytes()
    code, message = run(*command, GATEWAY, "-o", "review.xlsx")
    assert (code, sheet.path.read_bytes()) == (2, before)
    assert "review.xlsx" in message


def test_another_files_worksheet_is_refused(run, sheet):
    code, message = run(FIXTURES / "reports" / "sensor.txt", "--worksheet", sheet.path)
    assert code == 2
    assert all(part in message for part in ("Record!B", "another file", "gateway.pdf"))


def test_a_renamed_report_keeps_its_worksheet(run, sheet):
    assert run(shutil.copy(GATEWAY, "renamed.pdf"), "--worksheet", sheet.path)[0] == 1


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        ([GATEWAY, "--worksheet", "absent.xlsx"], "absent.xlsx: no such file"),
        ([GATEWAY, "--worksheet", GATEWAY], "cannot be opened as an .xlsx workbook"),
        ([GATEWAY, "--worksheet", FIXTURES / "stored" / "format-1.xlsx"], "not a worksheet"),
        ([GATEWAY, GATEWAY, "--worksheet", "review.xlsx"], "one report"),
        ([FIXTURES, "--worksheet", "review.xlsx"], "a folder"),
        (["worksheet", "absent.pdf"], "absent.pdf: no such file"),
        (["worksheet", FIXTURES.parent / "LICENSE"], "no evaluation"),
        (["worksheet", GATEWAY, "-o", "review.csv"], "ends in .xlsx"),
        (["worksheet", GATEWAY, "-o", "absent/review.xlsx"], "cannot write it"),
    ],
)
def test_a_mistake_gets_one_line_and_leaves_no_file(run, tmp_path, arguments, why):
    code, message = run(*arguments)
    assert (code, message.count("\n"), list(tmp_path.iterdir())) == (2, 1, [])
    assert why in message


def test_a_cut_off_worksheet_is_refused(run, sheet):
    sheet.path.write_bytes(sheet.path.read_bytes()[:3000])
    assert run(GATEWAY, "--worksheet", sheet.path)[0] == 2

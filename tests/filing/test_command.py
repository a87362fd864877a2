"""`mpe-audit filing`, and what it writes."""

import io
import json
import shutil

import docx
import pytest

import auditor
from auditor.cli import main
from auditor.filing.outcome import Filing
from auditor.filing.show.as_letter import filing_letter
from auditor.filing.show.as_page import filing_page, pictures_of, shown_files
from auditor.filing.show.on_console import print_filing
from auditor.output.terminal import make_console
from tests.batch.test_stored import STORED, within
from tests.filing import sample
from tests.filing.papers import audited, write

FOLDER = str(sample.FOLDER)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    return lambda *arguments: (main(["filing", *arguments, "-j", "1"]), *capsys.readouterr())


def on_console(filing):
    print_filing(filing, make_console(out := io.StringIO()))
    return " ".join(out.getvalue().split())


def test_the_console_leads_with_the_verdict_and_sets_the_values_side_by_side(run):
    code, out, err = run(FOLDER)
    assert (code, err) == (1, "")
    assert out.startswith("VERDICT CHANGES  2ZZZZ-AP2\nWith the filing's values the exhibit no longer passes")
    rows = [" ".join(line.split()) for line in out.splitlines()]
    assert "power 26.5 dBm, p. 1 28.76 dBm average conducted (sum) differs wifi.pdf, p. 3" in rows
    assert "distance 20 cm, p. 1 20 cm agrees manual.pdf, p. 2" in rows


def test_the_json_is_one_line_of_the_model_that_the_api_returns(run):
    _, out, _ = run(FOLDER, "--format", "json", "--as-of", "2024-06-01", "--no-ocr")
    (line,) = out.splitlines()
    filing = Filing.model_validate_json(line)
    assert (filing.reports[0].options.as_of.year, filing.options.ocr) == (2024, False)
    assert filing.findings == auditor.audit_filing(FOLDER).findings


def test_the_schema_describes_every_key(capsys):
    assert main(["schema", "filing"]) == 0
    stored = json.loads((STORED / "filing-1.json").read_bytes())
    assert set(stored) <= set(json.loads(capsys.readouterr().out)["properties"])


def test_a_stored_filing_still_opens_whole():
    line = (STORED / "filing-1.json").read_bytes()
    assert json.loads(line)["schema"] == 1
    assert within(json.loads(line), Filing.model_validate_json(line).model_dump(mode="json"))


def test_the_page_shows_both_places_as_crops(run, tmp_path):
    assert run(FOLDER, "-o", "filing.html")[:2] == (1, "")
    mismatch = (tmp_path / "filing.html").read_text().partition('class="finding pair')[2].partition("</section>")[0]
    assert (mismatch.count("data:image/png"), mismatch.count('<rect class="figure"')) == (2, 3)


def test_the_letter_covers_the_whole_filing_in_word(run, tmp_path):
    ours = sample.exhibit()
    ours[3][2][5] = "0.0099"
    folder = write(tmp_path / "in", {"exhibit": ours, "manual": sample.manual("10 cm")})
    (folder / "grant.pdf").write_bytes(b"%PDF-1.4 cut")
    code, _, err = run("in", "-o", "letter.docx", "--reviewer", "Review desk")
    text = "\n".join(paragraph.text for paragraph in docx.Document(tmp_path / "letter.docx").paragraphs)
    assert (code, "grant.pdf: unreadable" in err) == (1, True)
    wanted = ("the 3 queries", "10 cm (manual.txt, page 2)", "no longer passes", "0.0099", "grant.pdf", "Review desk")
    assert [words for words in wanted if words not in text] == []


def test_exit_codes(run, tmp_path):
    write(tmp_path / "lone", {"exhibit": sample.exhibit()})
    write(tmp_path / "none", {"manual": sample.manual()})
    assert run("lone", "--strict")[0] == 1
    assert run(FOLDER, "--ignore", "power-below-measured")[0] == 0
    for path, words in (("none", "holds no RF-exposure exhibit"), ("absent", "o such file or folder")):
        code, out, _ = run(path)
        assert (code, words in out) == (2, True)


def test_a_file_that_takes_too_long_is_named(run):
    code, out, _ = run(f"{FOLDER}/exposure.pdf", "--timeout", "0.001", "--format", "json")
    assert (code, "timed out" in json.loads(out)["documents"][0]["problem"]) == (2, True)


def test_a_document_is_never_overwritten(run, tmp_path):
    document = write(tmp_path / "in", {"exhibit": sample.exhibit()}, "docx") / "exhibit.docx"
    before = document.read_bytes()
    code, _, err = run("in", "-o", "in/exhibit.docx")
    assert (code, "never overwritten" in err, document.read_bytes()) == (2, True, before)
    assert run("in", "-o", "out.csv")[0] == 2


def test_with_no_further_path_a_folder_named_filing_is_audited_as_reports(run, tmp_path, capsys):
    (tmp_path / "filing").mkdir()
    shutil.copy(sample.FOLDER / "exposure.pdf", tmp_path / "filing")
    assert main(["filing", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["status"] == "clean"


def test_a_document_s_text_stays_text(tmp_path):
    sentence = "Keep a distance of 10 cm between the radiator and your body <script>x</script> [red]\x1b[2J now."
    filing = audited(tmp_path, {"[bold]a&b": sample.exhibit(), "manual": ["# User Manual", sentence]})
    page = filing_page(filing, {file: pictures_of(None, file, filing) for file in shown_files(filing)})
    assert ("<script>" in page, "&lt;script&gt;" in page, "a&amp;b" in page) == (False, True, True)
    assert ("[bold]a&b.txt" in on_console(filing), "\x1b" in on_console(filing) + page) == (True, False)


def test_long_names_give_way_to_numbers_in_the_table(tmp_path):
    shown = on_console(audited(tmp_path, {"exhibit": sample.exhibit(), "m" * 70: sample.manual()}))
    assert ("agrees [2], p. 2" in shown, "[2] manual mmm" in shown) == (True, True)


def test_the_letter_asks_for_a_missing_exhibit(tmp_path):
    letter = filing_letter(audited(tmp_path, {"manual": sample.manual()}))
    assert [query.title for query in letter.queries] == ["The evaluation is missing"]

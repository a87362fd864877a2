"""`auditor.audit` and the reviewer's assumptions."""

import hashlib

import pytest

import auditor
from tests.auditing.reports import FCC, alarms, assert_clean, audited, with_status

NO_DISTANCE = "Frequency: 915 MHz\nEIRP: 100 mW\nPower density: 0.0199 mW/cm2\nLimit: 1.0 mW/cm2\n"


@pytest.fixture
def path(tmp_path):
    file = tmp_path / "report.txt"
    file.write_text(f"{FCC}\n\n{NO_DISTANCE}", encoding="utf-8")
    return file


def test_the_result_names_the_file_that_it_is_about(path):
    report = auditor.audit(path)
    assert (report.file, report.version) == (str(path), auditor.__version__)
    assert report.sha256 == hashlib.sha256(path.read_bytes()).hexdigest()


def test_the_result_survives_json(path):
    report = auditor.audit(path)
    assert type(report).model_validate_json(report.model_dump_json()) == report


def test_an_ignored_code_no_longer_sets_the_status(path):
    assert auditor.audit(path).status == "findings"
    assert auditor.audit(path, ignore=["limit-band", "distance-missing"]).status == "partial"


def test_a_missing_file_is_unreadable(tmp_path):
    assert auditor.audit(tmp_path / "absent.pdf").status == "unreadable"


def test_a_text_about_something_else_holds_no_evaluation():
    assert audited("Minutes of the meeting", "We spent 20 minutes on 3 items.").status == "no-evaluation"


@pytest.mark.parametrize(
    "arguments",
    [
        {"ignore": ["no-such-code"]},
        {"assume": {"distance": "20"}},
        {"assume": {"duty": "150%"}},
        {"assume": {"x": "1"}},
    ],
)
def test_bad_arguments_are_refused(path, arguments):
    with pytest.raises(ValueError, match=r"unknown|needs a number|out of range|cannot set"):
        auditor.audit(path, **arguments)


def test_an_assumption_fills_a_gap_and_is_marked(path):
    assert "density 0.0199" in with_status(auditor.audit(path), "unchecked")
    report = auditor.audit(path, assume={"distance": "20cm"})
    (density,) = (check for check in report.checks if check.kind == "density")
    assert density.status == "agrees"
    assert [(i.role, i.assumed) for i in density.inputs] == [("eirp", False), ("distance", True)]


def test_an_assumption_never_replaces_a_printed_value():
    report = audited(
        FCC, "Frequency: 2450 MHz\nEIRP: 100 mW\nDistance: 20 cm\nS: 0.0199 mW/cm2", assume={"distance": "40cm"}
    )
    assert_clean(report, "density 0.0199")
    assert "not used" in report.assumptions[0]


def test_an_assumed_tier_chooses_the_limit():
    body = "Frequency: 2437 MHz\nEIRP: 100 mW\nDistance: 20 cm\nPower density: 0.0199 mW/cm2\nLimit: 5.0 mW/cm2"
    assert alarms(audited(FCC, body)) == [("limit-tier", "5.0")]
    assert_clean(audited(FCC, body, assume={"tier": "occupational"}), "limit 5.0")

"""The sample reports give what fixtures/expected.toml says."""

import tomllib
from pathlib import Path

import pytest

import auditor
from tests.auditing.reports import alarms, with_status

FIXTURES = Path(__file__).parents[2] / "fixtures"
EXPECTED = tomllib.loads((FIXTURES / "expected.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", sorted((FIXTURES / "reports").iterdir()), ids=lambda path: path.name)
def test_a_sample_gives_its_findings_and_is_read_whole(path):
    report, expected = auditor.audit(path), EXPECTED[path.name]
    assert report.status == expected["status"]
    assert alarms(report) == [tuple(finding) for finding in expected["findings"]]
    assert (report.unread, with_status(report, "unchecked")) == ((), set())
    # The audit builds its models without validation.
    assert type(report).model_validate_json(report.model_dump_json()) == report

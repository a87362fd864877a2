from dataclasses import astuple
from typing import get_args

import pytest

from auditor.cli.explain import main
from auditor.codes import CODES
from auditor.engine.rules import EXEMPTIONS, LIMITS
from auditor.models import Cause, FilingCause, Severity
from tests.rules import codes_page


def test_every_entry_is_complete_and_every_cause_has_a_code():
    assert all(all(astuple(entry)) and entry.severity in get_args(Severity) for entry in CODES.values())
    assert {entry.cause for entry in CODES.values()} == {*get_args(Cause), *get_args(FilingCause)}


def test_the_page_of_codes_is_current():
    assert codes_page.PAGE.read_text(encoding="utf-8") == codes_page.render(), "run python -m tests.rules.codes_page"


def test_the_page_of_rules_lists_every_rule_with_its_dates():
    lines = codes_page.PAGE.with_name("rules.md").read_text(encoding="utf-8").splitlines()
    for rule in (*LIMITS.values(), *EXEMPTIONS.values()):
        row = next(line for line in lines if line.startswith(f"| `{rule.id}` |"))
        assert all(f"{day:%Y-%m}" in row for day in (rule.since, rule.until) if day), rule.id


def test_explain(capsys):
    assert main(["Limit-Band"]) == 0
    output = " ".join(capsys.readouterr().out.split())
    entry = CODES["limit-band"]
    assert all(text in output for text in (entry.title, entry.meaning, entry.clause, entry.example, entry.fix))


def test_explain_alone_lists_the_codes(capsys):
    assert main([]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()[1:]] == list(CODES)


def test_an_unknown_code_gets_a_hint(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["limit-bnad"])
    assert "did you mean limit-band?" in capsys.readouterr().err

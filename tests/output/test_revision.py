import json

import pytest

from auditor.cli import diff, schema
from auditor.models import Finding, Report, Verdict
from auditor.output.changes import print_revision
from auditor.revision import Revision, compare
from tests.output.samples import SHA256, changed, gateway, hostile, shown

WRONG_VERDICT = Finding(code="verdict-wrong", cause="verdict", severity="error", message="It is over the limit.")


def corrected(**inputs):
    """The sample without its finding, and with some inputs printed otherwise."""

    def revised(given):
        text, unit = inputs.get(given.role, (given.declared.text, given.declared.unit))
        return changed(given, declared=changed(given.declared, text=text, unit=unit))

    report = gateway(status="clean", findings=())
    checks = (changed(check, status="agrees", inputs=tuple(map(revised, check.inputs))) for check in report.checks)
    transmitter = changed(report.transmitters[0], inputs=tuple(map(revised, report.transmitters[0].inputs)))
    return changed(report, transmitters=(transmitter,), checks=tuple(checks))


def test_a_corrected_figure_is_fixed():
    revision = compare(gateway(), corrected())
    assert (revision.status, revision.inputs_changed) == ("resolved", ())
    assert [(fix.finding.code, fix.doubtful) for fix in revision.fixed] == [("limit-band", False)]


def test_a_finding_remains_when_its_row_is_renamed_and_moved():
    old, new = gateway(), gateway(name="Radio 1")
    other = changed(new.transmitters[0], name="Wi-Fi", frequency_mhz=2412, inputs=())
    finding = changed(new.findings[0], transmitter=1, message="Reworded.")
    checks = tuple(changed(check, transmitter=1) for check in new.checks)
    revision = compare(old, changed(new, transmitters=(other, *new.transmitters), findings=(finding,), checks=checks))
    assert (revision.remaining, revision.fixed, revision.new) == ((finding,), (), ())
    assert (revision.status, revision.transmitters_added, revision.inputs_changed) == ("open", ("Wi-Fi",), ())


def test_a_figure_that_is_wrong_in_another_way_remains():
    finding = changed(gateway().findings[0], code="limit-tier")
    assert compare(gateway(), gateway(findings=(finding,))).remaining == (finding,)


def test_a_new_finding_keeps_it_open():
    revision = compare(corrected(), gateway())
    assert (revision.status, revision.new) == ("open", gateway().findings)


def test_an_error_that_went_with_a_lower_gain_is_called_out():
    revision = compare(gateway(findings=(WRONG_VERDICT,)), corrected(gain=("-1.0", "dBi")))
    assert revision.status == "open"
    text = " ".join(shown(revision, printer=print_revision).split())
    assert "0 fixed, 1 in doubt" in text
    assert "It is over the limit. It went as the inputs changed: gain 2.0 dBi → -1.0 dBi." in text
    assert text.count(SHA256) == 2


def test_a_lower_gain_is_shown_but_does_not_explain_a_corrected_limit():
    revision = compare(gateway(), corrected(gain=("0", "dBi")))
    assert (revision.status, revision.fixed[0].doubtful, len(revision.inputs_changed)) == ("open", False, 1)


@pytest.mark.parametrize(
    ("role", "printed", "effects"),
    [
        ("power", ("100", "mW"), []),
        ("power", ("0.1", "W"), []),
        ("power", ("20.00", "dBm"), []),
        ("power", ("50", "mW"), ["lower"]),
        ("power", ("20.01", "dBm"), ["higher"]),
        ("gain", ("1.58", "numeric"), []),
        ("gain", ("2.0", "dBd"), ["higher"]),
        ("distance", ("0,2", "m"), []),
        ("distance", ("25", "cm"), ["lower"]),
        ("distance", ("50", "mm"), ["higher"]),
        ("frequency", ("0.915", "GHz"), []),
    ],
)
def test_inputs_are_compared_by_their_worth(role, printed, effects):
    assert [change.exposure for change in compare(corrected(), corrected(**{role: printed})).inputs_changed] == effects


def test_the_far_end_of_a_range_counts():
    old, new = corrected(frequency=("902-928", "MHz")), corrected(frequency=("902-915", "MHz"))
    assert [change.role for change in compare(old, new).inputs_changed] == ["frequency"]


@pytest.mark.parametrize(
    ("old", "changes", "why"),
    [
        (gateway(), {"transmitters": (), "checks": ()}, "transmitter is not in"),
        (gateway(), {"checks": gateway().checks[:1]}, "gone, or was not read"),
        (gateway(), {"checks": (changed(gateway().checks[1], status="unchecked"),)}, "could not be checked"),
        (gateway(findings=(WRONG_VERDICT,)), {"verdict": Verdict()}, "verdict could not"),
    ],
)
def test_what_is_no_longer_checked_is_not_called_fixed(old, changes, why):
    revision = compare(old, changed(corrected(), **changes))
    assert revision.status == "open"
    assert why in revision.fixed[0].unverified


def test_an_unreadable_revision_fixes_nothing():
    revision = compare(gateway(), Report(file="b.pdf", status="unreadable", message="it is locked"))
    assert (revision.status, revision.fixed) == ("not-compared", ())
    assert shown(revision, printer=print_revision) == "b.pdf: unreadable: it is locked\n"


def test_markup_and_escapes_stay_text():
    text = shown(compare(hostile(), corrected(gain=("0", "dBi"))), "cp1252", print_revision)
    assert "<script>alert(1)</script> [/bold] \\x1b[2J" in text
    assert "\x1b" not in text


def test_the_command_reports_missing_files_as_json_too(tmp_path, capsys):
    assert diff.main([str(tmp_path / "a.pdf"), str(tmp_path / "b.pdf"), "--format", "json"]) == 2
    revision = Revision.model_validate_json(capsys.readouterr().out)
    assert (revision.schema_version, revision.new_report.message) == (1, "no such file or folder")


@pytest.mark.parametrize(("argv", "value"), [([], gateway()), (["diff"], compare(gateway(), corrected()))])
def test_the_schema_names_every_key_that_is_printed(argv, value, capsys):
    assert schema.main(argv) == 0
    assert set(json.loads(capsys.readouterr().out)["properties"]) == set(value.model_dump())

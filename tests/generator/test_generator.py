"""The generator is the oracle for other tests, so it is checked on its own."""

import datetime

import pytest

from auditor.models import Check, Declared, Finding, Report
from tests.generator import rules
from tests.generator.case import generate, seed_with
from tests.generator.evaluation import METHODS, Evaluation, Transmitter
from tests.generator.judge import shortfalls
from tests.generator.sheet import KINDS, Rounding, Sheet, Slip
from tests.generator.slips import CODES
from tests.generator.style import FORMS, STRUCTURES


@pytest.mark.parametrize(
    ("method", "mhz", "cm", "expected"),
    [
        ("fcc", 915, 20, 0.61),
        ("fcc", 2402, 20, 1),
        ("ised", 2450, 20, 0.54236),
        ("eu", 868, 20, 40.510),
        ("pth", 2480, 0.5, 2.7172),
        ("pth", 915, 30, 1866.6),
        ("erp", 915, 20, 468.48),
        ("erp", 2402, 20, 768),
        ("ised-eirp", 902, 25, 1370.4),
    ],
)
def test_limits_match_the_rules(method, mhz, cm, expected):
    assert rules.limit(method, mhz, cm) == pytest.approx(expected, rel=1e-4)


# 20 dBm + 1 dB - 1.5 dB + 3 dBi at 25% is 44.457 mW, which is spread over 5026.5 cm² at 20 cm.
@pytest.mark.parametrize(
    ("code", "factor"),
    [
        (None, 1),
        ("unit-density", 10),
        ("gain-as-numeric", 3 / 1.9953),
        ("dbm-as-mw", 21 / 125.89),
        ("erp-for-eirp", 1 / 1.6406),
        ("distance-not-squared", 20),
        ("tune-up-omitted", 1 / 1.2589),
        ("duty-twice", 0.25),
    ],
)
def test_a_slip_is_carried_into_the_ratio(code, factor):
    radio = Transmitter("LoRa", (902, 928), 915, dbm=20, tolerance_db=1, loss_db=1.5, duty=0.25, dbi=3)
    units = {"duty": "%", "density": "mW/cm²", "ratio": "%"}
    evaluation = Evaluation("fcc", (radio,), 20, datetime.date(2024, 5, 1), 6, units, adds_decibels=False, summed=False)
    [row] = Sheet(evaluation, Rounding(6, carried=False)).rows(code and Slip(code, (0,)))
    assert row.figures["ratio"].value == pytest.approx(100 * factor * 44.457 / 5026.5 / 0.61, rel=1e-3)


def test_seeds_reach_every_method_layout_and_slip():
    cases = [generate(seed) for seed in range(96)]
    assert {case.evaluation.method for case in cases} == set(METHODS)
    assert {case.style.form for case in cases} == set(FORMS)
    assert {case.style.structure for case in cases} == set(STRUCTURES)
    assert {case.slip.code for case in cases if case.slip} == set(CODES)


def test_every_figure_is_printed_and_a_seed_repeats(tmp_path):
    for seed in range(60):
        case = generate(seed)
        assert case == generate(seed)
        if case.style.form in ("tab", "pipe", "spaces"):
            text = case.write(tmp_path).read_text("utf-8").replace(",", ".")
            assert all(figure.text.partition("E")[0] in text for figure in case.figures), seed


def test_the_judge_accepts_only_the_whole_answer():
    case = generate(seed_with("limit-tier", 0))
    checks = [Check(kind=KINDS[f.key], declared=Declared(text=f.text), status="agrees") for f in case.figures]
    found = Finding(
        code="limit-tier", cause="limit", severity="error", message="", declared=Declared(text=case.spoiled[0].text)
    )
    misnamed = found.model_copy(update={"code": "limit-band"})

    def judged(checks=checks, findings=(found,), status="findings"):
        return shortfalls(case, Report(file="report", status=status, checks=checks, findings=findings))

    assert judged() == []
    assert judged(checks=[])[0].startswith("not recomputed")
    assert judged(findings=[])[0].startswith("missed limit-tier")
    assert judged(findings=[found, misnamed])[0].startswith("raised limit-band")
    assert judged(status="partial") == ["status partial"]

"""What must hold however a report is laid out, and whatever is taken away from it."""

import random
import re
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

from auditor.extraction import extraction_of
from auditor.models import Options
from auditor.pipeline import audit_bytes
from extractors.readers import read
from tests.generator.blocks import Heading, Paragraph, Table
from tests.generator.case import generate
from tests.generator.files import render
from tests.generator.style import Style

SEEDS = st.sampled_from(range(150))
FORMS = st.sampled_from(("pipe", "tab", "spaces"))
# A smaller seed is no simpler report, so nothing is gained by shrinking.
quickly = settings(derandomize=True, deadline=None, max_examples=15, phases=[Phase.generate])

EQUIPMENT = Table(
    [
        ["Instrument", "Serial no.", "Range (GHz)", "Calibration due"],
        ["Power meter", "10442", "0.1-18", "2031-04-02"],
        ["Spectrum analyser", "20517", "26.5", "2031-06-11"],
    ],
    header_rows=1,
)
UNCERTAINTIES = Table(
    [["Quantity", "Uncertainty (dB)"], ["Conducted power", "0.68"], ["Antenna gain", "1.20"]], header_rows=1
)
WORDS = ("density", "limit", "gain", "power", "distance", "frequency", "eirp", "ratio", "threshold", "result")


def file_of(case, blocks=None):
    return render(random.Random(case.seed), blocks or case.blocks, case.style.form)[1]


def audited(data):
    return audit_bytes(data, "report", Options())


def alarms(report):
    return {(f.code, f.declared and f.declared.text) for f in report.findings if f.severity != "note"}


def with_table(case, change):
    """The blocks, with the table of results replaced by those that `change` makes of it."""
    at = next(index for index, block in enumerate(case.blocks) if isinstance(block, Table))
    return [*case.blocks[:at], *change(case.blocks[at]), *case.blocks[at + 1 :]]


def assert_same_result(case, data):
    before, after = audited(file_of(case)), audited(data)
    assert (after.status, alarms(after)) == (before.status, alarms(before)), case.describe()


@quickly
@given(seed=SEEDS)
def test_every_number_is_in_the_ledger_once(seed):
    data = file_of(generate(seed))
    texts = (text.text for text in read(data, ocr=False).texts())
    printed = Counter(re.findall(r"\d+[.,]\d+", "\n".join(texts)))
    ledger = extraction_of(data, "report", Options()).numbers
    assert Counter(found for number in ledger for found in re.findall(r"\d+[.,]\d+", number.declared.text)) == printed


@quickly
@given(
    seed=SEEDS, form=FORMS, structure=st.sampled_from(("rows", "transposed", "list", "worked")), depth=st.integers(1, 8)
)
def test_indenting_changes_nothing(seed, form, structure, depth):
    case = generate(seed, style=Style(form=form, structure=structure))
    assert_same_result(case, re.sub(rb"(?m)^(?=.)", b" " * depth, file_of(case)))


@quickly
@given(seed=SEEDS, form=FORMS, rng=st.randoms(use_true_random=False))
def test_the_order_of_the_columns_changes_nothing(seed, form, rng):
    def shuffled(table):
        # A quantity that is printed in two units has them side by side.
        groups = {}
        for index, heading in list(enumerate(table.rows[0]))[1:]:
            groups.setdefault(re.split(r" ?[(\[][^(\[]*$", heading)[0], []).append(index)
        order = [0, *(index for group in rng.sample(list(groups.values()), len(groups)) for index in group)]
        return [replace(table, rows=[[row[index] for index in order] for row in table.rows])]

    case = generate(seed, style=Style(form=form))
    assert_same_result(case, file_of(case, with_table(case, shuffled)))


@quickly
@given(seed=SEEDS, form=FORMS, name=st.sampled_from(("{} (W)", "{} low power", "{} Ant. 2", "{} Cat M1", "Module: {}")))
def test_the_names_of_the_rows_change_nothing(seed, form, name):
    def renamed(table):
        return [replace(table, rows=[table.rows[0], *([name.format(row[0]), *row[1:]] for row in table.rows[1:])])]

    case = generate(seed, style=Style(form=form))
    assume(not case.evaluation.summed or "Cat" not in name)  # That would make one radio of them all.
    assert_same_result(case, file_of(case, with_table(case, renamed)))


@quickly
@given(seed=SEEDS, form=FORMS, repeats_header=st.booleans())
def test_splitting_the_table_changes_nothing(seed, form, repeats_header):
    def split(table):
        header, first, *rest = table.rows
        return [Table([header, first], 1), Table([header] * repeats_header + rest, int(repeats_header))]

    case = generate(seed, style=Style(form=form))
    assume(len(case.evaluation.transmitters) > 1)
    assert_same_result(case, file_of(case, with_table(case, split)))


@quickly
@given(seed=SEEDS, form=FORMS, other=st.sampled_from((EQUIPMENT, UNCERTAINTIES)), first=st.booleans())
def test_an_unrelated_table_changes_nothing(seed, form, other, first):
    case = generate(seed, style=Style(form=form))
    at = next(index for index, block in enumerate(case.blocks) if index and isinstance(block, Heading))
    added = [Heading("Annex"), Paragraph("For the record:"), other]
    blocks = [*case.blocks[:at], *added, *case.blocks[at:]] if first else [*case.blocks, *added]
    assert_same_result(case, file_of(case, blocks))


def without_a_word(table, rng):
    word = rng.choice([word for word in WORDS if word in " ".join(table.rows[0]).lower()] or WORDS)
    return [replace(table, rows=[[re.sub(word, "qzx", cell, flags=re.I) for cell in table.rows[0]], *table.rows[1:]])]


def without_a_unit(table, rng):
    unit = rng.choice(re.findall(r"[(\[][^(\[]+[)\]]", "".join(table.rows[0])))
    return [replace(table, rows=[[cell.replace(unit, "").strip() for cell in table.rows[0]], *table.rows[1:]])]


def without_the_header(table, rng):
    return [Table(table.rows[1:], 0)]


@pytest.mark.parametrize("harm", [without_a_word, without_a_unit, without_the_header])
@quickly
@given(seed=SEEDS, form=FORMS, rng=st.randoms(use_true_random=False))
def test_damage_gives_no_false_alarm_and_hides_no_error(harm, seed, form, rng):
    case = generate(seed, style=Style(form=form))
    report = audited(file_of(case, with_table(case, lambda table: harm(table, rng))))
    if case.slip:
        assert report.status in ("partial", "findings"), case.describe()
    else:
        false = [f.message for f in report.findings if f.severity != "note" and f.cause != "incomplete"]
        assert (false, report.status == "no-evaluation") == ([], False), case.describe()

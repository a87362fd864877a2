"""What real LibreOffice makes of the formulas, and what is left of a worksheet that it has saved."""

import math
from itertools import product
from typing import get_args

import openpyxl
import pytest
from openpyxl.formula.translate import Translator

import auditor
from auditor.engine import relations
from auditor.engine.rules import EXEMPTIONS, LIMITS, Quantity
from auditor.models import Options
from auditor.pipeline import worked
from auditor.review.formulas import Formula, written
from auditor.review.rule_formulas import whole_rule
from auditor.review.sheet_rows import shown
from auditor.review.write import calculation_rows
from extractors.propose import propose
from extractors.readers import read
from tests.generator.case import generate
from tests.review.office import needs_office, saved_by_office
from tests.review.worksheets import FIXTURES, GATEWAY, NO_DISTANCE, Worksheet, values_in, written_report

pytestmark = needs_office

REPORTS = sorted((FIXTURES / "reports").iterdir())
SEEDS = range(4)
NAMES = [*(path.name.replace(".", "-") for path in REPORTS), *(f"seed-{seed}" for seed in SEEDS)]
CHANGES = {"distance": lambda cm: cm * 1.7, "power": lambda power: power + 2, "gain": lambda gain: gain + 1.5}
FREQUENCIES = (0.2, 1.34, 13.56, 30, 48, 150, 300, 433.92, 1500, 2450, 5800, 6000, 24_000)
NO_FREQUENCY = """
    | Radio | EIRP (dBm) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²) |
    |---|---|---|---|---|
    | LoRa | 30.0 | 20 | 0.1989 | 0.610 |
    | LTE | 26.0 | 20 | 0.0792 | 1.000 |
"""


def relation_cases():
    named = {name: found for name, found in vars(relations).items() if isinstance(found, relations.Relation)}
    for name, relation in (named | relations.WRITTEN).items():
        count = next(n for n in (3, 2, 1) if _takes(relation.function, n))
        for arguments in ((41.6, 0.37, 2437.0), (2.5, 23.0, 915.0)):
            cells = [Formula(f"{letter}1") for letter in "BCD"[:count]]
            yield name, written(relation.function, *cells), arguments, relation.function(*arguments[:count])


def _takes(function, count):
    try:
        function(*[2.0] * count)
    except TypeError:
        return False
    return True


def limit_cases():
    for table, quantity in product(LIMITS.values(), get_args(Quantity)):
        for tier in table.tiers:
            bands = table.bands(tier, quantity)
            points = {f for band in bands for f in (band.low, band.low * 1.01) if table.at(f, tier, quantity) and f}
            limits = {f: table.at(f, tier, quantity)[0].value(f) for f in sorted(points)}
            for f, limit in limits.items():
                yield table.id, whole_rule(table.id, tier, [f], limit).write(Formula("B1")), (f,), limit


def threshold_cases():
    """Each formula is written for one place, and tried there and at another distance."""
    for rule, f in product(EXEMPTIONS.values(), FREQUENCIES):
        used = [index for index, needs in enumerate((rule.needs_frequency, rule.needs_distance)) if needs]
        for first in rule.thresholds(f, 1.2)[:1]:
            function = whole_rule(rule.id, "general", [(f, 1.2)[index] for index in used], first.value)
            formula = function.write(*(Formula(("B1", "C1")[index]) for index in used))
            for distance in (0.3, 1.2, 4.5, 25) if rule.needs_distance else (1.2,):
                yield rule.id, formula, (f, distance), rule.thresholds(f, distance)[0].value


CASES = {"relations": relation_cases, "limits": limit_cases, "thresholds": threshold_cases}


def workbook_of(cases, path):
    book = openpyxl.Workbook()
    for number, (name, formula, arguments, expected) in enumerate(cases, 1):
        moved = Translator(f"={formula.text}", "E1").translate_formula(f"E{number}")
        book.active.append([f"'{name}'", *(*arguments, None, None)[:3], moved, expected])
    book.save(path)
    return path


def changed_inputs(rows):
    inputs = (cell for row in rows for cell in row.cells.values() if cell.node is None and not cell.missing)
    return {cell: CHANGES[cell.column.name](cell.number) for cell in inputs if cell.column.name in CHANGES}


def turn_upside_down(sheet):
    """As a spreadsheet sorts: a formula's references to its own row go along."""
    rows = [[(cell.coordinate, cell.value) for cell in row] for row in sheet.iter_rows(min_row=2)]
    for cells, moved in zip(sheet.iter_rows(min_row=2), reversed(rows), strict=True):
        for cell, (origin, value) in zip(cells, moved, strict=True):
            is_formula = isinstance(value, str) and value.startswith("=")
            cell.value = Translator(value, origin).translate_formula(cell.coordinate) if is_formula else value


class Office:
    """Every file of these tests, as it was written and as LibreOffice saved it."""

    def __init__(self, folder):
        self._folder, self._paths = folder, []
        self.sheets, self.rows = {}, {}
        generated = []
        for seed in SEEDS:
            (folder / str(seed)).mkdir()
            generated.append(generate(seed).write(folder / str(seed)))
        for name, report in zip(NAMES, [*REPORTS, *generated], strict=True):
            self._add_report(name, report)
        self._add_edits()
        self._paths += (workbook_of(cases(), folder / f"{name}.xlsx") for name, cases in CASES.items())
        self.saved = saved_by_office(self._paths, folder / "saved")

    def _keep(self, sheet, name):
        self._paths.append(sheet.save(self._folder / f"{name}.xlsx"))

    def _new(self, name, report):
        self.sheets[name] = Worksheet(report, self._folder / f"{name}-written.xlsx")
        return self.sheets[name]

    def _add_report(self, name, report):
        sheet = self._new(name, report)
        self._keep(sheet, name)
        document = read(report.read_bytes())
        rows = self.rows[name] = calculation_rows(worked(document, propose(document), Options()).recomputation)
        cells = sheet.rows("Calculation")
        for cell, number in changed_inputs(rows).items():
            cells[rows.index(cell.row)][cell.column.heading].value = number
        self._keep(sheet, f"{name}-changed")

    def _add_edits(self):
        sheet = self._new("near", GATEWAY)
        sheet.edit("Calculation", {"distance (cm)": 10}, transmitter="LoRa")
        sheet.edit("Calculation", {"frequency (MHz)": 433.92}, transmitter="Wi-Fi")
        self._keep(sheet, "near")
        sheet = self._new("sorted", GATEWAY)
        for name in sheet.book.sheetnames:
            turn_upside_down(sheet.book[name])
        self._keep(sheet, "sorted")
        sheet = self._new("filled", written_report(self._folder, NO_DISTANCE))
        sheet.edit("Calculation", {"distance (cm)": "=2*10"}, transmitter="LoRa")
        self._keep(sheet, "filled")
        sheet = self._new("unplaced", written_report(self._folder, NO_FREQUENCY, name="unplaced.md"))
        sheet.edit("Calculation", {"distance (cm)": 5}, transmitter="LoRa")
        sheet.edit("Calculation", {"frequency (MHz)": 699}, transmitter="LTE")
        self._keep(sheet, "unplaced")


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    return Office(tmp_path_factory.mktemp("office"))


def about(value):
    return pytest.approx(value, rel=1e-9, abs=1e-12) if isinstance(value, float) else value


def density(dbm, cm):
    return 10 ** (dbm / 10) / (4 * math.pi * cm**2)


@pytest.mark.parametrize("kind", CASES)
def test_every_relation_and_rule_gives_the_engines_value(office, kind):
    rows = list(openpyxl.load_workbook(office.saved[kind], data_only=True).active.values)
    assert len(rows) > 50
    assert [row for row in rows if row[4] != pytest.approx(row[5], rel=1e-9)] == []


@pytest.mark.parametrize("name", NAMES)
def test_the_stored_values_are_what_the_formulas_give(office, name):
    assert not any(row["ratio"] for row in values_in(office.saved[name].parents[1] / f"{name}.xlsx"))
    stored, recalculated = values_in(office.sheets[name].path), values_in(office.saved[name])
    assert recalculated == [{heading: about(value) for heading, value in row.items()} for row in stored]


@pytest.mark.parametrize("name", NAMES)
def test_each_result_is_that_of_the_audit(office, name):
    """Beside every printed figure. The audit carries rounded figures forward, so the two may differ a little."""
    beside = [
        (row[heading], row[heading.removeprefix("printed ")])
        for row in values_in(office.saved[name])
        for heading in row
        if heading.startswith("printed ") and row[heading] is not None
    ]
    checks = [check for check in auditor.audit(office.sheets[name].report).checks if check.recomputed is not None]
    assert checks
    for check in checks:
        assert any(result == pytest.approx(check.recomputed, rel=0.01, abs=1e-9) for _, result in beside), check


@pytest.mark.parametrize("name", NAMES)
def test_changed_inputs_give_the_engines_results(office, name):
    rows, recalculated = office.rows[name], values_in(office.saved[f"{name}-changed"])
    changed = changed_inputs(rows)
    expected = [{column.heading: shown(cell, changed) for column, cell in row.cells.items()} for row in rows]
    assert expected != [{column.heading: shown(cell) for column, cell in row.cells.items()} for row in rows]
    for found, wanted in zip(recalculated, expected, strict=True):
        assert {heading: found[heading] for heading in wanted} == pytest.approx(wanted, rel=1e-9, abs=1e-12)


def test_density_limit_ratio_sum_and_verdict_follow_an_input(office):
    lora, wifi, together = values_in(office.saved["near"])
    assert lora["density (mW/cm²)"] == pytest.approx(density(30, 10))
    assert wifi["limit (mW/cm²)"] == pytest.approx(433.92 / 1500)
    ratios = density(30, 10) / 0.61, density(23.5, 20) / (433.92 / 1500)
    assert (lora["ratio"], wifi["ratio"], together["sum"]) == pytest.approx((*ratios, sum(ratios)))
    assert [row["verdict"] for row in (lora, wifi, together)] == ["fail", "pass", "fail"]


def test_the_sum_finds_its_rows_after_sorting(office):
    assert values_in(office.saved["sorted"])[0]["sum"] == pytest.approx(density(30, 20) / 0.61 + density(23.5, 20))


def test_results_wait_for_a_missing_input(office):
    lora, wifi = values_in(office.saved["filled"])
    assert (lora["density (mW/cm²)"], lora["verdict"]) == (pytest.approx(density(30, 20)), "pass")
    assert not any(wifi[heading] for heading in ("distance (cm)", "density (mW/cm²)", "ratio", "verdict"))


def test_a_limit_is_taken_as_printed_until_its_frequency_is_filled_in(office):
    lora, lte = values_in(office.saved["unplaced"])
    assert (lora["ratio"], lora["verdict"]) == (pytest.approx(density(30, 5) / 0.61), "fail")
    assert lte["limit (mW/cm²)"] == pytest.approx(699 / 1500)
    assert [row["limit (mW/cm²)"] for row in values_in(office.sheets["unplaced"].path)] == [0.61, 1]


def test_an_input_may_be_typed_as_a_formula(office):
    report = auditor.audit(office.sheets["filled"].report, worksheet=office.saved["filled"])
    assert [check.status for check in report.checks if check.kind == "density"] == ["agrees", "unchecked"]


@pytest.mark.parametrize("name", [*NAMES, "sorted"])
def test_an_untouched_worksheet_changes_nothing(office, name):
    report = office.sheets[name].report
    assert auditor.audit(report, worksheet=office.saved[name]).model_dump() == auditor.audit(report).model_dump()

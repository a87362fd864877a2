"""Quoted rule tables and formulas against the rules. Results never use them, so a misprint is only a note."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise

from auditor.checks.paperwork import text_finding
from auditor.engine.rules import EXEMPTIONS, LIMITS, Band
from auditor.engine.rules.fcc import ERP_BANDS
from auditor.engine.rules.ised_exemptions import EIRP_BANDS
from auditor.models import Finding
from extractors.document import Document
from extractors.frozen import frozen
from extractors.metadata.citations import Citation
from extractors.metadata.fulltext import FullText
from extractors.metadata.rule_tables import BandRow, Cell, GridCell, Term, band_tables, formulas, grid_tables

# A table is taken for a rule's only if this many of its cells, and this share, agree with it.
_LEAST_AGREEING = 3
_LEAST_SHARE = 2 / 3
_LEAST_GRID_SHARE = 0.8
_SLACK = 0.006
_AVERAGING_MINUTES = (6, 30)
_OTHER_DENSITY_UNIT = {"mW/cm²": 10.0, "W/m²": 0.1}
_GRID_RULES = ("rss102-5-sar", "rss102-6-sar", "kdb-d01", "fcc-pth")
_UNCONFIRMED = " The rule's value is unconfirmed."

# The right form, its source, and what may stand in each slot.
_FORMULAS: dict[str, tuple[str, str | None, dict[str, tuple[str, ...]]]] = {
    "density": ("S = PG / (4πR²)", "OET Bulletin 65", {"sphere": ("4",), "power": ("2",)}),
    "field": ("E = √(30PG) / d", None, {"constant": ("30",), "power": ()}),
    "plane-wave": (
        "S = E² / 377 in W/m², or E² / 3770 in mW/cm²",
        None,
        {"impedance": ("377", "3770", "376.7", "376.73", "3767", "120", "1200")},
    ),
    "distance": ("R = √(PG / (4πS))", "OET Bulletin 65", {"numerator": ()}),
    "decibels": ("10^(dB / 10)", None, {"operator": (), "divisor": ("10",)}),
    "erp": ("ERP = EIRP - 2.15 dB", None, {"sign": ("-",)}),
    "eirp": ("EIRP = ERP + 2.15 dB", None, {"sign": ("+",)}),
    "erp20": (
        "2040 × f mW below 1.5 GHz and 3060 mW from there",
        EXEMPTIONS["fcc-pth"].clause,
        {"slope": ("2040",), "plateau": ("3060",)},
    ),
    "pth-exponent": ("x = -log(60 / (ERP20 × √f))", EXEMPTIONS["fcc-pth"].clause, {"numerator": ("60",)}),
    "sar-index": (
        "at most 3.0 for 1-g SAR and 7.5 for 10-g",
        EXEMPTIONS["kdb-d01"].clause,
        {"body": ("3.0",), "limb": ("7.5",)},
    ),
    "ised-eirp": (
        "1.31 × 10^-2 × f^0.6834 W",
        "RSS-102, e.i.r.p. exemption",
        {"coefficient": ("1.31",), "decade": ("2",), "exponent": ("0.6834", "0.683", "0.68")},
    ),
}


@frozen(eq=False)
class _Column:
    """One quantity of a rule, and the factor that takes it to the unit in which it is quoted."""

    bands: tuple[Band, ...]
    scale: float = 1

    def agrees(self, row: BandRow, cell: Cell) -> bool:
        return bool(_stretches(self, row.low_mhz, row.high_mhz)) and self.contradicting(row, cell) is None

    def contradicting(self, row: BandRow, cell: Cell) -> Band | None:
        """The rule's band for a stretch of the row on which the cell is wrong."""
        for bands in _stretches(self, row.low_mhz, row.high_mhz):
            if not any(_same(term, band, self.scale) for term in cell.terms for band in bands):
                return bands[-1]
        return None


@lru_cache(maxsize=4096)
def _stretches(column: _Column, low_mhz: float, high_mhz: float) -> list[list[Band]]:
    inner = {edge for band in column.bands for edge in (band.low, band.high) if low_mhz < edge < high_mhz}
    middles = ((low + high) / 2 for low, high in pairwise(sorted({low_mhz, high_mhz, *inner})))
    return [bands for f in middles if (bands := [band for band in column.bands if band.covers(f)])]


@frozen()
class _Rule:
    id: str
    clause: str
    columns: tuple[_Column, ...]


@frozen()
class _Comparison:
    rule: _Rule
    agreeing: int
    misprints: list[tuple[BandRow, Cell, Band]]


def quoted_findings(document: Document, citations: Sequence[Citation]) -> list[Finding]:
    full = FullText(document)
    cited = {citation.id for citation in citations}
    findings = [finding for rows in band_tables(full) for finding in _band_findings(full, rows, cited)]
    findings += (finding for cells in grid_tables(full) for finding in _grid_findings(full, cells))
    findings += _formula_findings(full)
    # OCR garbles the small print of a formula too often for a difference to mean anything.
    return list({f.message: f for f in findings if f.location and not f.location.ocr}.values())


def _same(term: Term, band: Band, scale: float) -> bool:
    coefficient, exponent = band.law.coefficient * scale, band.law.exponent
    lost_superscript = term.bare and term.exponent * exponent > 0
    if not (lost_superscript or math.isclose(term.exponent, exponent, abs_tol=0.001)):
        return False
    difference = abs(term.coefficient - coefficient)
    return difference <= max(_SLACK * coefficient, min(term.step / 2, 0.05 * coefficient))


@cache
def _rules() -> list[_Rule]:
    return list(_each_rule())


def _each_rule() -> Iterator[_Rule]:
    for table in LIMITS.values():
        for tier, quantities in table.tiers.items():
            columns = [_Column(bands) for bands in quantities.values() if bands]
            density = quantities["density"]
            yield _Rule(
                table.id, table.clause(tier), (*columns, _Column(density, _OTHER_DENSITY_UNIT[density[0].unit]))
            )
    yield _Rule("fcc-erp", EXEMPTIONS["fcc-erp"].clause, (_Column(ERP_BANDS),))
    yield _Rule("rss102-eirp", "RSS-102, e.i.r.p. exemption", (_Column(EIRP_BANDS),))


def _compare(rows: Sequence[BandRow], rule: _Rule) -> _Comparison:
    """Each printed column is the quantity that most of its cells agree with."""
    cells = [(index, row, cell) for row in rows for index, cell in enumerate(row.cells) if cell.terms]
    fitting = [[column for column in rule.columns if column.agrees(row, cell)] for _, row, cell in cells]
    votes = Counter((index, column) for (index, _, _), fits in zip(cells, fitting, strict=True) for column in fits)
    quantity_of = {index: column for (index, column), _ in reversed(votes.most_common())}
    agreeing, misprints, width = 0, [], max(len(row.cells) for row in rows)
    for index, known in list(quantity_of.items()):
        # E stands before H, even where none of its cells agrees.
        if known.bands[0].unit == "A/m" and rule.columns[0] not in quantity_of.values():
            quantity_of.setdefault(index - 1, rule.columns[0])
    for (index, row, cell), fits in zip(cells, fitting, strict=True):
        column = quantity_of.get(index)
        # Blank cells can shift a short row's values, averaging time included, into other columns.
        shifted = len(row.cells) < width
        if column in fits or (shifted and fits):
            agreeing += 1
        elif (
            column
            and (band := column.contradicting(row, cell))
            and (cell.terms[0].exponent or cell.terms[0].coefficient not in _AVERAGING_MINUTES)
        ):
            misprints.append((row, cell, band))
    return _Comparison(rule, agreeing, misprints)


def _band_findings(full: FullText, rows: Sequence[BandRow], cited: set[str]) -> Iterator[Finding]:
    starts = {row.low_mhz for row in rows}
    comparisons = [
        _compare(rows, rule)
        for rule in _rules()
        if len(starts & {band.low for column in rule.columns for band in column.bands}) > 1
    ]
    best = max(comparisons, key=lambda c: (c.agreeing - len(c.misprints), c.rule.id in cited), default=None)
    if not best or best.agreeing < max(_LEAST_AGREEING, _LEAST_SHARE * (best.agreeing + len(best.misprints))):
        return
    for row, cell, band in {row: (row, cell, band) for row, cell, band in reversed(best.misprints)}.values():
        excerpt = full.excerpt(cell.start, cell.end)
        right = band.formula.format(f="f") + (" × R²" if best.rule.id == "fcc-erp" else "")
        message = (
            f"The quoted table gives {excerpt.text} for {row.low_mhz:g} to {row.high_mhz:g} MHz; the rule has "
            f"{right} {band.unit} from {band.low:g} to {band.high:g} MHz.{'' if band.confirmed else _UNCONFIRMED}"
        )
        yield text_finding("quoted-limit", message, excerpt.place, excerpt.quote, clause=best.rule.clause)
    if best.rule.id == "rss102-4" and "rss102-4" not in cited and cited & {"rss102-5", "rss102-6"}:
        excerpt = full.excerpt(rows[0].cells[0].start, rows[0].cells[-1].end)
        message = "The quoted table has the values of RSS-102 Issue 4 (unconfirmed), not those of the issue cited."
        yield text_finding("quoted-limit", message, excerpt.place, excerpt.quote, clause=best.rule.clause)


def _grid_findings(full: FullText, cells: Sequence[GridCell]) -> Iterator[Finding]:
    candidates = []
    for rule in (EXEMPTIONS[rule_id] for rule_id in _GRID_RULES):
        # Tables that come from a formula are rounded, not always to the nearest.
        slack = 1 if rule.regulator == "fcc" else 0
        for limb in (False, True):
            readings = ((cell, rule.thresholds(cell.f_mhz, cell.distance_mm / 10, limb=limb)) for cell in cells)
            pairs = [(cell, thresholds[0]) for cell, thresholds in readings if thresholds]
            wrong = [(cell, right) for cell, right in pairs if abs(cell.value - right.value) > slack + 0.5]
            candidates.append((len(pairs) - len(wrong), rule.clause, wrong))
    agreeing, clause, wrong = max(candidates, key=lambda candidate: candidate[0])
    for cell, right in wrong if agreeing >= _LEAST_GRID_SHARE * len(cells) else ():
        excerpt = full.excerpt(cell.start, cell.end)
        message = (
            f"The quoted table gives {cell.value} mW for {cell.f_mhz} MHz at {cell.distance_mm} mm; "
            f"the rule has {right.value:.0f} mW.{'' if right.confirmed else _UNCONFIRMED}"
        )
        yield text_finding("quoted-limit", message, excerpt.place, excerpt.quote, clause=clause)


def _formula_findings(full: FullText) -> Iterator[Finding]:
    for formula in formulas(full):
        right, clause, accepted = _FORMULAS[formula.name]
        if any(printed not in accepted[slot] for slot, printed in formula.slots.items()):
            excerpt = formula.excerpt
            message = f'The quoted formula has "{" ".join(excerpt.text.split())}"; it should be {right}.'
            yield text_finding("quoted-formula", message, excerpt.place, excerpt.quote, clause=clause)

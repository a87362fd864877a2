"""Finds a place where a slip shows plainly and can be taken for no other."""

from dataclasses import replace

from tests.generator import rules
from tests.generator.evaluation import ERP_METHODS
from tests.generator.sheet import DECIBELS, Slip

FORMULA_SLIPS = (
    "unit-density", "gain-as-numeric", "dbm-as-mw", "erp-for-eirp",
    "distance-not-squared", "tune-up-omitted", "duty-twice",
)  # fmt: skip
CODES = (*FORMULA_SLIPS, "limit-band", "limit-tier", "limit-regulator", "limit-edition", "other-row")
COPIED_KEYS = ("density", "field", "sar_index", "eirp", "average_eirp", "erp", "average_erp")
# 5%, and as much again for the rounding of the printed inputs.
VISIBLE = 1.10


def plant(rng, sheet, code):
    """A slip with that code and the first figure it spoils in each of its rows; None if this sheet has no place."""
    count = len(sheet.evaluation.transmitters)
    candidates = [slip for index in range(count) for slip in _slips(sheet, index) if slip.code == code]
    rng.shuffle(candidates)
    if code in FORMULA_SLIPS and rng.random() < 0.3:
        candidates.insert(0, Slip(code, tuple(range(count))))
    for slip in candidates:
        if _is_natural(sheet.evaluation, slip):
            spoiled = [_spoiled_figure(sheet, slip, index) for index in slip.rows]
            if all(spoiled):
                return slip, spoiled
    return None


def _slips(sheet, index):
    evaluation = sheet.evaluation
    yield from (Slip(code, (index,)) for code in FORMULA_SLIPS)
    for code, value in rules.wrong_limits(evaluation.method, evaluation.transmitters[index].mhz, evaluation.cm):
        yield Slip(code, (index,), "limit", value)
    for other, row in enumerate(sheet.rows()):
        if other != index:
            yield from (Slip("other-row", (index,), key, row.values[key]) for key in COPIED_KEYS if key in row.figures)


def _is_natural(evaluation, slip):
    """Whether a lab that works this way could make the slip."""
    units = evaluation.units
    match slip.code:
        case "gain-as-numeric":
            return not evaluation.adds_decibels
        case "erp-for-eirp":
            return evaluation.method not in ERP_METHODS
        case "distance-not-squared":
            return units["distance"] == ("cm" if units.get("density") == "mW/cm²" else "m")
    return True


def _try_row(sheet, transmitter, slip=None):
    try:
        row = sheet.row(transmitter, slip)
    except (ValueError, ZeroDivisionError):  # a negative dB figure taken as linear, or a figure rounded to nothing
        return None
    return row if all(figure.value > 0 or figure.unit in DECIBELS for figure in row.figures.values()) else None


def _spoiled_figure(sheet, slip, index):
    transmitter = sheet.evaluation.transmitters[index]
    right, wrong = sheet.row(transmitter), _try_row(sheet, transmitter, slip)
    if wrong is None:
        return None
    figure = next((figure for key, figure in wrong.figures.items() if figure != right.figures[key]), None)
    if figure is None:
        return None
    rivals = [right, *_rival_rows(sheet, slip, index)]
    return figure if all(_apart(figure, row.figures[figure.key]) for row in rivals if row) else None


def _rival_rows(sheet, slip, index):
    """The row as every other mistake would leave it."""
    transmitter = sheet.evaluation.transmitters[index]
    yield from (_try_row(sheet, transmitter, rival) for rival in _slips(sheet, index) if rival.code != slip.code)
    for left_out in ({"duty": 1}, {"loss_db": 0}, {"dbi": 0}):
        yield sheet.row(replace(transmitter, **left_out))
    if sheet.evaluation.method == "d01":
        # Not a mistake: the rule rounds the power to a whole mW, and a slip must not look like that.
        milliwatts = sheet.row(transmitter).values["average_power"]
        yield _try_row(sheet, transmitter, Slip("rounded", (index,), "average_power", round(milliwatts)))
        yield _try_row(sheet, transmitter, Slip("rounded", (index,), "linear_power", round(milliwatts)))
    # A limit of another band stays a wrong band even where another row is in that band.
    if slip.code not in ("other-row", "limit-band"):
        for other in sheet.evaluation.transmitters:
            yield sheet.row(other)
            yield _try_row(sheet, replace(transmitter, dbm=other.dbm))
            yield _try_row(sheet, replace(transmitter, dbi=other.dbi))


def _apart(one, other):
    low, high = sorted((one.value, other.value))
    low, high = low + one.last_digit, high - one.last_digit
    return rules.linear(high - low) > VISIBLE if one.unit in DECIBELS else high > low * VISIBLE

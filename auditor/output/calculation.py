"""The result of `calc` on the console."""

from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from auditor.engine.calculator import SUM_EXEMPTION, Calculation, ExemptionResult, LimitResult, SumResult
from auditor.engine.physics import W_M2_PER_MW_CM2, to_db
from auditor.engine.rules import REGULATOR_NAMES
from auditor.output.terminal import encodable
from auditor.output.wording import ratio_text, significant

_LIMIT_UNITS = {"density": "mW/cm²", "e_field": "V/m", "h_field": "A/m"}
_STYLES = {"complies": "green", "exempt": "green", "EXCEEDS": "bold red", "not exempt": "yellow", "n/a": "dim"}
_UNCONFIRMED = "*"


def print_calculation(result: Calculation, console: Console, title: str = "Transmitter") -> None:
    # Of ISED's two levels above 6 GHz, only the one that applies is shown.
    applying = {limit.regulator: limit for limit in result.limits if limit.applies}
    others = [limit for limit in result.limits if limit.regulator not in applying]
    console.print(_table(console, (), _exposure_rows(result, title)))
    console.print()
    if applying:
        headings = ("Limits", "Limit", "Ratio", "Margin", "Met from", "Result")
        rows = (_limit_row(applying[name]) for name in REGULATOR_NAMES if name in applying)
        console.print(_table(console, headings, rows, figures=range(1, 5)))
    _print_lines(console, _by_reason(others, "the table of limits {}"))
    console.print()
    console.print(_table(console, ("Exemptions", "Result", "Why"), map(_exemption_row, result.exemptions)))
    console.print()
    applied = f"Limits applied: {'; '.join(limit.clause for limit in applying.values()) or 'none'}."
    _print_lines(console, [*result.notes, applied, *_caution(*applying.values(), *result.exemptions)])


def print_together(radios: Sequence[Calculation], sums: Sequence[SumResult], console: Console) -> None:
    for number, radio in enumerate(radios, 1):
        print_calculation(radio, console, f"Radio {number}")
        console.print()
    worked = [total for total in sums if total.ratio is not None]
    if worked:
        headings = ("Together", "Sum", "Margin", "Met from", "Result", "Terms")
        console.print(_table(console, headings, map(_sum_row, worked), figures=range(1, 4)))
    lacking = _by_reason([total for total in sums if total.ratio is None], "no sum, since {}")
    _print_lines(console, [*lacking, *_caution(*worked)])


def _name(row: LimitResult | SumResult) -> str:
    return "FCC 1.1307(b)(3)(ii)" if row.rule == SUM_EXEMPTION else REGULATOR_NAMES[row.regulator]


def _by_reason(rows: Sequence[LimitResult | SumResult], wording: str) -> Iterator[str]:
    for reason in dict.fromkeys(row.reason for row in rows):
        yield f"{', '.join(_name(row) for row in rows if row.reason == reason)}: {wording.format(reason)}."


def _caution(*rows: LimitResult | ExemptionResult | SumResult) -> list[str]:
    caution = f"{_UNCONFIRMED} Rests on an unconfirmed value: check it in the standard."
    return [] if all(row.confirmed for row in rows) else [caution]


def _print_lines(console: Console, lines: Iterable[str]) -> None:
    for line in lines:
        console.print(Text(encodable(line, console.encoding)))


def _table(
    console: Console, headings: Iterable[str], rows: Iterable[Iterable[str]], figures: range = range(0)
) -> Table:
    table = Table(*headings, box=None, pad_edge=False, show_header=bool(headings))
    for row in rows:
        table.add_row(*(Text(encodable(cell, console.encoding), _STYLES.get(cell.rstrip("*"), "")) for cell in row))
    for index, column in enumerate(table.columns):
        column.overflow = "fold"
        column.no_wrap = index < len(table.columns) - 1 and console.width >= 80
        column.justify = "right" if index in figures else "left"
    return table


def _figure(value: float, unit: str) -> str:
    return f"{significant(value, 4)} {unit}"


def _power(mw: float) -> str:
    return f"{_figure(mw, 'mW')} ({to_db(mw):z.2f} dBm)"


def _exposure_rows(result: Calculation, title: str) -> list[tuple[str, str]]:
    source, density = result.source, result.density_mw_cm2
    given = [f"{source.frequency_mhz:g} MHz", _power(source.power_mw), f"{source.gain_dbi:g} dBi"]
    given += [f"tune-up {source.tune_up_db:.3g} dB"] if source.tune_up_db else []
    given += [f"loss {source.loss_db:g} dB"] if source.loss_db else []
    given += [f"duty {source.duty * 100:g}%"] if source.duty < 1 else []
    tier = "general population" if source.tier == "general" else source.tier
    return [
        (title, ", ".join(given)),
        ("Exposure", f"{source.distance_cm:g} cm, {tier}{', limb-worn' if source.limb else ''}"),
        ("At the antenna", _power(result.conducted_mw)),
        ("EIRP", _power(result.eirp_mw)),
        ("ERP", _power(result.erp_mw)),
        ("Power density", f"{_figure(density, 'mW/cm²')} ({_figure(density * W_M2_PER_MW_CM2, 'W/m²')})"),
        ("Fields", f"{_figure(result.e_field_v_m, 'V/m')}, {_figure(result.h_field_a_m, 'A/m')}"),
    ]


def _limit_row(limit: LimitResult) -> tuple[str, ...]:
    return (
        _name(limit),
        _figure(limit.limit, _LIMIT_UNITS[limit.quantity]),
        ratio_text(limit.ratio),
        f"{limit.margin_db:z.2f} dB",
        f"{significant(limit.compliance_distance_cm)} cm",
        ("complies" if limit.complies else "EXCEEDS") + ("" if limit.confirmed else _UNCONFIRMED),
    )


def _sum_row(total: SumResult) -> tuple[str, ...]:
    words = ("exempt", "not exempt") if total.rule == SUM_EXEMPTION else ("complies", "EXCEEDS")
    distance = total.compliance_distance_cm
    return (
        _name(total),
        ratio_text(total.ratio or 0),
        f"{total.margin_db:z.2f} dB",
        f"{significant(distance)} cm" if distance else "",
        words[not total.complies] + ("" if total.confirmed else _UNCONFIRMED),
        " + ".join(map(significant, total.terms)),
    )


def _exemption_row(exemption: ExemptionResult) -> tuple[str, ...]:
    outcome = {"exempt": "exempt", "not-exempt": "not exempt", "not-applicable": "n/a"}[exemption.outcome]
    why = exemption.reason.removeprefix(f"{exemption.clause} ").removesuffix(".")
    return exemption.clause, outcome + ("" if exemption.confirmed else _UNCONFIRMED), why

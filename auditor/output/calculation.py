"""The result of `calc` on the console."""

from collections.abc import Iterable

from rich.console import Console
from rich.table import Table
from rich.text import Text

from auditor.engine.calculator import Calculation, ExemptionResult, LimitResult
from auditor.engine.physics import W_M2_PER_MW_CM2, to_db
from auditor.engine.rules import REGULATOR_NAMES
from auditor.output.terminal import encodable
from auditor.output.wording import significant

_LIMIT_UNITS = {"density": "mW/cm²", "e_field": "V/m", "h_field": "A/m"}
_STYLES = {"complies": "green", "exempt": "green", "EXCEEDS": "bold red", "not exempt": "yellow", "n/a": "dim"}
_UNCONFIRMED = "*"


def print_calculation(result: Calculation, console: Console) -> None:
    limits = ("Limits", "Limit", "Ratio", "Margin", "Met from", "Result")
    sections = [
        _table(console, (), _exposure_rows(result)),
        _table(console, limits, map(_limit_row, result.limits), figures=range(1, 5)),
        _table(console, ("Exemptions", "Result", "Why"), map(_exemption_row, result.exemptions)),
    ]
    for section in sections:
        console.print(section)
        console.print()
    notes = [*result.notes, f"Limits applied: {'; '.join(limit.clause for limit in result.limits) or 'none'}."]
    if not all(row.confirmed for rows in (result.limits, result.exemptions) for row in rows):
        notes.append(f"{_UNCONFIRMED} Rests on an unconfirmed value: check it in the standard.")
    for note in notes:
        console.print(Text(encodable(note, console.encoding)))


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


def _exposure_rows(result: Calculation) -> list[tuple[str, str]]:
    source, density = result.source, result.density_mw_cm2
    given = [f"{source.frequency_mhz:g} MHz", _power(source.power_mw), f"{source.gain_dbi:g} dBi"]
    given += [f"tune-up {source.tune_up_db:.3g} dB"] if source.tune_up_db else []
    given += [f"loss {source.loss_db:g} dB"] if source.loss_db else []
    given += [f"duty {source.duty * 100:g}%"] if source.duty < 1 else []
    tier = "general population" if source.tier == "general" else source.tier
    return [
        ("Transmitter", ", ".join(given)),
        ("Exposure", f"{source.distance_cm:g} cm, {tier}{', limb-worn' if source.limb else ''}"),
        ("At the antenna", _power(result.conducted_mw)),
        ("EIRP", _power(result.eirp_mw)),
        ("ERP", _power(result.erp_mw)),
        ("Power density", f"{_figure(density, 'mW/cm²')} ({_figure(density * W_M2_PER_MW_CM2, 'W/m²')})"),
        ("Fields", f"{_figure(result.e_field_v_m, 'V/m')}, {_figure(result.h_field_a_m, 'A/m')}"),
    ]


def _limit_row(limit: LimitResult) -> tuple[str, ...]:
    return (
        REGULATOR_NAMES[limit.regulator],
        _figure(limit.limit, _LIMIT_UNITS[limit.quantity]),
        significant(limit.ratio),
        f"{limit.margin_db:z.2f} dB",
        f"{significant(limit.compliance_distance_cm)} cm",
        ("complies" if limit.complies else "EXCEEDS") + ("" if limit.confirmed else _UNCONFIRMED),
    )


def _exemption_row(exemption: ExemptionResult) -> tuple[str, ...]:
    outcome = {"exempt": "exempt", "not-exempt": "not exempt", "not-applicable": "n/a"}[exemption.outcome]
    why = exemption.reason.removeprefix(f"{exemption.clause} ").removesuffix(".")
    return exemption.clause, outcome + ("" if exemption.confirmed else _UNCONFIRMED), why

"""Reads back the JSON that this release or an earlier one wrote."""

import codecs
import io
import json
import sys
from collections.abc import Callable, Iterator
from itertools import chain
from typing import IO, Any

from pydantic import ValidationError

from auditor.files import STANDARD_INPUT, RefusedError, cause_of, open_file, printable_name
from auditor.models import SCHEMA_VERSION, Check, Ratio, Report

_NOT_RESULTS = "it does not hold the JSON output of an audit; write that with --output audit.json"
_OTHER_COMMANDS = {"filing": "filing", "old_report": "diff", "rows": "extract"}
_RATIO_ROLES = {"ratio", "limit", "threshold"}


def saved_reports(path: str, on_damage: Callable[[str], None]) -> Iterator[Report]:
    """Tells `on_damage` of each line that is no result. Raises RefusedError for a file that has none."""
    name = printable_name(path)
    found, problems = 0, []
    try:
        with _as_text(sys.stdin.buffer if path == STANDARD_INPUT else open_file(path)) as text:
            for number, value in _values(text):
                try:
                    report = _report(value)
                except RefusedError as error:
                    problems.append((number, error))
                else:
                    found += 1
                    yield report
    except (OSError, ValueError, MemoryError) as error:
        raise RefusedError(f"{name}: {cause_of(error)}") from None
    if problems and not found:
        raise RefusedError(f"{name}: {problems[0][1]}")
    for number, problem in problems:
        on_damage(f"{name}: line {number} is left out: {problem}")


def _as_text(file: IO[bytes]) -> IO[str]:
    """Windows PowerShell writes what is redirected as UTF-16."""
    buffered = io.BufferedReader(file)  # type: ignore[type-var]
    is_wide = buffered.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return io.TextIOWrapper(buffered, encoding="utf-16" if is_wide else "utf-8-sig", errors="replace")


def _values(text: IO[str]) -> Iterator[tuple[int, object]]:
    """Each object with the line on which it starts. One that a formatter has spread over lines ends with a lone `}`."""
    lines = enumerate(text, 1)
    for number, line in lines:
        if line.rstrip() == "{":
            for _, more in lines:
                line += more
                if more.rstrip() == "}":
                    break
        if line.strip():
            yield number, _parsed(line)


def _parsed(text: str) -> object:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


def _report(value: object) -> Report:
    if isinstance(value, str) and value.lstrip().startswith('{"schema"'):
        raise RefusedError("the result is cut off or damaged")
    if not isinstance(value, dict) or type(value.get("schema")) is not int:
        raise RefusedError(_NOT_RESULTS)
    if value["schema"] > SCHEMA_VERSION:
        raise RefusedError(f"it has schema {value['schema']}, which needs a later release of mpe-audit")
    if command := next((command for key, command in _OTHER_COMMANDS.items() if key in value), None):
        raise RefusedError(f"it is the output of `mpe-audit {command}`, not of an audit")
    try:
        report = Report.model_validate(value)
    except ValidationError as error:
        first = error.errors()[0]
        raise RefusedError(f"{'.'.join(map(str, first['loc']))}: {first['msg']}") from None
    owners = (item.transmitter for item in chain[Any](report.checks, report.findings) if item.transmitter is not None)
    if not all(0 <= index < len(report.transmitters) for index in owners):
        raise RefusedError("a figure belongs to a transmitter that is not listed")
    return report if "sums" in value else report.model_copy(update={"sums": tuple(_sums(report.checks))})


def _sums(checks: tuple[Check, ...]) -> Iterator[Ratio]:
    """The first release kept a sum of ratios only as a check, and the highest ratio needs it."""
    for check in checks:
        adds_ratios = check.kind == "sum" and any(given.role in _RATIO_ROLES for given in check.inputs)
        if adds_ratios and check.recomputed is not None and check.declared.unit in (None, "%"):
            ratio = check.recomputed / (100 if check.declared.unit else 1)
            yield Ratio(ratio=ratio, name="the sum for simultaneous transmission", against="sum")

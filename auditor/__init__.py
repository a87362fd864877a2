"""Audit RF-exposure reports. The public API is `audit`, `audit_filing` and the models that they return."""

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from auditor.version import __version__

if TYPE_CHECKING:
    from auditor.filing.outcome import Filing
    from auditor.models import Options, Report

__all__ = ["__version__", "audit", "audit_filing"]


def audit(
    path: str | os.PathLike[str],
    *,
    as_of: datetime.date | None = None,
    ignore: Iterable[str] = (),
    assume: Mapping[str, str] | None = None,
    ocr: bool = True,
    worksheet: str | os.PathLike[str] | None = None,
) -> "Report":
    """Audit one report, in this process.

    A file that cannot be read gives the status `unreadable`. An unknown code in `ignore`, or a bad entry in `assume`
    (such as `{"distance": "20cm"}`), raises ValueError. So does a `worksheet` that cannot be used for this report.
    """
    # Imported here so that the command starts quickly.
    from auditor.in_process import audit_path

    return audit_path(path, _options(as_of, ignore, assume, ocr), worksheet)


def audit_filing(
    path: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    *,
    as_of: datetime.date | None = None,
    ignore: Iterable[str] = (),
    ocr: bool = True,
) -> "Filing":
    """Compare a filing's exposure exhibit with its other documents, in this process.

    `path` is one product's folder or zip, or a list of its files. A file that cannot be read is listed under
    `not_checked`. An unknown code in `ignore` raises ValueError.
    """
    from auditor.batch.gathering import filing_at

    paths = [path] if isinstance(path, str | os.PathLike) else list(path)
    if not paths:
        raise ValueError("a filing needs at least one file")
    return filing_at([os.fspath(each) for each in paths], _options(as_of, ignore, None, ocr))


def _options(
    as_of: datetime.date | None, ignore: Iterable[str], assume: Mapping[str, str] | None, ocr: bool
) -> "Options":
    from auditor.assumptions import parse_assumptions
    from auditor.codes import CODES
    from auditor.models import Options

    ignored = (ignore,) if isinstance(ignore, str) else tuple(sorted(set(ignore)))
    if unknown := [code for code in ignored if code not in CODES]:
        raise ValueError(f"unknown finding code {unknown[0]!r}")
    assumed = parse_assumptions(f"{name}={value}" for name, value in (assume or {}).items())
    return Options(as_of=as_of, ignore=ignored, assume=assumed, ocr=ocr)

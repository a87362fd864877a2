"""Audit RF-exposure reports. The public API is `audit` and the models that it returns."""

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from auditor.version import __version__

if TYPE_CHECKING:
    from auditor.models import Report

__all__ = ["__version__", "audit"]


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
    from auditor.assumptions import parse_assumptions
    from auditor.codes import CODES
    from auditor.files import audit_path
    from auditor.models import Options

    ignored = (ignore,) if isinstance(ignore, str) else tuple(sorted(set(ignore)))
    if unknown := [code for code in ignored if code not in CODES]:
        raise ValueError(f"unknown finding code {unknown[0]!r}")
    assumed = parse_assumptions(f"{name}={value}" for name, value in (assume or {}).items())
    return audit_path(path, Options(as_of=as_of, ignore=ignored, assume=assumed, ocr=ocr), worksheet)

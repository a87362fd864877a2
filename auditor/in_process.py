"""Audits one file in the caller's process."""

import os

from auditor.files import cause_of, printable_name, read_file
from auditor.models import Options, Report
from auditor.pipeline import audit_bytes
from auditor.review.named import under_worksheet


def audit_path(
    path: str | os.PathLike[str], options: Options, worksheet: str | os.PathLike[str] | None = None
) -> Report:
    """Audit one file in this process. A file that cannot be read gives an `unreadable` report."""
    name = printable_name(path)
    try:
        data = read_file(path)
    except (OSError, ValueError) as error:
        return Report(file=name, status="unreadable", message=cause_of(error), options=options)
    return audit_bytes(data, name, under_worksheet(worksheet, data, options))

"""The worksheet that a caller names. It loads nothing heavy unless one is named."""

import os
from typing import TYPE_CHECKING

from auditor.files import printable_name, read_named

if TYPE_CHECKING:
    from auditor.models import Options


def under_worksheet(path: str | os.PathLike[str] | None, report: bytes, options: "Options") -> "Options":
    """The options with the decisions of the worksheet, if one is named. Raises RefusedError."""
    if path is None:
        return options
    from auditor.review.load import options_under

    return options_under(read_named(os.fspath(path)), printable_name(path), report, options)

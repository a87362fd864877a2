"""The catalogue of finding codes. The wording is in codes.toml."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from auditor.models import Severity


@dataclass(frozen=True, slots=True)
class Code:
    """`severity` is the default; `meaning` says when a finding departs from it."""

    code: str
    cause: Any  # a Cause, or a FilingCause for a disagreement between documents
    severity: Severity
    title: str
    meaning: str
    clause: str
    example: str
    fix: str


CODES: dict[str, Code] = {
    code: Code(code, **entry)
    for code, entry in tomllib.loads(Path(__file__).with_name("codes.toml").read_text(encoding="utf-8")).items()
}

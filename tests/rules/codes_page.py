"""Writes docs/codes.md from the catalogue: python -m tests.rules.codes_page"""

from pathlib import Path

from auditor.codes import CODES

PAGE = Path(__file__).parents[2] / "docs" / "codes.md"

_INTRODUCTION = """\
# Finding codes

Every finding has a stable code. `mpe-audit explain CODE` prints its entry, and `--ignore CODE` drops it from an audit.
A slip is named only when replaying it reproduces the printed figure. The severity shown is the default: a difference
from an [unconfirmed rule](rules.md#unconfirmed-values) is at most a warning.

This page is generated from `auditor/codes.toml` by `python -m tests.rules.codes_page`.

| Code | Cause | Severity | Finding |
|---|---|---|---|
"""


def render():
    index = "".join(f"| [`{c.code}`](#{c.code}) | {c.cause} | {c.severity} | {c.title} |\n" for c in CODES.values())
    entries = "".join(
        f"\n## {c.code}\n\n{c.meaning}\n\n- **Clause:** {c.clause}\n- **Example:** {c.example}\n- **Fix:** {c.fix}\n"
        for c in CODES.values()
    )
    return _INTRODUCTION + index + entries


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8", newline="\n")

"""The code catalogue on the console."""

from rich.console import Console
from rich.table import Table
from rich.text import Text

from auditor.codes import CODES
from auditor.output.terminal import encodable

_SEVERITY_STYLES = {"error": "bold red", "warning": "bold yellow", "note": "cyan"}


def print_explanation(code: str, console: Console) -> None:
    entry = CODES[code]
    console.print(Text.assemble((entry.code, "bold"), ": ", entry.title), end="\n\n")
    fields = Table.grid(padding=(0, 2))
    fields.add_column(style="bold", no_wrap=True)
    fields.add_column(overflow="fold")
    fields.add_row("Severity", Text(entry.severity, _SEVERITY_STYLES[entry.severity]))
    fields.add_row("Cause", entry.cause)
    for name in ("meaning", "clause", "example", "fix"):
        fields.add_row(name.capitalize(), Text(encodable(getattr(entry, name), console.encoding)))
    console.print(fields)


def print_code_list(console: Console) -> None:
    table = Table("Code", "Severity", "Finding", box=None, pad_edge=False)
    table.columns[0].no_wrap = True
    for entry in CODES.values():
        table.add_row(entry.code, Text(entry.severity, _SEVERITY_STYLES[entry.severity]), Text(entry.title))
    console.print(table)

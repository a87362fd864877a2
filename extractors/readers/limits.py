"""Sizes past which a text, HTML, Word or Excel file is refused. All are far above any real report."""

from extractors.document import UnreadableError

MAX_TEXT_BYTES = 20_000_000
MAX_LINES = 300_000
MAX_LINE_LENGTH = 200_000
MAX_TABLE_CELLS = 1_000_000
MAX_NESTING = 100
MAX_EMBEDDING = 3
MAX_ELEMENTS = 2_000_000
MAX_UNPACKED_BYTES = 50_000_000

# A line with more gaps than this is not taken for a row, and a cell spans no more columns.
MAX_COLUMNS = 100


def refuse_above(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise UnreadableError(f"over the limit of {limit:,} {what}")

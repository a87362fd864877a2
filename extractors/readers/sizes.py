"""Sizes far above any real report. Past one, the file is refused at once instead of being read for minutes."""

from extractors.document import UnreadableError

# Text, HTML, Word and Excel.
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

# PDFs and pictures.
MAX_PAGES = 5_000
MAX_CHARACTERS_ON_A_PAGE = 100_000
MAX_OBJECTS_ON_A_PAGE = 200_000
MAX_CELLS_IN_A_TABLE = 10_000
MAX_PICTURE_PIXELS = 80_000_000
MAX_MARKS_IN_A_PICTURE = 100_000
MAX_OCR_PAGES = 40


def refuse_above(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise UnreadableError(f"over the limit of {limit:,} {what}")

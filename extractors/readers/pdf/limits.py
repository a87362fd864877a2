"""Sizes far above any real report. Past one, the file is refused at once instead of being read for minutes."""

MAX_PAGES = 5_000
MAX_CHARACTERS_ON_A_PAGE = 100_000
MAX_OBJECTS_ON_A_PAGE = 200_000
MAX_CELLS_IN_A_TABLE = 10_000
MAX_PICTURE_PIXELS = 80_000_000
MAX_MARKS_IN_A_PICTURE = 100_000
MAX_OCR_PAGES = 40

"""The reviewer's worksheet: writing it, reading it back, and auditing under its decisions."""

CALCULATION, READING, QUERIES, RECORD = SHEETS = ("Calculation", "Reading", "Queries", "Record")
_LONGEST_INDEX = 1_000_000


def is_worksheet(path: str) -> bool:
    """By the names of its sheets, whichever program saved it last."""
    import zipfile

    try:
        with zipfile.ZipFile(path) as archive, archive.open("xl/workbook.xml") as part:
            index = part.read(_LONGEST_INDEX)
    except Exception:  # A damaged zip fails in many ways, and none of them is a worksheet.
        return False
    return all(f'name="{name}"'.encode() in index for name in (QUERIES, RECORD))

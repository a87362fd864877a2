"""Pages that hold nothing of a product or its evaluation. Their text comes in lower case, with single spaces."""

from extractors.patterns import lazy

_TERMS = lazy(r"conditions of (?:issu|service|business|sale)|terms (?:and|&) conditions|general conditions")
_ENTRY_END = lazy(r"\.{8}\.*+ ?(\d{1,3})(?![\w.,])")
# A year may be the date of issue, and Word's "Error! Bookmark not defined" is a finding.
_WORTH_READING = lazy(r"\b20\d\d\b|error!")
# In characters: how far in a title stands, the least of small print, and the most of a header with its footer.
_TITLE, _SMALL_PRINT, _STATIONERY, _LONGEST_ENTRY = 150, 2000, 500, 120
_FEWEST_ENTRIES = 3


def is_small_print(plain: str) -> bool:
    """A lab's terms of business. A footer that refers to them is no title."""
    return len(plain) >= _SMALL_PRINT and bool(_TERMS.search(plain, 0, _TITLE))


def is_only_contents(plain: str) -> bool:
    """A list of labels with dotted leaders has no such title, and its numbers do not rise."""
    if "content" not in plain[:_STATIONERY]:
        return False
    parts = _ENTRY_END.split(plain)
    pages, words = list(map(int, parts[1::2])), parts[::2]
    if len(pages) < _FEWEST_ENTRIES or pages != sorted(pages) or max(map(len, words[1:-1])) > _LONGEST_ENTRY:
        return False
    return len(words[0]) + len(words[-1]) <= _STATIONERY and not _WORTH_READING.search(plain)

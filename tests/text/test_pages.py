from extractors.document import Paragraph, Place, Table, Text
from extractors.readers import read
from extractors.readers.pagination import join_pages
from tests.text.helpers import grid, paragraphs, tables

HEADER = ("Radio", "Feed (dBm)", "Level")


def table(page, *rows):
    return Table(tuple(tuple(Text.at(cell, Place(page)) for cell in row) for row in rows))


def text(page, string):
    return Paragraph(Text.at(string, Place(page)))


def two_pages(*second):
    first = [text(1, "Quill Lab report 7\nResults"), table(1, HEADER, ("Mesh", "13.5", "0.06")), text(1, "Page 1 of 2")]
    return join_pages([first, [text(2, "Quill Lab report 7"), *second, text(2, "Page 2 of 2")]])


def joined(*second):
    return [block for block in two_pages(*second) if isinstance(block, Table)]


def test_running_lines_are_kept_as_furniture():
    marked = [
        (block.text.text, block.furniture) for block in two_pages(text(2, "Done")) if isinstance(block, Paragraph)
    ]
    assert [string for string, furniture in marked if not furniture] == ["Results", "Done"]
    assert len(marked) == 6


def test_a_table_carries_on_with_or_without_its_header():
    for header in ([HEADER], []):
        (whole,) = joined(table(2, *header, ("Tag", "4.0", "0.01")))
        assert [(row[0].text, row[0].place().page) for row in whole.rows] == [("Radio", 1), ("Mesh", 1), ("Tag", 2)]


def test_another_header_or_a_caption_starts_a_new_table():
    assert len(joined(table(2, ("Radio", "Gain (dBi)", "Limit"), ("Tag", "4.0", "10")))) == 2
    assert len(joined(text(2, "For Canada"), table(2, HEADER, ("Tag", "4.0", "0.01")))) == 2
    assert len(joined(text(2, "Table 1 (continued)"), table(2, HEADER, ("Tag", "4.0", "0.01")))) == 1


def test_a_column_of_group_labels_may_be_missing_on_the_next_page():
    first = table(1, ("Radio", "Mode", "Feed", "Level"), ("Mesh", "Slow", "13.5", "0.06"))
    (whole,) = join_pages([[first], [table(2, ("Fast", "12.0", "0.04"))]])
    assert grid(whole)[2] == ["", "Fast", "12.0", "0.04"]


def test_form_feeds_number_the_pages():
    page = "Quill Lab      Report 7\nRadio   Feed (dBm)   Level\n{}     13.5       0.06\n\n  Page {} of 2\n\f"
    doc = read((page.format("Mesh", 1) + page.format("Tag ", 2)).encode())
    (whole,) = tables(doc)
    assert doc.pages == 2
    assert [row[0].place() for row in whole.rows] == [Place(1, 2), Place(1, 3), Place(2, 8)]
    assert paragraphs(doc, furniture=False) == []


def pages_of(source):
    blocks = read(source.replace("|", "\n\n").encode()).blocks
    return {block.text.text: block.text.place().page for block in blocks if not block.furniture}


def test_page_lines_number_the_pages():
    assert pages_of("one|Page 7 of 9|two|Page 8 of 9") == {"one": 7, "two": 8}
    assert pages_of("Page 7 of 9|one|Page 8 of 9|two") == {"one": 7, "two": 8}
    assert pages_of("one|as on page 18") == {"one": None, "as on page 18": None}

import pytest

from extractors.document import UnreadableError
from extractors.readers import read
from tests.text.helpers import content, grid, paragraphs, tables


def page(body):
    return read(f"<!DOCTYPE html><html><body>{body}</body></html>".encode())


def test_spans_are_merged_cells():
    (table,) = tables(
        page("<table><tr><th rowspan=2>Radio<th colspan=2>EIRP<tr><th>dBm<th>mW<tr><td>Mesh<td>10<td></table>")
    )
    assert grid(table) == [["Radio", "EIRP", "EIRP"], ["Radio", "dBm", "mW"], ["Mesh", "10", ""]]
    assert table.rows[0][0] is table.rows[1][0] and table.rows[0][1] is table.rows[0][2]


def test_running_text():
    doc = page(
        "<h2>Levels</h2><p>P<sub>th</sub> is\n  2&times;10<sup>&minus;3</sup> <font face=Symbol>m</font>W<br>met"
    )
    assert paragraphs(doc) == ["Levels", "Pth is 2×10^-3 µW\nmet"]
    assert paragraphs(doc, heading=True) == ["Levels"]
    text = doc.blocks[1].text
    assert text.place(text.text.index("2")).line == 2


def test_what_is_not_shown_is_not_read():
    hidden = "<script>a = '<p>1</p>'</script><style>p {}</style><div hidden><div>2</div>3</div><!-- 4 --><del>5</del>"
    assert content(page(f"{hidden}<p>shown</p>")) == ["shown"]


def test_preformatted_columns_are_a_table():
    assert content(page("<pre>Feed   Gain\n13.5    1.2</pre>")) == [[["Feed", "Gain"], ["13.5", "1.2"]]]


def test_a_framing_table_is_unwrapped():
    inner = "<table><tr><td>Gain<td>1.2</table>"
    assert content(page(f"<table><tr><td><p>Levels</p>{inner}</table>")) == ["Levels", [["Gain", "1.2"]]]


def test_declared_charset():
    source = '<html><meta charset="shift_jis"><p>利得 1.2 dBi</p>'
    assert content(read(source.encode("shift_jis"))) == ["利得 1.2 dBi"]


def test_a_less_than_sign_is_text():
    assert content(page("<p>0.06 <limit and 3 < 4</p>")) == ["0.06 <limit and 3 < 4"]


def test_limits():
    with pytest.raises(UnreadableError, match="tables inside each other"):
        page("<table><tr><td>" * 200)
    with pytest.raises(UnreadableError, match="cells in a table"):
        page("<table>" + "<tr><td colspan=100 rowspan=9999>a<td>b" * 300)

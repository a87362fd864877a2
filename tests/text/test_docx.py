import io

import docx
import pytest

from extractors.document import UnreadableError
from extractors.readers import package, read
from tests.text.helpers import content, grid, paragraphs, tables
from tests.text.office import cell, para, run, table, word


def test_a_document_with_headings_merges_and_furniture():
    made = docx.Document()
    made.sections[0].header.paragraphs[0].text = "Report 7"
    made.add_heading("Levels found", 2)
    cells = made.add_table(3, 3).cell
    cells(0, 0).merge(cells(1, 0)).text = "Radio"
    cells(0, 1).merge(cells(0, 2)).text = "EIRP"
    for position, text in {(1, 1): "dBm", (1, 2): "mW", (2, 0): "Mesh", (2, 1): "10"}.items():
        cells(*position).text = text
    made.save(buffer := io.BytesIO())

    doc = read(buffer.getvalue())
    (found,) = tables(doc)
    assert grid(found) == [["Radio", "EIRP", "EIRP"], ["Radio", "dBm", "mW"], ["Mesh", "10", ""]]
    assert found.rows[0][0] is found.rows[1][0] and found.rows[0][1] is found.rows[0][2]
    assert (paragraphs(doc, furniture=True), paragraphs(doc, heading=True)) == (["Report 7"], ["Levels found"])


def test_scripts_and_symbols():
    up, down = (f'<w:vertAlign w:val="{where}script"/>' for where in ("super", "sub"))
    micro = run("m", '<w:rFonts w:ascii="Symbol"/>')
    sign = '<w:r><w:sym w:font="Symbol" w:char="F0A3"/></w:r>'
    doc = word(
        para(
            run("P"),
            run("th", down),
            sign,
            run("10"),
            run("-", up),
            run("3", up),
            run(" ("),
            micro,
            run("W/cm"),
            run("2)", up),
        )
    )
    assert content(doc) == ["Pth≤10^-3 (µW/cm^2)"]


def test_equations():
    def math(tag, **parts):
        return f"<m:{tag}>" + "".join(f"<m:{name}>{part}</m:{name}>" for name, part in parts.items()) + f"</m:{tag}>"

    p, r, two = (f"<m:r><m:t>{text}</m:t></m:r>" for text in "PR2")
    formula = math("rad", e=math("f", num=p, den=math("sSup", e=r, sup=two)))
    assert content(word(para(run("E = "), f"<m:oMath>{formula}</m:oMath>"))) == ["E = √((P)/(R^2))"]


def test_deleted_and_hidden_text_is_left_out():
    changed = para(run("gain "), f"<w:del>{run('9')}</w:del><w:ins>{run('1.2')}</w:ins>", run("7", "<w:vanish/>"))
    deleted_row = ["<w:trPr><w:del/></w:trPr>", cell("Old"), cell("9")]
    assert content(word(changed + table(deleted_row, [cell("New"), cell("1")]))) == ["gain 1.2", [["New", "1"]]]


def test_a_text_box_is_read_once():
    box = f"<w:txbxContent>{para(run('boxed'))}</w:txbxContent>"
    both = f"<mc:AlternateContent><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback></mc:AlternateContent>"
    assert content(word(para(run("body"), f"<w:r>{both}</w:r>"))) == ["body", "boxed"]


def test_nested_tables_and_slivers():
    inner = table([cell("Feed", 2), cell("Gain")], [cell("13.5"), cell("1.2", 2)])
    assert content(word(table([cell(para(run("Levels")) + inner)]))) == ["Levels", [["Feed", "Gain"], ["13.5", "1.2"]]]


def test_tabbed_lines_are_a_table():
    lines = (para("<w:r><w:tab/></w:r>".join(map(run, row))) for row in (["Feed", "Gain"], ["13.5", "1.2"]))
    assert content(word("".join(lines))) == [[["Feed", "Gain"], ["13.5", "1.2"]]]


def test_pages_are_known_only_where_word_recorded_them():
    turn = "<w:r><w:lastRenderedPageBreak/></w:r>"
    row = [cell(para(turn, run(text))) for text in ("b", "c")]
    doc = word(para(run("a")) + table(row) + para(run("d")))
    assert [text.place().page for text in doc.texts()] == [1, 2, 2]
    assert word(para(run("a"))).blocks[0].text.place().page is None


def test_pasted_results_are_gaps():
    picture = para('<w:r><w:drawing><extent cx="5000000"/><blip/></w:drawing></w:r>')
    assert len(word(para(run("Test results")) + picture).gaps) == 1
    assert not word(para(run("Photos of the sensor")) + picture).gaps
    assert "Excel" in word(para(run("a"), '<w:r><OLEObject ProgID="Excel.Sheet.12"/></w:r>')).gaps[0].reason


def test_refusals(monkeypatch):
    with pytest.raises(UnreadableError, match="entities"):
        word(para(run("&a;")), '<!DOCTYPE d [<!ENTITY a "aaaa">]>')
    with pytest.raises(UnreadableError, match="nesting"):
        word("<w:sdt>" * 200 + "</w:sdt>" * 200)
    with pytest.raises(UnreadableError, match="not well formed"):
        word("<w:p>")
    monkeypatch.setattr(package, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(UnreadableError, match="unpacked"):
        word(para(run("a" * 2000)))


def test_too_many_elements(monkeypatch):
    monkeypatch.setattr(package, "MAX_ELEMENTS", 50)
    with pytest.raises(UnreadableError, match="XML elements"):
        word("<w:p/>" * 60)

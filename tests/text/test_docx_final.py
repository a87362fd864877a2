"""A Word file is read as it is printed once every change is accepted."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.text.helpers import content
from tests.text.office import cell, para, part, run, table, word

HIDE, SHOW = "<w:vanish/>", '<w:vanish w:val="0"/>'


def mark(change):
    return f"<w:pPr><w:rPr>{change}</w:rPr></w:pPr>"


def style(kind, name, properties="", based_on="", more="", default=0):
    inside = f'<w:basedOn w:val="{based_on}"/><w:rPr>{properties}</w:rPr>{more}'
    return f'<w:style w:type="{kind}" w:styleId="{name}" w:default="{default}">{inside}</w:style>'


def in_style(name):
    return f'<w:pPr><w:pStyle w:val="{name}"/></w:pPr>'


def styled(text, name, more=""):
    return run(text, f'<w:rStyle w:val="{name}"/>{more}')


STYLES = part(
    style("character", "Draft", HIDE)
    + style("character", "Later", based_on="Draft")
    + style("character", "Back", SHOW, "Draft")
    + style("character", "Loop", based_on="Loop")
    + style("character", "Up", '<w:vertAlign w:val="superscript"/>')
    + style("character", "Greek", '<w:rFonts w:ascii="Symbol"/>')
    + style("paragraph", "Hint", HIDE)
    + style("table", "Unseen", HIDE)
    + style("table", "Spare", more=f'<w:tblStylePr w:type="lastRow"><w:rPr>{HIDE}</w:rPr></w:tblStylePr>')
)


@pytest.mark.parametrize("change", ["<w:del/>", "<w:moveFrom/>", HIDE])
def test_a_paragraph_whose_mark_goes_runs_on(change):
    split = para(mark(change), run("0.")) + para(mark(change), run("04")) + "<w:bookmarkEnd/>" + para(run("7"))
    assert content(word(split + para(run("next")))) == ["0.047", "next"]
    rows = table([cell(split), cell(para(mark(change), run("a"))), cell("b")])
    assert content(word(para(mark(change), run("above")) + rows)) == ["above", [["0.047", "a", "b"]]]


def test_an_inserted_mark_still_ends_its_paragraph():
    assert content(word(para(mark("<w:ins/>"), run("4")) + para(run("7")))) == ["4", "7"]


def test_moved_text_stands_only_where_it_went():
    moved = para(f"<w:moveFrom>{run('3 dBi')}</w:moveFrom>", run("gain "), f"<w:moveTo>{run('3 dBi')}</w:moveTo>")
    assert content(word(moved)) == ["gain 3 dBi"]


def test_deleted_cells_and_tables_go_and_a_tracked_merge_holds():
    gone, joined = (
        f"<w:tc><w:tcPr>{x}</w:tcPr><w:p/></w:tc>" for x in ("<w:cellDel/>", '<w:cellMerge w:vMerge="cont"/>')
    )
    kept = table([cell("Mesh"), gone, cell("4")], [joined, cell("5")])
    deleted = table(["<w:trPr><w:del/></w:trPr>", cell("a"), cell("b")])
    assert content(word(kept + deleted)) == [[["Mesh", "4"], ["Mesh", "5"]]]


def test_a_field_inside_the_formula_of_another_is_not_printed():
    def field(formula, result):
        begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{m}"/></w:r>' for m in ("begin", "separate", "end"))
        return begin + formula + separate + run(result) + end

    assert content(word(para(run("S = "), field(field("", "2511"), "0.4997"), run(" mW")))) == ["S = 0.4997 mW"]


def test_changes_in_an_equation():
    def piece(text, change):
        return f"<m:r><w:{change}><m:rPr/><w:rPr/><m:t>{text}</m:t></w:{change}></m:r>"

    old = piece("9", "del")
    fraction = f"<m:f><m:fPr><m:ctrlPr><w:del/></m:ctrlPr></m:fPr><m:num>{old}</m:num><m:den>{old}</m:den></m:f>"
    inserted_then_deleted = "<m:r><w:ins><w:del><m:t>8</m:t></w:del></w:ins></m:r>"
    equation = piece("S=0.", "ins") + old + fraction + inserted_then_deleted + f"<w:ins>{piece('2', 'moveTo')}</w:ins>"
    assert content(word(para(f"<m:oMath>{equation}</m:oMath>"))) == ["S=0.2"]


def test_a_footnote_goes_with_its_reference():
    notes = part("".join(f'<w:footnote w:id="{n}">{para(run(f"note {n}"))}</w:footnote>' for n in (1, 2)))
    one, two = (f'<w:r><w:footnoteReference w:id="{n}"/></w:r>' for n in (1, 2))
    assert content(word(para(run("a"), f"<w:del>{one}</w:del>", two), footnotes=notes)) == ["a", "note 2"]


def test_styles_hide_by_inheritance_and_toggle():
    runs = (
        styled("1", "Draft"),
        styled("2", "Later"),
        styled("3", "Back"),
        styled("4", "Draft", SHOW),
        styled("5", "Loop"),
    )
    toggled = para(in_style("Hint"), mark(""), run("6"), styled("7", "Draft"))
    body = para(*runs) + para(in_style("Hint"), run("Enter the gain")) + toggled
    assert content(word(body, styles=STYLES)) == ["345", "7"]


def test_table_styles_and_the_default_style_hide():
    def rows(name, look=""):
        properties = f'<w:tblPr><w:tblStyle w:val="{name}"/><w:tblLook {look}/></w:tblPr>'
        return table([cell("a"), cell("1")], [cell("b"), cell("2")]).replace("<w:tbl>", f"<w:tbl>{properties}")

    assert content(word(para(run("x")) + rows("Unseen"), styles=STYLES)) == ["x"]
    assert content(word(rows("Spare", 'w:lastRow="1"'), styles=STYLES)) == [[["a", "1"]]]
    assert content(word(rows("Spare"), styles=STYLES)) == [[["a", "1"], ["b", "2"]]]
    hidden = part(style("paragraph", "Normal", HIDE, default=1))
    assert content(word(para(run("1"), run("2", SHOW)), styles=hidden)) == ["2"]


def test_styles_raise_and_set_symbols():
    body = para(run("10"), styled("-3", "Up"), run(" "), styled("m", "Greek"), run("W"))
    assert content(word(body, styles=STYLES)) == ["10^-3 µW"]


KEPT = ("{}", "<w:ins>{}</w:ins>", "<w:moveTo>{}</w:moveTo>", "<w:sdt><w:sdtContent>{}</w:sdtContent></w:sdt>")
NOISE = (
    "",
    f"<w:del>{run('9')}</w:del>",
    f"<w:ins><w:del>{run('9')}</w:del></w:ins>",
    styled("9", "Later"),
    f"</w:p><w:p>{mark('<w:del/>')}",
)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.tuples(st.sampled_from("0123456789"), st.sampled_from(KEPT), st.sampled_from(NOISE)), min_size=1))
def test_any_history_of_edits_leaves_the_final_figure(edits):
    history = "".join(wrapper.format(run(digit)) + noise for digit, wrapper, noise in edits)
    body = para(mark("<w:del/>"), history) + para(run(" mW"))
    assert content(word(body, styles=STYLES)) == ["".join(digit for digit, _, _ in edits) + " mW"]

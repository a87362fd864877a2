import io
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.output.terminal import make_console, safe


def printed(text, encoding="utf-8"):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, newline="\n")
    make_console(stream).print(text)
    return stream.buffer.getvalue().decode(encoding).rstrip("\n")


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("utf-8", "4π × 20² ≤ √2 → 1 µW"),
        ("cp1252", "4pi × 20² <= sqrt2 -> 1 µW"),
        ("ascii", "4pi x 20^2 <= sqrt2 -> 1 uW"),
    ],
)
def test_signs_that_the_code_page_lacks_get_readable_stand_ins(encoding, expected):
    assert printed(safe("4π × 20² ≤ √2 → 1 µW"), encoding) == expected


@pytest.mark.parametrize("wrap", [str, safe])
def test_brackets_and_colons_are_not_markup(wrap):
    assert printed(wrap("[mW] [/cm2] [/bold] :smile:")) == "[mW] [/cm2] [/bold] :smile:"


def test_escapes_overrides_and_undecodable_bytes_are_spelled_out():
    assert printed(safe("a\x1b[2J\u202eb\udcff\nc")) == r"a\x1b[2J\u202eb\udcff c"


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.text(st.characters(exclude_categories=())))
def test_no_control_character_survives(text):
    assert not {"Cc", "Cs", "Zl", "Zp"} & {unicodedata.category(character) for character in safe(text).plain}


def test_no_color_and_pipes_give_no_colour(monkeypatch):
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    assert printed(safe("error", "red")) == "error"
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("NO_COLOR", "1")
    assert printed(safe("error", "red")) == "error"

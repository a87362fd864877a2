import pytest

from extractors.document import UNKNOWN_GLYPH
from extractors.readers import glyphs
from extractors.readers.text.markup import clean


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        ("2.5 × 10³", "2.5 × 10^3"),
        ("7.1 × 10 ⁻⁴ W/m ²", "7.1 × 10^-4 W/m^2"),
        ("3.5 ¹", "3.5 ^1"),
        ("−1.5\xa0dBi", "-1.5 dBi"),
        ("Ｐ：１３．５（ｄＢｍ）", "P:13.5(dBm)"),
        ("868㎒ 0.5㎽/㎠", "868MHz 0.5mW/cm^2"),
        ("\uf070 \uf0b1 \uf0a3 \uf0d6 \uf06dW \uf02d2 \uf0b4 \uf0b3", "π ± ≤ √ µW -2 × ≥"),
        ("\uf0fe Mobile \uf0a8 Portable", "☒ Mobile ☐ Portable"),
        ("(cid:7)2.5 dBi", f"{UNKNOWN_GLYPH}2.5 dBi"),
        ("\x022.5 dBi", f"{UNKNOWN_GLYPH}2.5 dBi"),
        ("𝑃 = 1, 4.5/ƒ, CO₂", "P = 1, 4.5/f, CO2"),
    ],
)
def test_plain_characters(raw, expected):
    assert glyphs.plain(raw) == expected


def test_the_symbol_table_is_not_shifted():
    assert "".join(glyphs.symbol(chr(code)) for code in (0x53, 0x6C, 0xB8, 0xBB, 0xD7, 0xE5, 0xF2, 0xFE)) == "Σλ÷≈·∑∫}"


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        (r"$$S = \frac{P \times G}{4\pi R^{2}}$$", "S = (P × G)/(4π R^2)"),
        (r"$P_{th} \leq 3 \sqrt{f}\,\text{mW}$", "Pth ≤ 3 √(f) mW"),
        (r"$1.2 \times 10^{-3} f^{a+b}$", "1.2 × 10^-3 f^(a+b)"),
        ("<u>0.03</u> mW/cm <sup>2</sup> &lt; P<sub>th</sub>", "0.03 mW/cm^2 < Pth"),
        ("**Gain:** *2* dBi, [see](https://example.org)", "Gain: 2 dBi, see"),
        ("one<br>two", "one\ntwo"),
        ("0.02 f0.68 and 87/f1/2", "0.02 f^0.68 and 87/f^(1/2)"),
        ("\uf06c Far field", "• Far field"),
    ],
)
def test_markup(raw, expected):
    assert clean(raw) == expected


@pytest.mark.parametrize(
    "text",
    [
        "30*P*G / (4 * R)",
        "*(100) and (180/f)*",
        "a <b and c> d",
        "<0.001",
        "[Product Name]",
        "$5 or $6",
        "R&D",
        "<script>",
    ],
)
def test_what_only_looks_like_markup_is_kept(text):
    assert clean(text) == text

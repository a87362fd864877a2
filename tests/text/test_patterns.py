"""The short cuts around a search find just what the search itself would."""

import gc
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import auditor.pipeline  # noqa: F401  (defines the product's own patterns)
from extractors.document import Place, Text
from extractors.keyed import Keyed
from extractors.patterns import lazy, lowered, matches_near

IN_USE = sorted((each for each in gc.get_objects() if type(each) is Keyed), key=lambda keyed: keyed._source)


@pytest.mark.parametrize(
    ("source", "flags", "keys"),
    [
        (r"\bpass(?:ed)?\b|fails?", 0, ["fail", "pass"]),
        (r"(?:very )?Portable", re.I, ["portable"]),
        (r"[☐□] ?\w+", 0, ["□", "☐"]),
        (r"[^ab]|word", 0, [""]),
        (r"(?:word)*\d", 0, [""]),
        (r"(?!word)\w", 0, [""]),
        (r"(?i:word)", 0, [""]),
    ],
)
def test_keys_are_what_a_match_cannot_do_without(source, flags, keys):
    assert Keyed(source, flags).keys == keys


def test_the_product_has_keyed_patterns_and_each_has_keys():
    assert len(IN_USE) > 10
    assert all("" not in keyed.keys for keyed in IN_USE)


PATTERNS = st.recursive(
    st.sampled_from(["a", "ab", "B", "[ab]", "[^a]", ".", r"\b", "(?<!a)", "(?=b)", "[a-c]", "(?i:b)"]),
    lambda inner: st.builds(
        str.format, st.sampled_from(["{}{}", "(?:{}|{})", "({})?{}", "(?:{})+{}", "(?:{}){{2}}{}"]), inner, inner
    ),
    max_leaves=6,
)


@given(PATTERNS, st.sampled_from([0, re.I]), st.lists(st.text("abcAB ", max_size=8), min_size=8))
def test_a_keyed_pattern_matches_as_the_plain_one(source, flags, texts):
    keyed, plain = Keyed(source, flags), re.compile(source, flags)
    for text in texts:
        assert [found.span() for found in keyed.finditer(text)] == [found.span() for found in plain.finditer(text)]
        assert keyed.sub("-", text) == plain.sub("-", text)
        assert bool(keyed.search(text)) == bool(plain.search(text))


@given(st.lists(st.sampled_from(["RSS-102", "rss", "RSS-1020", "xRSS-102", " ", "İ" * 120, "." * 95]), max_size=12))
def test_searching_near_a_key_finds_every_match_once(parts):
    text, pattern = "".join(parts), lazy(r"\bRSS-102(?!\d)")
    near = matches_near(pattern, text, lowered(text), ["rss", "102"])
    assert [found.span() for found in near] == [found.span() for found in pattern.finditer(text)]


@given(st.lists(st.text("ab", min_size=1, max_size=4), min_size=1, max_size=6), st.data())
def test_a_character_keeps_its_place_through_joining_and_slicing(words, data):
    whole = Text.join([Text.at(word, Place(line=line)) for line, word in enumerate(words)], "")
    lines = [line for line, word in enumerate(words) for _ in word]
    start = data.draw(st.integers(0, len(lines) - 1))
    end = data.draw(st.integers(start + 1, len(lines)))
    part = whole.slice(start, end)
    assert [part.place(at, at + 1).line for at in range(end - start)] == lines[start:end]
    assert (part.runs[0][0], part.runs[-1][1]) == (0, end - start)

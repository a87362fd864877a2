"""The words by which a transmitter is recognised again in another table or sentence."""

from functools import lru_cache

from extractors.lexicon import LONGEST_LABEL, lexicon, vocabulary
from extractors.patterns import lazy

RADIOS = frozenset(lexicon()["radio"])
_DIGITS_AFTER_A_WORD = lazy(r"(?<=[a-z])(?=\d)|(?<=802\.11)(?=[a-z])|(?<=802\.15)\.(?=4)")
_TOKEN = lazy(r"802\.11[a-z]*|\d+(?:\.\d+)?(?:[a-c](?![a-z]))?|[a-z]+")
_SYNONYMS = {"wlan": "wifi", "wi": "wifi", "bt": "bluetooth"}
_FILLER = frozenset(
    {"mode", "band", "b", "channel", "ch", "fi", "ghz", "mhz", "g", "the", "of", "for", "and", "worst", "case", "ieee"}
)
_BAND = lazy(
    r"(?<![\d.])(?:[256](?:\.\d)?(?= ?g)|\d{3,4}(?= ?mhz)"
    r"|(?<=(?:gsm|cdma|gprs|pcs|dcs|lte|umts|ism|srd) ?)\d{3,4}(?![\d.]))"
)
_NUMBERED_BAND = lazy(r"(?:\bband ?|(?<=lte )b|(?<=wcdma )(?=[ivx]))(\d{1,2}|[ivx]{1,4})(?![\d.]| ?[mg]hz|[a-z])")


def _plain(text: str) -> str:
    return " ".join(text[-LONGEST_LABEL:].lower().replace("-", " ").replace("_", " ").replace(",", ".").split())


@lru_cache(maxsize=4096)
def radios_in(text: str) -> frozenset[str]:
    return frozenset(vocabulary("radio").names(_DIGITS_AFTER_A_WORD.sub(" ", _plain(text))))


@lru_cache(maxsize=4096)
def keys_in(text: str) -> frozenset[str]:
    """The radios and bands that running text names."""
    numbered = (f"band {number}" for number in _NUMBERED_BAND.findall(_plain(text)))
    return radios_in(text).union(_BAND.findall(_plain(text)), numbered)


@lru_cache(maxsize=4096)
def name_words(name: str) -> frozenset[str]:
    """Every telling word of a row's name."""
    return frozenset(_SYNONYMS.get(word, word) for word in _TOKEN.findall(_plain(name))) - _FILLER

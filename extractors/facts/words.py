"""The parts of the lexicon that are about filings."""

from functools import cache, lru_cache

from extractors.lexicon import LONGEST_LABEL, lexicon, vocabulary
from extractors.patterns import lazy

_PORT = lazy(r"(?i)\b(?:chain|ant(?:enna)?\.?|port|core|tx)[ _#-]?(\d(?![\d.]|\s?(?:db|\+))|[a-d]\b)")
_WORD = lazy(r"[a-z]+|802")


@lru_cache(maxsize=4096)
def cues_in(text: str) -> frozenset[str]:
    """The names of the lexicon's `fact` phrases that a text holds."""
    return frozenset(vocabulary("fact").names(text[-2 * LONGEST_LABEL :])) if text else frozenset()


@lru_cache(maxsize=4096)
def technology_in(text: str) -> str | None:
    names = vocabulary("technology").names(text[-LONGEST_LABEL:]) if text else []
    return names[0] if len(names) == 1 else None


def may_name_a_radio(line: str) -> bool:
    """A glance that spares most lines the lexicon."""
    return not _radio_words().isdisjoint(_WORD.findall(line.lower()))


@cache
def _radio_words() -> frozenset[str]:
    phrases = (phrase for radio in lexicon()["radio"].values() for listed in radio.values() for phrase in listed)
    return frozenset(_WORD.findall(phrase)[0] for phrase in phrases)


def port_in(words: str) -> str | None:
    """The antenna port that they name, if they name just one."""
    ports = {port.lower() for port in _PORT.findall(words)}
    return ports.pop() if len(ports) == 1 else None


def without_ports(words: str) -> str:
    return " ".join(_PORT.sub("", words).split())


def squeezed(text: str) -> str:
    """For finding phrases in whole pages, which `normalise` is too slow for."""
    return f" {' '.join(text.lower().replace('-', ' ').replace('’', chr(39)).split())} "

"""What a report says about which of its radios transmit at the same time."""

import re
from collections.abc import Iterator

from extractors.frozen import frozen
from extractors.keyed import Keyed
from extractors.metadata.passages import Passage, Passages
from extractors.patterns import lazy

_AT_ONCE = r"(?:simultaneous|at the same time|together|at once|concurrent|in parallel|at one time)"
_TOPIC = Keyed(rf"{_AT_ONCE}|co-?l?locat|co-?transmi|multi(?:ple)?.(?:transmitter|source)s?|total exposure ratio")
_TOGETHER = lazy(
    rf"\b(?:transmit|operat|work|active|run|used|on\b|emit|radiat|send)\w{{0,4}} (?:\w+ ){{0,2}}{_AT_ONCE}"
    r"|(?:can|may|to|will) (?:\w+ )?(?:simultaneously|concurrently) (?:transmit|operate)|\bco-?transmits?\b"
    r"|(?:supports?|capable of) (?:simultaneous|concurrent)"
    r"|(?:simultaneous|concurrent)\w{0,2} (?:transmission|operation|tx)s?(?: \w+)?"
    r"(?:\W{1,9}(?:yes\b|[^\t]{2,30}\+)|\b.{0,60}\b(?:supported|possible|allowed|permitted|occurs)\b)"
)
_NEGATION = lazy(
    r"\b(?:not|no|never|cannot|neither|none|nor|n/a|unable|unsupported|without|prevent\w*|exclude\w*)\b|n't"
)
_IN_TURN = Keyed(
    r"\b(?:one|single|1)\b.{0,70}\bat (?:a|any|one|any one|any given|a given|the same) (?:time|moment|instant)"
    r"|time.?(?:multiplex|shar|division)|\bin turn\b|take turns|alternat(?:ely|es?)\b|mutually exclusive"
    r"|not overlap|\bshare (?:one|a single|the same) (?:transmitter|transceiver|radio)|interlock"
    r"|\beither (?:with |on )?\w+ or\b|\b(?:when|while) .{0,30}\bis (?:switched |turned )?off\b"
    r"|(?:transmit|operate|work)s? (?:only )?(?:separately|sequentially|individually|alone)"
    r"|one after (?:the other|another)"
    r"|(?:is|are) (?:switched |turned )?(?:off|disabled|idle) (?:while|when|during)|only one .{0,40}(?:active|transmit)"
)
_ONLY_ONE = lazy(r"only (?:one|a single|single|1)\b.{0,70}\bat (?:the same|one) time")
# "One LTE band at a time" is about one radio's bands.
_WITHIN_A_RADIO = lazy(r"\b(?:one|single) (?:[\w-]+ ){0,2}(?:band|channel|antenna)\b")
_OF_THE_RULE = lazy(
    r"\b(?:if|when|where|whether|shall|should|in (?:the )?case|applies|formula|equation|according to kdb)\b|§|\bmust\b"
    r"|^for (?:multiple|several|sim)|\bdevices\b|\b(?:that|which) (?:can |may )?(?:operate|transmit)\b.*\b(?:are|is)\b"
)
_CLAUSE = lazy(r";|,? (?:but|while|whereas|however|although)\b(?! (?:the )?\S+ (?:radio )?(?:is|transmits))")


@frozen()
class Simultaneity:
    """`together` is None where the words speak of it and settle nothing."""

    passage: Passage
    words: str
    together: bool | None


def read_simultaneity(passages: Passages) -> list[Simultaneity]:
    found: list[Simultaneity] = []
    for passage, after in zip(passages.all, [*passages.all[1:], None], strict=False):
        text = passage.lower
        if _TOPIC.search(text) or _IN_TURN.search(text):
            # A heading or a label may have its answer on the next line.
            if after and len(text) < 50 and len(after.text) < 40 and not text.endswith(".") and "\t" not in text:
                text = f"{text}: {after.lower}" if _NEGATION.match(after.lower) or after.lower == "yes" else text
            found += _clauses(passage, text)
    return found


def _clauses(passage: Passage, text: str) -> Iterator[Simultaneity]:
    if passage.header is not None and re.search(r"\byes\b.{0,12}\bno\b|[☐□]", text):
        yield Simultaneity(passage, text, None)
        return
    for words in _CLAUSE.split(text):
        if _IN_TURN.search(words) and not _TOGETHER.search(_ONLY_ONE.sub("", words)):
            yield Simultaneity(passage, words, None if _WITHIN_A_RADIO.search(words) else False)
        elif _NEGATION.search(words) and (_TOPIC.search(words) or words is not text):
            # The grant's stock condition is about other products.
            others = re.search(r"any other|another (?:antenna|transmitter)|not exceed|no (?:more|greater) than", words)
            yield Simultaneity(passage, words, None if others else False)
        elif _TOGETHER.search(words) and not _OF_THE_RULE.search(words):
            yield Simultaneity(passage, words, True)
        elif _TOPIC.search(words) and not _OF_THE_RULE.search(words):
            yield Simultaneity(passage, words, None)

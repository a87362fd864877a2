"""The words in which a report says what transmitters its product has."""

import re
from collections.abc import Iterator

from extractors.frozen import frozen
from extractors.metadata.passages import Passage, Passages
from extractors.names import radios_in
from extractors.patterns import lazy

_LABEL = lazy(
    r"\W{0,4}(?:(?:eut|supported|operating|operation(?:al)?|transmit(?:ting)?|tx|wireless|radio|rf|integrated|built.in"
    r"|types? of|installed|device|product|working|list of) ){0,3}"
    r"(?:radios?|transmitters?|transceivers?|technolog(?:y|ies)|frequenc(?:y|ies)|bands?|connectivity|wireless|functions"
    r"|(?<=wireless |radio |rf )(?:interface|function|standard|module|feature|capabilit|protocol|mode|system)\w{0,3}"
    r"|(?<=supported )(?:mode|standard|protocol)s?)"
    r"(?:\(s\))?(?: (?:ranges?|bands?|supported|types?|used|fitted|installed|included|of operation|in the \w+))*"
    r"(?: ?\([\w ]{1,12}\))?\s?(?::|\t|$)"
)
_HAS = lazy(
    r"\b(?:(?:the|this) (?:(?!test|rule|standard|table|report|section|lab|app\b|(?:smart)?phone|host|server"
    r"|user|network)[\w-]+ ){1,3}|eut |dut |it )(?:also )?"
    r"(?:contains|has|includes|incorporates|integrates|supports|combines|features|offers|provides|carries|houses"
    r"|uses|employs|comprises|consists of|(?:is|comes) (?:equipped|fitted|provided) with"
    r"|(?:transmits|operates|communicates) (?:on|in|over|via|using|with|by)|(?:is|covers"
    r"|concerns) an? [^.]{0,60}? (?:with|containing)"
    r"|is an?(?= (?:dual|tri).band))\b"
)
# Boxes and ticks, also as the Wingdings fonts have them.
_OPTION = lazy(r"[☐☑☒□■▢◻◼✓✔✗✘○●◯\uf052-\uf054\uf06f-\uf072\uf078\uf0a3\uf0a8\uf0fc-\uf0fe]|\[ ?[x✓]? ?\]|\( ?x? ?\)")
_FORM = lazy(
    r"(?:^|\t|[,;/] ?| )others?(?: ?[:_(]|$|\t)|\b(?:tick|check|select|mark|delete)\b.{0,20}\b(?:appl|one|box"
    r"|appropriate)"
    r"|portable\b[^.]{0,40}\bmobile\b[^.]{0,30}$|\bmobile\b[^.]{0,40}\bportable\b[^.]{0,30}$"
    r"|occupational[^.]{0,60}general population[^.]{0,50}$",
    re.M,
)
ABSENT = lazy(
    r"\b(?:no|not|never|none|without|neither|nor|n/a|disabled?|deactivated|unused|inactive|removed|optional(?:ly)?"
    r"|future|unpopulated|depopulated|omitted|excluded?|except|passive|variants?|other models?)\b|n't"
    r"|\brx.only|receive.only|recei(?:ver|ves|ve|ving|ption)\b|\bscan(?:ning|ner|s)\b|\bsniff|listen|\(rx\)"
    r"|downlink only"
)
_SEPARATOR = lazy(r"(?:[,;\t•]|\band\b|\bbut\b|\bplus\b|\bas well as\b)(?![^()]*\))")
_OF_OTHERS = lazy(r"(?:support|auxiliary|ancillary|test|peripheral|measur\w+) (?:equipment|unit|instrument|device)")
_BULLET = lazy(r"[-–•*·▪o] |\(?[a-z\d][.)] ")
_REACH = 8


@frozen()
class Listing:
    """The items of one list, in lower case. One that the product lacks, or that only receives, is left out."""

    passage: Passage
    items: tuple[str, ...]


def read_listings(passages: Passages) -> Iterator[Listing]:
    found, open_list = passages.all, None
    for index, passage in enumerate(found):
        text = passage.lower
        lead = _LABEL.match(text) or _HAS.search(text)
        if lead:
            open_list, text = passage, text[lead.end() :]
            text = text if lead.start() == 0 and _LABEL.match(passage.lower) else _of_a_sentence(text)
        elif not (open_list and _goes_on(open_list, passage)) and not _gives_a_band(passage):
            open_list = None
            continue
        if passage.is_history or _OF_OTHERS.search(passage.heading.lower()) or _is_on_a_form(found, index):
            continue
        items = tuple(_items(text, passage.header is not None and not lead))
        if items and not any(map(_are_options, items)):
            yield Listing(passage, items)


def _of_a_sentence(text: str) -> str:
    """Up to where it turns to something else, and without the words that name a radio only in a list."""
    if re.search(r"\bonly\b", text):
        return ""
    own = re.split(r"\b(?:can|may|which|that|so|to (?!\d)|for (?!\d)|from (?!\d))", text)[0]
    return re.sub(r"\b(?:thread(?! radio)|pcs|dcs|dts|nr|br)\b(?! ?n?\d)", "", own)


def _goes_on(opening: Passage, passage: Passage) -> bool:
    if passage.header is not None:
        heads_them = opening.text == opening.header and bool(radios_in(passage.text.partition("\t")[0]))
        return passage.block == opening.block and ("\t" not in passage.text or heads_them)
    if opening.text.endswith(".") or passage.heading != opening.heading:
        return False
    plain = len(passage.text) < 60 and not passage.text.endswith(".") and ":" not in passage.text
    return bool(_BULLET.match(passage.text)) or (plain and passage.block - opening.block <= _REACH)


def _gives_a_band(passage: Passage) -> bool:
    """ "BLE: 2402-2480 MHz", or such a row in a table of the product's radios."""
    if passage.header is not None and re.search(r"(?i)limit|threshold|density|ratio|result", passage.header):
        return False
    return bool(re.match(r"[^:\t]{2,40}[:\t].{0,30}?\d{3,4}(?:\.\d+)? ?(?:mhz)? ?(?:[-–~]|to) ?\d{3,4}", passage.lower))


def _is_on_a_form(found: list[Passage], index: int) -> bool:
    """A converter often loses the ticks, so a form is also known by the options around."""
    around = "\n".join(p.lower for p in found[max(0, index - _REACH) : index + _REACH] if len(p.text) < 300)
    return bool(_OPTION.search(around) or _FORM.search(around))


def _are_options(item: str) -> bool:
    """Radios side by side with nothing between them are what is left of a row of boxes."""
    return len(radios_in(item)) > 1 and not re.search(r"[/+&:(]|hz|\bor\b|\bwith\b|[a-z]-bt|-blue", item)


def _items(text: str, is_row: bool) -> Iterator[str]:
    negated = False
    for item in [text.replace("\t", " ")] if is_row else _SEPARATOR.split(text):
        # "No Wi-Fi, Bluetooth or NFC" denies all three.
        negated = negated or bool(re.search(r"\b(?:no|without|neither|not)\b", re.sub(r"\([^)]*\)", "", item)))
        if item.strip() and not negated and not ABSENT.search(item):
            yield item.strip()

"""What a report states in words: its verdict, who uses the device and how."""

import re

from extractors.frozen import frozen
from extractors.keyed import Keyed
from extractors.lexicon import regulators_in, tiers_in
from extractors.metadata.conclusion import read_verdicts
from extractors.patterns import lazy

_SENTENCE_END = lazy(r"(?<=[a-z)\d]{2}[.!?;])\s|\n(?=[\p{Lu}\d])|\n\n")
_CONDITION = lazy(r"\b(?:if|when|unless|whether|shall|must|should|where|provided|in cases?|may be|except)\b")
_NEGATION = lazy(r"\b(?:not|no|never|cannot|neither|only one|n/a)\b|n['’]t")
_CONSUMER = Keyed(r"consumer (?:device|product|equipment)|household|residential|\bhome\b|domestic|\btoy\b")
_WORN = Keyed(
    r"\b(?:eut|dut|(?:the|this) (?:device|product|equipment|unit)) is (?:\w+,? ){0,4}"
    r"(?:(?:body.)?worn\b|portable\b.{0,60}\b\d\d? ?mm\b)"
)
_RULE_WORDING = lazy(r"limits? (?:also )?appl(?:y|ies) (?:in|to) situations|limits for|\(\w{1,2}\) (?:occ|gen)")
_CHARGER = Keyed(
    r"wireless(?:ly)? (?:charg|power)|inductive(?:ly)? (?:charg|power)|power transfer|charging (?:pad|coil"
    r"|stand)|\bwpt\b|\bqi\b|680106"
)
_LOCALIZED = Keyed(
    r"\blocal(?:i[sz]ed)? (?:\w+ )?(?:power|exposure|reference|limit|level)|\b(?:55|275) ?/ ?\(?f|amendment 1"
)
_NEW = Keyed(
    r"\b(?:new|original|initial|first) (?:\w+ )?(?:application|certification|grant|authori[sz]ation|filing|submission"
    r"|approval)|\b(?:new|original) equipment(?! manu)"
    r"|\b(?:application|filing|purpose)(?: type)?\W{1,9}(?:new|original)\b"
    r"|not (?:been )?(?:previously certified|certified before)",
    re.I,
)
_EXISTING = Keyed(
    r"permissive change|\bC[1-4]PC\b|re-?assessment"
    r"|(?<!not )(?<!not been )(?:already|previously) (?:certified|authori[sz]ed|granted)"
    r"|existing (?:grant|certific|authori)|change in (?:FCC )?ID",
    re.I,
)
_LIMBS = Keyed(r"\blimb|extremit|wrist|\bhand|10.?g\b")
_PROBE = Keyed(r"\bprobe\b|field (?:strength )?(?:meter|analy[sz]er)")
_LONGEST_SENTENCE = 600


@frozen()
class Statements:
    passes: bool | None
    concludes: bool | None  # the same from its sentences alone, without the result column
    regulators: list[str]
    tiers: list[str]
    occupational_use: bool
    consumer: str | None  # each of these is the sentence that says so
    worn: str | None
    adds_up: bool
    on_a_limb: bool
    mentions_limbs: bool
    reflection: bool
    other_gain_caps: bool
    charger: bool = False
    probed: bool = False  # it speaks of a field probe
    localized: bool = False  # it speaks of ISED's localized level
    new_application: bool | None = None


def is_new_application(text: str) -> bool | None:
    """None where the text does not say, or says both, as a form does."""
    new, existing = bool(_NEW.search(text)), bool(_EXISTING.search(text))
    return None if new == existing else new


def read_statements(prose: str) -> Statements:
    sentences = [" ".join(part[:_LONGEST_SENTENCE].split()) for part in _SENTENCE_END.split(prose)]
    lowered = {sentence: sentence.lower() for sentence in sentences}
    plain = {sentence: low for sentence, low in lowered.items() if not _CONDITION.search(low)}
    concludes, passes = read_verdicts([lowered[sentence] if sentence in plain else "" for sentence in sentences])
    about_tier = [low for low in lowered.values() if re.search("controlled|occupational|general|public|worker", low)]
    own_tiers = {tier for low in about_tier if not _RULE_WORDING.search(low) for tier in tiers_in(low)}
    everything = " ".join(lowered.values())
    named = re.findall(r"\b(?:fcc|ised|ic|rss|canada|icnirp|arpansa|japan)\b", everything)
    return Statements(
        passes=passes,
        concludes=concludes,
        regulators=regulators_in(" ".join(sorted(set(named)))),
        tiers=sorted({tier for low in about_tier for tier in tiers_in(low)}),
        occupational_use="occupational" in own_tiers,
        consumer=next((s for s, low in plain.items() if _CONSUMER.search(low) and not _NEGATION.search(low)), None),
        worn=next((s for s, low in plain.items() if _WORN.search(low) and not _NEGATION.search(low)), None),
        adds_up=bool(re.search(r"\d\s?(?:%|m?W\S{0,6})?\)?\s?\+\s?\(?\d[\d.]{0,12}\s?[/+=%]", prose)),
        on_a_limb=bool(
            re.search(r"wrist|limb.worn|hand.?held|(?:is|for) (?:an? )?extremity (?:device|use)", everything)
        ),
        mentions_limbs=bool(_LIMBS.search(everything)),
        reflection=bool(re.search(r"reflect|2\.56|0\.64", everything)),
        other_gain_caps=bool(re.search(r"e\.?i?\.?r\.?p\.?(?: power)? limit|co-?locat|part 2[247]", everything)),
        charger=bool(_CHARGER.search(everything)),
        probed=bool(_PROBE.search(everything)),
        localized=bool(_LOCALIZED.search(everything)),
        new_application=is_new_application(everything),
    )

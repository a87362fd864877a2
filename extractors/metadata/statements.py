"""What a report states in words: its verdict, who uses the device and how."""

import re

from extractors.frozen import cached_property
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
_LOCALIZED = lazy(
    r"\blocal(?:i[sz]ed)? (?:\w+ )?(?:power|exposure|reference|limit|level)|\b(?:55|275) ?/ ?\(?f|amendment 1"
)
_NEW = lazy(
    r"\b(?:new|original|initial|first) (?:\w+ )?(?:application|certification|grant|authori[sz]ation|filing|submission"
    r"|approval)|\b(?:new|original) equipment(?! manu)"
    r"|\b(?:application|filing|purpose)(?: type)?\W{1,9}(?:new|original)\b"
    r"|not (?:been )?(?:previously certified|certified before)",
    re.I,
)
_EXISTING = lazy(
    r"permissive change|\bC[1-4]PC\b|re-?assessment"
    r"|(?<!not )(?<!not been )(?:already|previously) (?:certified|authori[sz]ed|granted)"
    r"|existing (?:grant|certific|authori)|change in (?:FCC )?ID",
    re.I,
)
_TIER = Keyed("controlled|occupational|general|public|worker")
_LONGEST_SENTENCE = 600


def is_new_application(text: str) -> bool | None:
    """None where the text does not say, or says both, as a form does."""
    new, existing = bool(_NEW.search(text)), bool(_EXISTING.search(text))
    return None if new == existing else new


class Statements:
    """Each is looked for only when a check asks."""

    def __init__(self, prose: str) -> None:
        self._prose = prose
        sentences = [" ".join(part[:_LONGEST_SENTENCE].split()) for part in _SENTENCE_END.split(prose)]
        lowered = {sentence: sentence.lower() for sentence in sentences}
        self._plain = {sentence: low for sentence, low in lowered.items() if not _CONDITION.search(low)}
        self._about_tier = list(filter(_TIER.search, lowered.values()))
        self._everything = " ".join(lowered.values())
        # `concludes` is from the sentences alone; `passes` also from the result column.
        self.concludes, self.passes = read_verdicts([self._plain.get(sentence, "") for sentence in sentences])

    @cached_property
    def regulators(self) -> list[str]:
        named = re.findall(r"\b(?:fcc|ised|ic|rss|canada|icnirp|arpansa|japan)\b", self._everything)
        return regulators_in(" ".join(sorted(set(named))))

    @cached_property
    def tiers(self) -> list[str]:
        return sorted({tier for low in self._about_tier for tier in tiers_in(low)})

    @cached_property
    def occupational_use(self) -> bool:
        return any("occupational" in tiers_in(low) and not _RULE_WORDING.search(low) for low in self._about_tier)

    @cached_property
    def consumer(self) -> str | None:
        return self._sentence_that_says(_CONSUMER)

    @cached_property
    def worn(self) -> str | None:
        return self._sentence_that_says(_WORN)

    @cached_property
    def adds_up(self) -> bool:
        return bool(re.search(r"\d\s?(?:%|m?W\S{0,6})?\)?\s?\+\s?\(?\d[\d.]{0,12}\s?[/+=%]", self._prose))

    @cached_property
    def on_a_limb(self) -> bool:
        return self._has(r"wrist|limb.worn|hand.?held|(?:is|for) (?:an? )?extremity (?:device|use)")

    @cached_property
    def mentions_limbs(self) -> bool:
        return self._has(r"\blimb|extremit|wrist|\bhand|10.?g\b")

    @cached_property
    def reflection(self) -> bool:
        return self._has(r"reflect|2\.56|0\.64")

    @cached_property
    def other_gain_caps(self) -> bool:
        return self._has(r"e\.?i?\.?r\.?p\.?(?: power)? limit|co-?locat|part 2[247]")

    @cached_property
    def charger(self) -> bool:
        return bool(_CHARGER.search(self._everything))

    @cached_property
    def probed(self) -> bool:
        """It speaks of a field probe."""
        return self._has(r"\bprobe\b|field (?:strength )?(?:meter|analy[sz]er)")

    @cached_property
    def localized(self) -> bool:
        """It speaks of ISED's localized level."""
        return bool(_LOCALIZED.search(self._everything))

    @cached_property
    def new_application(self) -> bool | None:
        return is_new_application(self._everything)

    def _has(self, pattern: str) -> bool:
        return bool(re.search(pattern, self._everything))

    def _sentence_that_says(self, pattern: Keyed) -> str | None:
        return next((s for s, low in self._plain.items() if pattern.search(low) and not _NEGATION.search(low)), None)

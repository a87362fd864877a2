"""What headings and captions say about the figures under them."""

from itertools import count

from extractors.figures import Context
from extractors.frozen import replace
from extractors.lexicon import regulators_in, tiers_in
from extractors.names import keys_in, radios_in
from extractors.patterns import lazy

_LONGEST_CAPTION = 110
_NUMBERED = lazy(r"\s{0,9}\d{1,2}(?P<deeper>(?:\.\d{1,2}){0,4})\.?\s")


def narrowed(context: Context, caption: str) -> Context:
    """A short line that names one regulator, tier or radio holds for what follows; naming two clears it."""
    if len(caption) > _LONGEST_CAPTION:
        return context
    regulators, tiers = regulators_in(caption), tiers_in(caption)
    return replace(
        context,
        keys=keys_in(caption) if radios_in(caption) or (len(caption) < 25 and keys_in(caption)) else context.keys,
        regulator=_named(regulators, context.regulator),
        tier=_named(tiers, context.tier),
    )


def _named(names: list[str], current: str | None) -> str | None:
    return current if not names else names[0] if len(names) == 1 else None


class Outline:
    """Follows the headings. A numbered one inherits from its parents; any other starts afresh."""

    def __init__(self) -> None:
        self.context = Context()
        self._blocks = count(1)
        self._parents: list[tuple[int, Context]] = []

    def heading(self, text: str) -> None:
        number = _NUMBERED.match(text)
        depth = number["deeper"].count(".") if number else 9
        while self._parents and self._parents[-1][0] >= depth:
            self._parents.pop()
        parent = self._parents[-1][1] if self._parents else Context()
        opened = replace(
            parent, section=self.context.section + 1, block=next(self._blocks), caption=text[:_LONGEST_CAPTION]
        )
        self.context = narrowed(opened, " ".join(text.split()))
        self._parents.append((depth, self.context))

    def caption(self, text: str) -> None:
        self.context = narrowed(self.context, " ".join(text.split()))
        if radios_in(text):
            self.context = replace(self.context, caption=text[:_LONGEST_CAPTION])
            self.new_block()

    def new_block(self) -> None:
        self.context = replace(self.context, block=next(self._blocks))

    def after_rule_table(self) -> None:
        """The caption of a quoted table of limits says nothing of the evaluation below it."""
        self.context = replace(self.context, regulator=None, tier=None)
        self._parents = [(depth, replace(parent, tier=None)) for depth, parent in self._parents]

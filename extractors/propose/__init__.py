"""For each region of a document, the readings that its words and geometry allow. It decides nothing."""

from itertools import groupby

from extractors.document import Document, Paragraph, Table
from extractors.propose.proposer import Proposer
from extractors.propose.regions import Proposal
from extractors.propose.relevant import about_exposure, is_furniture


def propose(document: Document, *, whole: bool = False) -> Proposal:
    """The regions of the pages about exposure, or with `whole` of every page that was read."""
    blocks = list(document.blocks) if whole else about_exposure(document)
    proposer = Proposer(blocks)
    for is_text, group in groupby((b for b in blocks if not is_furniture(b)), key=lambda b: isinstance(b, Paragraph)):
        run = list(group)
        if is_text:
            proposer.text([block for block in run if isinstance(block, Paragraph)])
        for block in run:
            if isinstance(block, Table):
                proposer.table(block)
    for block in filter(is_furniture, blocks):
        proposer.aside(block, "a running header or footer")
    return Proposal(tuple(proposer.regions), "\n".join(proposer.wording))

"""Do the documents carry one FCC ID and one IC number?"""

from collections.abc import Iterator, Sequence
from itertools import combinations

from auditor.checks.paperwork import OCR_SLIPS
from auditor.filing.outcome import Agreement, Comparison, Fact
from auditor.filing.study import Study
from auditor.models import trusted


def are_same(one: Fact, other: Fact) -> bool:
    first, second = _bare(one.declared.text), _bare(other.declared.text)
    if first == second or not (one.declared.ocr or other.declared.ocr):
        return first == second
    from rapidfuzz.distance import Levenshtein

    return Levenshtein.distance(first, second) <= OCR_SLIPS


def _bare(value: str) -> str:
    return value.replace("-", "")


def compare_ids(exhibits: Sequence[Study], studies: Sequence[Study]) -> Iterator[Comparison]:
    """With the exhibit's ID, or else with the one that most documents carry."""
    modules = {_bare(value) for study in studies for value in study.cited_ids}
    for kind in ("fcc_id", "ic"):
        found = [(study, fact) for study in studies for fact in study.ids if fact.kind == kind]
        own = [pair for pair in found if pair[0] in exhibits]
        if not found:
            continue
        holder, reference = max(own or found, key=lambda pair: sum(are_same(pair[1], fact) for _, fact in found))
        for study, fact in found:
            if fact is reference:
                continue
            # A manual may list the IDs of several models, and a module's own report may be filed with its host's.
            named = _bare(reference.declared.text) in map(_bare, study.named_ids) and study.document.kind == "manual"
            is_module = _bare(fact.declared.text) in modules or _bare(reference.declared.text) in modules
            is_listed = fact.declared.text in holder.named_ids
            differs: Agreement = "excused" if named or is_module or is_listed else "differs"
            status = "agrees" if are_same(fact, reference) else differs
            yield trusted(Comparison)(radio=None, exhibit=reference, other=fact, status=status)


def several_products(exhibits: Sequence[Study], studies: Sequence[Study]) -> tuple[Fact, Fact] | None:
    """Two exhibits for one regulator with different IDs, each of which another document shares."""
    others = [fact for study in studies if not study.is_exhibit for fact in study.ids]
    modules = {_bare(value) for study in studies for value in study.cited_ids}
    shared = [
        fact
        for exhibit in exhibits
        for fact in exhibit.ids
        if any(are_same(fact, other) for other in others) and _bare(fact.declared.text) not in modules
    ]
    pairs = combinations(shared, 2)
    return next(((one, two) for one, two in pairs if one.kind == two.kind and not are_same(one, two)), None)

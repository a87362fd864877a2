"""Compares a revised report with the one before: findings fixed, remaining and new, and inputs that changed."""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Literal, TypeVar

from pydantic import Field

from auditor.models import Declared, Finding, Input, Model, Report, Transmitter, Unread
from auditor.output.amounts import amount, amounts

REVISION_SCHEMA_VERSION = 1

Item = TypeVar("Item")
Key = Callable[[Item], Hashable]

# Whether more of an input means more exposure. Any other role, such as frequency, is judged by the limits.
_RAISES_EXPOSURE = dict.fromkeys(
    ("power", "tolerance", "gain", "duty", "antennas", "emission", "range", "eirp", "erp", "density", "field", "ratio"),
    True,
) | dict.fromkeys(("distance", "loss", "limit", "threshold"), False)
_SAME_AMOUNT = 0.005  # Between two units, where each figure was rounded on its own.


class InputChange(Model):
    """A root input that differs between the two reports."""

    transmitter: str | None
    role: str
    old: Declared | None = Field(description="Null where it was added.")
    new: Declared | None = Field(description="Null where it was removed.")
    exposure: Literal["lower", "higher"] | None = Field(description="What it does; null where that cannot be told.")


class Fixed(Model):
    """A finding of the old report that the new one lacks."""

    finding: Finding
    eased_by: tuple[InputChange, ...] = Field(default=(), description="Changed inputs that lower its exposure.")
    unverified: str | None = Field(default=None, description="Why its absence does not show that it was corrected.")

    @property
    def doubtful(self) -> bool:
        return bool(self.eased_by or self.unverified)


class Revision(Model):
    """What `mpe-audit diff --format json` prints."""

    schema_version: int = Field(default=REVISION_SCHEMA_VERSION, alias="schema")
    status: Literal["resolved", "open", "not-compared"]
    fixed: tuple[Fixed, ...] = Field(default=(), description="Their transmitter indexes are the old report's.")
    remaining: tuple[Finding, ...] = Field(default=(), description="As the new report has them.")
    new: tuple[Finding, ...] = ()
    inputs_changed: tuple[InputChange, ...] = ()
    transmitters_removed: tuple[str, ...] = ()
    transmitters_added: tuple[str, ...] = ()
    unchecked: tuple[Unread, ...] = Field(
        default=(), description="What is open in the new report and was not so before."
    )
    old_report: Report
    new_report: Report


def compare(old: Report, new: Report) -> Revision:
    """`open` while an error or warning stands, a fix is in doubt, a change is unchecked, or exposure has eased."""
    if not {old.status, new.status} <= {"clean", "partial", "findings"}:
        return Revision(status="not-compared", old_report=old, new_report=new)

    successors = _pair(old.transmitters, new.transmitters, _TRANSMITTER_KEYS)
    pairs: list[tuple[int | None, int | None]] = [*sorted(successors.items()), (None, None)]
    changes = {before: _input_changes(old, new, before, after) for before, after in pairs}
    changed = tuple(change for some in changes.values() for change in some)
    removed = tuple(item.name for index, item in enumerate(old.transmitters) if index not in successors)
    added = tuple(item.name for index, item in enumerate(new.transmitters) if index not in successors.values())

    carried_over = [
        finding.model_copy(update={"transmitter": successors.get(finding.transmitter, -1)})
        if finding.transmitter is not None
        else finding
        for finding in old.findings
    ]
    kept = _pair(carried_over, new.findings, _FINDING_KEYS)
    fixed = tuple(
        Fixed(
            finding=finding,
            eased_by=_easing(finding, changed if finding.transmitter is None else changes.get(finding.transmitter, ())),
            unverified=_unverified(finding, old, new, successors),
        )
        for index, finding in enumerate(old.findings)
        if index not in kept
    )
    eased = any(change.exposure == "lower" for change in changed)
    unchecked = _newly_open(old, new)
    is_open = new.status == "findings" or eased or bool(removed or unchecked) or any(fix.doubtful for fix in fixed)
    return Revision(
        status="open" if is_open else "resolved",
        fixed=fixed,
        remaining=tuple(finding for index, finding in enumerate(new.findings) if index in kept.values()),
        new=tuple(finding for index, finding in enumerate(new.findings) if index not in kept.values()),
        inputs_changed=changed,
        transmitters_removed=removed,
        transmitters_added=added,
        unchecked=unchecked,
        old_report=old,
        new_report=new,
    )


def _open_in(report: Report) -> list[Unread]:
    unchecked = (check for check in report.checks if check.status == "unchecked")
    figures = (
        Unread(reason=check.reason or "", declared=check.declared, page=check.declared.page) for check in unchecked
    )
    return [*report.unread, *figures]


def _newly_open(old: Report, new: Report) -> tuple[Unread, ...]:
    """The quote is compared too: an open figure is a changed one if anything in its row or sentence has changed."""

    def printed(item: Unread) -> Hashable:
        return (item.declared.text, item.declared.quote) if item.declared else item.reason

    before, now = _open_in(old), _open_in(new)
    unchanged = set(_pair(before, now, (printed,)).values())
    return tuple(item for index, item in enumerate(now) if index not in unchanged)


def _rules(transmitter: Transmitter) -> frozenset[str | None]:
    return frozenset(exposure.rule for exposure in transmitter.exposures)


def _others(transmitter: Transmitter) -> Hashable:
    """Its inputs but the frequency, which is often its only name."""
    return tuple((given.role, given.declared.text) for given in transmitter.inputs if given.role != "frequency") or None


_TRANSMITTER_KEYS: tuple[Key[Transmitter], ...] = (
    lambda item: (item.name, item.frequency_mhz, _rules(item), _others(item)),
    lambda item: (item.name, item.frequency_mhz, _rules(item)),
    lambda item: (item.name.casefold(), item.frequency_mhz),
    lambda item: item.name.casefold(),
    lambda item: item.frequency_mhz,
    _others,
)
_FINDING_KEYS: tuple[Key[Finding], ...] = (
    lambda item: (item.code, item.transmitter, item.message),
    lambda item: (item.code, item.transmitter, item.label, item.declared and item.declared.unit),
    # A figure that is still wrong, in another way, was not fixed.
    lambda item: (item.transmitter, item.label) if item.expected is not None and item.severity != "note" else None,
)
_INPUT_KEYS: tuple[Key[Input], ...] = (
    lambda item: (item.role, item.declared.unit, item.declared.text),
    lambda item: (item.role, item.declared.unit),
    lambda item: item.role,
)


def _pair(old: Sequence[Item], new: Sequence[Item], keys: Sequence[Key[Item]]) -> dict[int, int]:
    """Old index to new index, by the strictest key first and in order among equals. A key of None pairs nothing."""
    pairs: dict[int, int] = {}
    for key in keys:
        waiting: dict[Hashable, list[int]] = {}
        for index in sorted(set(range(len(new))) - set(pairs.values()), reverse=True):
            waiting.setdefault(key(new[index]), []).append(index)
        waiting.pop(None, None)
        for index, item in enumerate(old):
            if index not in pairs and (candidates := waiting.get(key(item))):
                pairs[index] = candidates.pop()
    return pairs


def _root_inputs(report: Report, transmitter: int | None) -> list[Input]:
    """What the transmitter's figures were worked out from, but for figures that were themselves recomputed."""
    elsewhere = {check.declared for check in report.checks if check.status != "unchecked"}
    if transmitter is None:
        elsewhere |= {given.declared for item in report.transmitters for given in item.inputs}
    own = () if transmitter is None else report.transmitters[transmitter].inputs
    used = (given for check in report.checks if check.transmitter == transmitter for given in check.inputs)
    inputs = [*own, *(given for given in used if given.declared not in elsewhere)]
    return list({(given.role, given.declared.text, given.declared.unit): given for given in inputs}.values())


def _input_changes(old: Report, new: Report, before: int | None, after: int | None) -> tuple[InputChange, ...]:
    was, now = _root_inputs(old, before), _root_inputs(new, after)
    pairs = _pair(was, now, _INPUT_KEYS)
    name = None if after is None else new.transmitters[after].name
    limits = _trend(_strictest(new, after), _strictest(old, before))
    changes = []
    for index, given in enumerate(was):
        revised = now[pairs[index]].declared if index in pairs else None
        if revised is None or not _same(given.declared, revised):
            effect = _effect(given.role, given.declared, revised, limits)
            changes.append(
                InputChange(transmitter=name, role=given.role, old=given.declared, new=revised, exposure=effect)
            )
    for index, given in enumerate(now):
        if index not in pairs.values():
            effect = _effect(given.role, None, given.declared, limits)
            changes.append(
                InputChange(transmitter=name, role=given.role, old=None, new=given.declared, exposure=effect)
            )
    return tuple(changes)


def _same(old: Declared, new: Declared) -> bool:
    before, after = amounts(old), amounts(new)
    if not before or len(before) != len(after):
        return (old.text, old.unit) == (new.text, new.unit)
    tolerance = 1e-9 if old.unit == new.unit else _SAME_AMOUNT
    return all(math.isclose(*ends, rel_tol=tolerance) for ends in zip(before, after, strict=True))


def _strictest(report: Report, transmitter: int | None) -> float | None:
    exposures = () if transmitter is None else report.transmitters[transmitter].exposures
    return min((exposure.limit for exposure in exposures), default=None)


def _trend(before: float | None, after: float | None) -> Literal["lower", "higher"] | None:
    if before is None or after is None or math.isclose(before, after):
        return None
    return "lower" if after < before else "higher"


def _effect(
    role: str, old: Declared | None, new: Declared | None, by_limits: Literal["lower", "higher"] | None
) -> Literal["lower", "higher"] | None:
    if role not in _RAISES_EXPOSURE:
        return by_limits if old and new else None
    # A factor that is left out counts as 1: no loss, no tolerance, always on.
    absent = 1.0 if role in ("loss", "duty", "tolerance") else None
    before, after = (_factor(role, declared) if declared else absent for declared in (old, new))
    return _trend(before, after) if _RAISES_EXPOSURE[role] else _trend(after, before)


def _factor(role: str, declared: Declared) -> float | None:
    value = amount(declared)
    return 1 + value if value is not None and role == "tolerance" and declared.unit == "%" else value


def _easing(finding: Finding, changes: Sequence[InputChange]) -> tuple[InputChange, ...]:
    """The changes that can have made it vanish. No input bears on paperwork, and no power or gain on a limit."""
    if finding.cause in ("placeholder", "quoted-limit", "formula", "edition"):
        return ()
    easing = [change for change in changes if change.exposure == "lower"]
    if finding.cause == "limit":
        easing = [change for change in easing if change.role in ("frequency", "distance", "tier", "regulator")]
    return tuple(easing)


def _unverified(finding: Finding, old: Report, new: Report, successors: dict[int, int]) -> str | None:
    if finding.transmitter is not None and finding.transmitter not in successors:
        return "Its transmitter is not in the new report."
    if finding.cause == "verdict" and new.verdict.recomputed is None:
        return "The new report's verdict could not be worked out again."
    successor = None if finding.transmitter is None else successors[finding.transmitter]
    for faulted in (check for check in old.checks if check.declared == finding.declared):
        peers = [check for check in new.checks if (check.transmitter, check.kind) == (successor, faulted.kind)]
        if all(check.status == "unchecked" for check in peers):
            return (
                "The figure could not be checked in the new report."
                if peers
                else "The figure is gone, or was not read."
            )
    return None

"""Is the exhibit's power below what was measured or granted? Only if it is under every reading of the words."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from auditor.engine import physics
from auditor.filing.basis import Row
from auditor.filing.claims import Claim, summed
from auditor.filing.judgements import SLACK_DB, Judgement
from auditor.filing.outcome import Fact
from extractors.frozen import replace

_DIPOLE_DB = physics.to_db(physics.DIPOLE_GAIN)
_PEAK_OVER_AVERAGE_DB = 10
_ONE_SLOT_IN_EIGHT_DB = physics.to_db(8) + SLACK_DB
# ANSI C63.10 takes this off a field strength below 1 GHz, for the reflection from the ground.
_GROUND_DB, _GROUND_BELOW_MHZ = 4.7 + SLACK_DB, 1000
# What an antenna of unknown gain may add, and what a radiated measurement may be off by.
_UNKNOWN_GAIN_DB, _RADIATED_DB = 6, 3
# An exhibit that is above this share of a report's peak readings is itself in peak terms.
_MOST = 2 / 3


class _Offer(NamedTuple):
    """The exhibit's power in a claim's terms: as the words plainly read, and at the most."""

    plain: float
    most: float
    fact: Fact
    row: Row


def judge_power(claim: Claim, rows: Sequence[Row], kin: Sequence[Claim]) -> Judgement:
    """`kin` are the filing's claims about the same radio."""
    claim = _as_measured(claim, kin)
    gain = max((other.value for other in kin if other.fact.kind == "gain"), default=None)
    offers = [offer for row in (*rows, *_ports_together(rows)) if (offer := _offer(claim, row, gain))]
    if not offers:
        return Judgement(claim, "unchecked", tuple(rows))
    best = max(offers, key=lambda offer: (offer.most, offer.plain))
    gap, least = claim.value - best.plain, claim.value - claim.rounding - SLACK_DB
    found = Judgement(claim, "agrees", (best.row,), best.fact, gap)
    is_identified = any(abs(claim.value - offer.most) <= claim.rounding + SLACK_DB for offer in offers)
    if is_identified or any(offer.plain >= least for offer in offers):
        return found
    if best.most >= least:
        return replace(found, status="excused", excuse="one of the two may include the antenna's gain")
    found = replace(found, gap=claim.value - best.most)
    if _is_a_peak(claim, best) and any(
        other.fact.detector == "average" and other.fact.file == claim.fact.file for other in kin
    ):
        return replace(found, status="excused")
    if excuse := _excuse(claim, best, rows, least - best.most):
        return replace(found, status="excused", excuse=excuse)
    is_firm = not (claim.is_nominal or claim.is_doubtful or claim.fact.measure == "field")
    return replace(found, status="differs", is_firm=is_firm)


def _as_measured(claim: Claim, kin: Sequence[Claim]) -> Claim:
    """A grant, or a report's summary, repeats a result whose table says more of what it is."""
    for other in kin:
        is_told = other.fact.kind == "power" and other.source == "radio-report" and other.fact.detector
        if is_told and not claim.fact.detector and abs(other.value - claim.value) <= claim.rounding + SLACK_DB:
            told = {"detector": other.fact.detector, "measure": claim.fact.measure or other.fact.measure}
            return replace(claim, fact=claim.fact.model_copy(update=told), peers=other.peers)
    return claim


def _ports_together(rows: Sequence[Row]) -> list[Row]:
    """An exhibit may give each chain a row, and add their exposures."""
    ports: dict[str, Row] = {}
    for row in sorted((row for row in rows if row.port and row.power), key=lambda row: _level(row.power)):
        ports[row.port or ""] = row
    if len(ports) < 2:
        return []
    return [replace(next(iter(ports.values())), power=summed([row.power for row in ports.values() if row.power]))]


def _level(fact: Fact | None) -> float:
    return -math.inf if fact is None or fact.value is None else fact.value


def _offer(claim: Claim, row: Row, filed_gain: float | None) -> _Offer | None:
    """A gain that the exhibit understates is a finding of its own, so the higher one is taken here."""
    fact = row.power or row.radiated
    if fact is None:
        return None
    gains = [gain for gain in (row.gain.value if row.gain else None, filed_gain) if gain is not None]
    power, as_printed = _level(row.power), _level(row.radiated)
    radiated = as_printed + (_DIPOLE_DB if row.radiated and row.radiated.measure == "erp" else 0)
    if claim.fact.measure == "conducted" and row.power:
        # A power to which no gain is applied may be an EIRP, from an antenna that loses.
        return _Offer(power, power if row.applies_gain else power - min([0, *gains]), fact, row)
    if claim.fact.measure == "conducted":
        plain = radiated - min(gains, default=0)
        return _Offer(plain, max(plain, radiated), fact, row)
    eirp = max(radiated, power + max(gains, default=0))
    most = max(eirp, power + (0 if gains else _UNKNOWN_GAIN_DB))
    if claim.fact.measure is None:
        return _Offer(
            max(power, as_printed if row.power is None else power),
            max(most, radiated - min(gains, default=0)),
            fact,
            row,
        )
    less = _DIPOLE_DB if claim.fact.measure == "erp" else 0
    # Exhibits also take a radiated power for the "output power".
    plain = max(eirp - less, power, as_printed if less else power)
    return _Offer(plain, max(plain, most - less), row.radiated or fact, row)


def _is_a_peak(claim: Claim, offer: _Offer) -> bool:
    """Whether the claim may be a peak, where the exhibit rightly uses the average."""
    if claim.fact.detector == "average":
        return False
    covered = sum(peer <= offer.plain + SLACK_DB for peer in claim.peers)
    if claim.peers and covered >= _MOST * len(claim.peers) and offer.fact.detector != "average":
        return False
    is_wifi_grant = claim.source == "grant" and (claim.emitter.family or offer.row.emitter.family) == "wifi"
    return claim.fact.detector == "peak" or offer.fact.detector == "average" or is_wifi_grant


def _excuse(claim: Claim, offer: _Offer, rows: Sequence[Row], gap: float) -> str | None:
    technologies = {claim.emitter.technology} if claim.emitter.technology else {r.emitter.technology for r in rows}
    if "GSM" in technologies and gap <= _ONE_SLOT_IN_EIGHT_DB:
        return "the exhibit may average the burst over its time slots"
    if gap < _PEAK_OVER_AVERAGE_DB and _is_a_peak(claim, offer) and offer.fact.detector != "peak":
        return "that may be peak against average power, and the average is not printed"
    if claim.fact.measure != "field":
        return None
    if gap <= _GROUND_DB and all(high < _GROUND_BELOW_MHZ for _, high in claim.emitter.spans):
        return "the exhibit may take off 4.7 dB for the reflection from the ground"
    if gap <= _RADIATED_DB and offer.row.radiated is None:
        return "a radiated measurement may differ that much from a conducted one"
    return None

"""An exemption's formula for each of its bands, for replaying the slip of taking the wrong one."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from auditor.engine.rules.exemptions import PORTABLE_CM
from auditor.engine.rules.fcc import ERP_BANDS
from auditor.engine.rules.ised_exemptions import EIRP_BANDS
from auditor.engine.rules.limits import Band

_PTH_EDGE_MHZ = 1500


def other_band_formulas(rule_id: str, f_mhz: float) -> Iterator[tuple[Callable[..., float], str]]:
    """Each formula, of frequency and (if the rule needs it) distance, with the band that it belongs to."""
    if rule_id in ("fcc-pth", "fcc-mobile"):
        yield _pth_of_other_band, "from 1.5 GHz up" if f_mhz < _PTH_EDGE_MHZ else "below 1.5 GHz"
    elif rule_id == "fcc-erp":
        yield from ((partial(_at_distance, band), _span(band)) for band in ERP_BANDS if not band.covers(f_mhz))
    elif rule_id in ("rss102-5-eirp", "rss102-6-eirp"):
        yield from ((band.value, _span(band)) for band in EIRP_BANDS if not band.covers(f_mhz))


def formula_in_band(rule_id: str, f_mhz: float) -> Callable[..., float] | None:
    """The formula of the frequency's own band, which takes any number for f."""
    if rule_id == "fcc-erp":
        return next((partial(_at_distance, band) for band in ERP_BANDS if band.covers(f_mhz)), None)
    if rule_id in ("rss102-5-eirp", "rss102-6-eirp"):
        return next((band.value for band in EIRP_BANDS if band.covers(f_mhz)), None)
    return None


def _pth_of_other_band(f_mhz: float, distance_cm: float = PORTABLE_CM) -> float:
    erp_at_20cm = 3060 if f_mhz < _PTH_EDGE_MHZ else 2.04 * f_mhz
    exponent = -math.log10(60 / (erp_at_20cm * math.sqrt(f_mhz / 1000)))
    return erp_at_20cm * math.pow(min(distance_cm / PORTABLE_CM, 1), exponent)


def _at_distance(band: Band, f_mhz: float, distance_cm: float) -> float:
    return band.value(f_mhz) * (distance_cm / 100) ** 2


def _span(band: Band) -> str:
    return f"from {band.low:g} MHz up" if band.high >= 100_000 else f"from {band.low:g} to {band.high:g} MHz"

"""Limits and thresholds, written out again from the rules. Frequencies are in MHz, from 100 MHz to 6 GHz."""

import math

DIPOLE_DB = 2.15


def linear(decibels):
    return 10 ** (decibels / 10)


def fcc_density(mhz):
    """47 CFR 1.1310 Table 1, general population, in mW/cm²."""
    return min(max(mhz, 300), 1500) / 1500


def ised_density(mhz):
    """RSS-102 Issues 5 and 6, general public, in mW/cm²."""
    return (1.291 if mhz < 300 else 0.02619 * mhz**0.6834) / 10


def ised_controlled_density(mhz):
    return 0.6455 * math.sqrt(mhz) / 10


def ised_field(mhz):
    return 22.06 if mhz < 300 else 3.142 * mhz**0.3417


def eu_density(mhz):
    """1999/519/EC Annex III, in mW/cm²."""
    return min(max(mhz, 400), 2000) / 2000


def eu_field(mhz):
    """1999/519/EC Annex III, in V/m."""
    return 28 if mhz < 400 else 1.375 * math.sqrt(mhz) if mhz < 2000 else 61


def eu_occupational_field(mhz):
    return 61 if mhz < 400 else 3 * math.sqrt(mhz) if mhz < 2000 else 137


def pth(mhz, cm, erp_at_20cm=None):
    """47 CFR 1.1307(b)(3)(i)(B), in mW."""
    erp_at_20cm = erp_at_20cm or min(2.04 * mhz, 3060)
    exponent = -math.log10(60 / (erp_at_20cm * math.sqrt(mhz / 1000)))
    return erp_at_20cm * (min(cm, 20) / 20) ** exponent


def erp_threshold(mhz, cm):
    """47 CFR 1.1307(b)(3)(i)(C), in mW."""
    return 1000 * (cm / 100) ** 2 * (3.83 if mhz < 300 else min(0.0128 * mhz, 19.2))


def ised_eirp_threshold(mhz):
    """RSS-102 Issue 5 section 2.5.2, unchanged in Issue 6, in mW."""
    return 600 if mhz < 300 else 13.1 * mhz**0.6834


def limit(method, mhz, cm):
    match method:
        case "fcc":
            return fcc_density(mhz)
        case "ised":
            return ised_density(mhz)
        case "eu":
            return eu_field(mhz)
        case "d01":
            return 3.0
        case "pth":
            return pth(mhz, cm)
        case "erp":
            return erp_threshold(mhz, cm)
    return ised_eirp_threshold(mhz)


def wrong_limits(method, mhz, cm):
    """The limits a lab might take by mistake, as (code, value)."""
    match method:
        case "fcc":
            bands = [0.2, mhz / 1500, 1.0]
            others = [("limit-tier", 5 * fcc_density(mhz)), ("limit-regulator", ised_density(mhz))]
        case "ised":
            bands = [0.1291, 1.0]
            others = [
                ("limit-tier", ised_controlled_density(mhz)),
                ("limit-regulator", eu_density(mhz)),
                # Issue 4 had the FCC's values, so these two always hide each other and neither is planted.
                ("limit-regulator", fcc_density(mhz)),
                ("limit-edition", fcc_density(mhz)),
            ]
        case "eu":
            bands = [28, 61]
            others = [("limit-tier", eu_occupational_field(mhz)), ("limit-regulator", ised_field(mhz))]
        case "pth":
            bands, others = [pth(mhz, cm, 3060)], []
        case "erp":
            bands, others = [erp_threshold(1500, cm)], [("distance-not-squared", erp_threshold(mhz, cm) * 100 / cm)]
        case "ised-eirp":
            bands, others = [600, 5000], [("limit-edition", 2500 if mhz < 1500 else 5000)]
        case _:
            bands, others = [], []
    return [("limit-band", value) for value in bands] + others

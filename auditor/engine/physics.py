"""Far-field physics on plain floats: mW, cm, MHz, mW/cm², V/m, A/m, numeric gains and fractions."""

import math

from auditor.engine import maths

DIPOLE_GAIN = 10 ** (2.15 / 10)
IMPEDANCE = 377.0
MICROTESLA_PER_A_M = 0.4 * math.pi
W_M2_PER_MW_CM2 = 10.0
LIGHT_SPEED_CM_MHZ = 29979.2458

# Factors on power density.
GROUND_REFLECTION = 2.56
FULL_REFLECTION = 4.0


def from_db(db: float) -> float:
    return maths.power(10, db / 10)


def to_db(ratio: float) -> float:
    return 10 * maths.log10(ratio)


def field_from_dbuv(dbuv_m: float) -> float:
    return maths.power(10, (dbuv_m - 120) / 20)


def eirp(power_mw: float, gain: float, *, tune_up: float = 1, loss: float = 1, duty: float = 1) -> float:
    """Time-averaged EIRP. `tune_up` and `loss` are power ratios of 1 or more."""
    return power_mw * tune_up / loss * duty * gain


def erp_from_eirp(eirp_mw: float) -> float:
    return eirp_mw / DIPOLE_GAIN


def density(eirp_mw: float, distance_cm: float) -> float:
    return eirp_mw / (4 * math.pi * distance_cm**2)


def eirp_from_density(s: float, distance_cm: float) -> float:
    return s * 4 * math.pi * distance_cm**2


def e_field(eirp_mw: float, distance_cm: float) -> float:
    return maths.sqrt(30 * eirp_mw / 1000) / (distance_cm / 100)


def eirp_from_field(e_v_m: float, distance_cm: float) -> float:
    return (e_v_m * distance_cm / 100) ** 2 / 30 * 1000


def e_from_density(s: float) -> float:
    return maths.sqrt(s * W_M2_PER_MW_CM2 * IMPEDANCE)


def h_from_density(s: float) -> float:
    return maths.sqrt(s * W_M2_PER_MW_CM2 / IMPEDANCE)


def density_from_e(e: float) -> float:
    return e**2 / IMPEDANCE / W_M2_PER_MW_CM2


def density_from_h(h: float) -> float:
    return h**2 * IMPEDANCE / W_M2_PER_MW_CM2


def compliance_distance(eirp_mw: float, limit: float) -> float:
    """The distance at which the density falls to `limit`."""
    return maths.sqrt(eirp_mw / (4 * math.pi * limit))


def joint_distance(*distances_cm: float) -> float:
    """The compliance distance of sources that transmit together, from their own."""
    return maths.hypot(*distances_cm)


def margin_db(s: float, limit: float) -> float:
    return to_db(limit / s)


def max_gain(power_mw: float, distance_cm: float, limit: float) -> float:
    return eirp_from_density(limit, distance_cm) / power_mw


def wavelength(f_mhz: float) -> float:
    return LIGHT_SPEED_CM_MHZ / f_mhz


def near_field_distance(f_mhz: float) -> float:
    """λ/2π, where the reactive near field ends."""
    return wavelength(f_mhz) / (2 * math.pi)


def far_field_distance(f_mhz: float, aperture_cm: float) -> float:
    return 2 * aperture_cm**2 / wavelength(f_mhz)


def correlated_gain(*numeric_gains: float) -> float:
    """Directional gain of antennas that carry correlated signals (KDB 662911)."""
    return maths.total(*map(maths.sqrt, numeric_gains)) ** 2 / len(numeric_gains)


def uncorrelated_gain(*numeric_gains: float) -> float:
    return maths.total(*numeric_gains) / len(numeric_gains)


def array_gain(antennas: int, streams: int = 1) -> float:
    """The factor on one antenna's gain when equal antennas share `streams` spatial streams."""
    return antennas / streams

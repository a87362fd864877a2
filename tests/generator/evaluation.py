"""A random lawful evaluation: its inputs, and which figures the lab prints in which units."""

import datetime
from dataclasses import dataclass

METHODS = ("fcc", "fcc", "ised", "eu", "d01", "pth", "erp", "ised-eirp")
DENSITY_METHODS = ("fcc", "ised")
ERP_METHODS = ("pth", "erp")

# One entry per radio, so that a sum has one term for each: its names, then its bands in MHz.
SHARED_RADIOS = (
    (("BLE", "Bluetooth", "BT EDR", "GFSK", "Bluetooth LE"), ((2402, 2480),)),
    (("802.11b", "WLAN 2.4GHz", "2.4G WIFI", "802.11n HT20", "DTS"), ((2412, 2462),)),
    (("802.11a", "WLAN 5GHz", "5G Wi-Fi", "802.11ac VHT20"), ((5180, 5240), (5500, 5700))),
    (("Zigbee", "Thread", "802.15.4"), ((2405, 2475),)),
)
AMERICAN_RADIOS = (
    (("LoRa", "FHSS", "Sub-GHz", "RFID"), ((902.3, 914.9), (902.75, 927.25))),
    (("LTE Band 12", "NB-IoT B12"), ((699, 716),)),
    (("WCDMA Band V", "LTE B5"), ((824, 849),)),
    (("LTE Band 4", "Cat-M1 B4"), ((1710, 1755),)),
)
EUROPEAN_RADIOS = (
    (("SRD", "LoRa", "wM-Bus"), ((863.1, 869.9), (433.1, 434.7))),
    (("LTE Band 20", "NB-IoT B20"), ((832, 862),)),
    (("LTE Band 3", "Cat-M1 B3"), ((1710, 1785),)),
)
DISTANCES_CM = {"d01": (0.5, 0.5, 1, 1.5, 2.5), "pth": (0.5, 1, 2.5, 10, 20, 20, 30), "ised-eirp": (21, 25, 30, 50)}
MOBILE_DISTANCES_CM = (20, 20, 20, 25, 30, 40, 50)


@dataclass(frozen=True)
class Transmitter:
    name: str
    band: tuple[float, float]
    mhz: float
    dbm: float
    tolerance_db: float
    loss_db: float
    duty: float
    dbi: float


@dataclass(frozen=True)
class Evaluation:
    method: str
    transmitters: tuple[Transmitter, ...]
    cm: float
    date: datetime.date
    ised_issue: int
    units: dict[str, str]
    """The unit of each quantity that is printed, inputs first and then in the order of working."""
    adds_decibels: bool
    summed: bool


def random_evaluation(rng):
    method = rng.choice(METHODS)
    count = rng.choice((1, 1, 2, 2, 3, 3, 4, 5))
    cm = rng.choice(DISTANCES_CM.get(method, MOBILE_DISTANCES_CM))
    summed = count > 1 and method in DENSITY_METHODS + ERP_METHODS and rng.random() < 0.5
    adds_decibels = rng.random() < 0.5
    units = _random_units(rng, method, cm, adds_decibels, summed)
    radios = rng.sample(SHARED_RADIOS + (EUROPEAN_RADIOS if method == "eu" else AMERICAN_RADIOS), count)
    top_dbm = 10 if method == "d01" or cm < 5 else 27
    transmitters = tuple(_random_transmitter(rng, radio, method, units, top_dbm) for radio in radios)
    issue = rng.choice((5, 6))
    first, last = (2024, 2025) if issue == 6 else (2022 if method in ERP_METHODS else 2021, 2023)
    date = datetime.date(rng.randint(first, last), rng.randint(3, 12), rng.randint(1, 28))
    return Evaluation(method, transmitters, cm, date, issue, units, adds_decibels, summed)


def _random_transmitter(rng, radio, method, units, top_dbm):
    names, bands = radio
    band = rng.choice(bands)
    worst_edge = band[method == "d01"]
    tuned = "tolerance" in units
    return Transmitter(
        name=rng.choice(names),
        band=band,
        mhz=worst_edge if "band" in units else rng.choice(band),
        dbm=round(rng.uniform(top_dbm - 20, top_dbm) * 2) / 2
        if tuned
        else round(rng.uniform(top_dbm - 20, top_dbm), 2),
        tolerance_db=rng.choice((0.5, 1, 1, 1.5, 2)) if tuned else 0,
        loss_db=rng.choice((0.3, 0.5, 0.8, 1.2, 2.0)) if "loss" in units else 0,
        duty=rng.choice((0.125, 0.25, 0.4, 0.5, 0.77, 1)) if "duty" in units else 1,
        dbi=round(rng.uniform(-2, 7), rng.choice((0, 1, 2, 2))) + 0.0 if "gain" in units else 0,
    )


def _random_units(rng, method, cm, adds_decibels, summed):
    units = {}

    def maybe(chance, key, *choices):
        if rng.random() < chance:
            units[key] = rng.choice(choices)

    watts = rng.choice(("mW", "mW", "W")) if cm >= 20 else "mW"
    if method != "pth" and rng.random() < 0.25:
        units["band"] = "MHz"
    else:
        maybe(1, "frequency", "MHz", "MHz", "GHz" if method in ("d01", "pth") else "MHz")
    units["power"] = "dBm"
    maybe(0.45, "tolerance", "dB")
    if method != "d01":
        units["gain"] = "dBi"
    maybe(0.25 * (method not in ("d01", "pth")), "loss", "dB")
    maybe(0.25, "duty", "%")
    maybe(1, "distance", *{"d01": ("mm",), "pth": ("cm", "mm"), "eu": ("m", "cm")}.get(method, ("cm", "cm", "m")))

    maybe(0.75 * ("tolerance" in units), "max_power", "dBm")
    maybe(1 if method == "pth" else 0.8 if method == "d01" or not adds_decibels else 0.2, "linear_power", watts)
    averaged = "duty" in units
    if method in ("d01", "pth"):
        maybe(averaged, "average_power", watts)
    if method != "d01":
        maybe(0 if adds_decibels else 0.7, "numeric_gain", "")
        maybe(0.7 * adds_decibels, "eirp_dbm", "dBm")
    if method in ERP_METHODS:
        maybe(0.7 * adds_decibels, "erp_dbm", "dBm")
        units["average_erp" if averaged else "erp"] = watts
    elif method != "d01":
        maybe(1 if method == "ised-eirp" else 0.5, "average_eirp" if averaged else "eirp", watts)

    if method in DENSITY_METHODS:
        units["density"] = units["limit"] = "W/m²" if rng.random() < (0.85 if method == "ised" else 0.1) else "mW/cm²"
    elif method == "eu":
        units["field"] = units["limit"] = "V/m"
    elif method == "d01":
        units["sar_index"] = units["limit"] = ""
    else:
        units["limit"] = watts
    maybe(1 if summed else 0.3 * (method not in ("eu", "d01")), "ratio", "", "", "%")
    maybe(0.2 * (method != "d01"), "margin", "dB")
    maybe(0.25 * (method in (*DENSITY_METHODS, "eu")), "safe_distance", units["distance"])
    return units

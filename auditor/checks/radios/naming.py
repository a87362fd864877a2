"""The radio and the band that a name and a frequency stand for."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import TypeVar

from auditor.engine import bands
from auditor.engine.bands import RadioBand, Span
from extractors.names import radios_in
from extractors.patterns import lazy

_Row = TypeVar("_Row")

_TITLES = {
    "wifi": "Wi-Fi", "bluetooth": "Bluetooth", "cellular": "Cellular", "lora": "LoRa", "zigbee": "Zigbee",
    "zwave": "Z-Wave", "radar": "Radar",
}  # fmt: skip
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "viii": 8, "ix": 9, "xix": 19}
_NOT_A_COUNT = r"(?![\d.]*\s?(?:[mgk]hz|db|m?w\b|[cm]m\b|%|tx|slot)|\.\d|\w)"
_NUMBER = rf"(?:\d{{1,3}}|{'|'.join(sorted(_ROMAN, key=len, reverse=True))})(?:[ac](?![a-z]))?{_NOT_A_COUNT}"
# "Band 2", "B2", "n78", "FDD V", "bands 2, 4 and 12", "B2/4/12".
_NUMBERED = lazy(
    rf"(?:(?:bands?|fdd|tdd)\s?:?\s?[bn]?|(?<![a-z.\d])[bn]|(?<=lte)b)"
    rf"(?P<numbers>{_NUMBER}(?:\s?(?:[/,&]|,? and)\s?[bn]?{_NUMBER})*)"
)
_ROUND = lazy(
    r"(?:gsm|gprs|edge|pcs|dcs|wcdma|umts)\s?(?P<numbers>\d{3,4}(?:\s?/\s?\d{3,4})*)(?![\d.]|\s?(?:mhz)?\s?[-~])"
)
_CELLULAR_TOO = lazy(r"(?<![a-z])(?:[ft]dd|cat ?m1?|emtc|n\d{2,3}(?<!n20|n40|n80)|e ?utra|egsm)(?![a-z\d])")
_UNII = lazy(r"u ?nii ?(?:band ?)?(?P<number>2 ?[ac]|[1-8])(?![\d.]|\s?g)")
_WIFI_BANDS = tuple(
    (band, lazy(pattern))
    for band, pattern in (
        (bands.WIFI_2G4, r"(?<![\d.])2[.,]4\d? ?(?:g|/ ?5)|(?<![\d.])2g(?:4|(?![a-z]))"),
        (bands.WIFI_5G, r"(?<![\d.,])5(?:[.,][1-9])? ?(?:g(?:hz)?(?![a-z])|/ ?6 ?g)|u ?nii"),
        (bands.WIFI_6G, r"(?<![\d.,])6 ?g(?:hz)?(?![a-z])"),
    )
)
# These standards have one band only.
_ONE_BAND = lazy(r"802\.11 ?(?:(?P<low>[bg])|a)(?![a-z]|\s?/)")
_OTHER_WIFI = lazy(r"802\.11 ?(?:a[dfhy]|p)\b|halow|wigig")
_BETWEEN_RADIOS = lazy(r"[,;+&\t:]|(?<=[a-z]{2})/(?=[a-z]{2})| / |\b(?:and|or|with|plus|while|nor|as)\b")
_FREQUENCY = lazy(r"(?<![\d.])(?:(\d+(?:\.\d+)?) ?(?:[mg]hz)? ?(?:-+|[–~]|to) ?)?(\d+(?:\.\d+)?) ?(mhz|ghz|g(?![a-z]))")
# What a band's round name stands for.
_NOMINAL: dict[float, Span] = {2400: bands.WIFI_2G4.uplink, 5000: bands.WIFI_5G.uplink, 6000: bands.WIFI_6G.uplink}


def title_of(family: str) -> str:
    return _TITLES.get(family, family.upper() if family.islower() else family)


def _plain(name: str) -> str:
    return " ".join(name.lower().replace("_", " ").replace("u-nii-", "unii ").replace("nii-", "nii ").split())


@lru_cache(maxsize=4096)
def families_in(name: str) -> frozenset[str]:
    """The radios that a name speaks of. "FDD Band 2" is cellular, though it does not say so."""
    return radios_in(name) or frozenset({"cellular"} if _CELLULAR_TOO.search(_plain(name).replace("-", " ")) else ())


@lru_cache(maxsize=4096)
def bands_named(name: str, family: str | None = None) -> tuple[RadioBand, ...]:
    """The bands that a name gives, as in "LTE B2/B4", "GSM850" or "WLAN 5 GHz". `family` is known from elsewhere."""
    text, families = _plain(name), families_in(name) or {family}
    found: list[RadioBand] = []
    if "cellular" in families:
        found += _cellular_bands(text)
    if "wifi" in families and not _OTHER_WIFI.search(text):
        found += _wifi_bands(text)
    if "bluetooth" in families:
        found.append(bands.BLUETOOTH)
    return tuple(dict.fromkeys(found))


def _cellular_bands(text: str) -> Iterator[RadioBand]:
    for match in _ROUND.finditer(text):
        named = (bands.CELLULAR_BY_FREQUENCY.get(int(number)) for number in match["numbers"].split("/"))
        yield from filter(None, named)
    # CDMA2000 numbers its band classes in a way of its own.
    for match in _NUMBERED.finditer(text) if "cdma" not in text.replace("wcdma", "").replace("w-cdma", "") else ():
        for word in re.findall(r"\d+|[ivx]+", match["numbers"]):
            if band := bands.CELLULAR.get(int(word) if word.isdigit() else _ROMAN.get(word, 0)):
                yield band


def _wifi_bands(text: str) -> list[RadioBand]:
    parts = [bands.UNII[match["number"].replace(" ", "").upper()] for match in _UNII.finditer(text)]
    whole = [band for band, pattern in _WIFI_BANDS if pattern.search(_UNII.sub("", text))]
    if parts:
        return parts + [band for band in whole if not any(band.holds(part.uplink[0] + 10) for part in parts)]
    return whole or [bands.WIFI_2G4 if match["low"] else bands.WIFI_5G for match in _ONE_BAND.finditer(text)]


def band_at(family: str | None, f_mhz: float) -> RadioBand | None:
    """The Wi-Fi or Bluetooth band that a frequency lies in. Cellular bands overlap, so only a name tells them."""
    plan = {"wifi": bands.WIFI, "bluetooth": (bands.BLUETOOTH,)}.get(family or "", ())
    return next((band for band in plan if band.holds(f_mhz)), None)


def radio_of(*names: str) -> str | None:
    """A family such as "wifi", by the first name that gives one: a row's own, then its section's and caption's.

    GSM, WCDMA, LTE and NR are one radio, as are one transceiver's bands and antenna options.
    """
    families = next((found for name in names if (found := families_in(name))), frozenset[str]())
    # "WLAN/BT" is one chip, and goes with its stronger part.
    return "wifi" if "wifi" in families else min(families, default=None)


def by_radio(rows: Iterable[_Row], names: Callable[[_Row], Iterable[str]]) -> dict[str | None, list[_Row]]:
    """Rows whose names give no radio are under None."""
    groups: dict[str | None, list[_Row]] = {}
    for row in rows:
        groups.setdefault(radio_of(*names(row)), []).append(row)
    return groups


def split_by_radio(text: str) -> list[tuple[str, str]]:
    """Each radio that a list names, with its own words: in "Wi-Fi 2.4 and 5 GHz, BLE", the first has both bands."""
    found: list[tuple[str, str]] = []
    held = ""
    for part in _BETWEEN_RADIOS.split(text.lower()):
        if families := families_in(part):
            found += ((family, f"{held}{part}") for family in sorted(families))
            held = ""
        elif not found and _FREQUENCY.search(part) and len(part) < 24:
            held += f"{part},"  # "2.4 GHz and 5 GHz Wi-Fi"
        elif found and len(part) < 45:
            found[-1] = found[-1][0], f"{found[-1][1]},{part}"
    return found


def spans_in(text: str) -> Iterator[Span]:
    """The frequencies and ranges that some words give, in MHz. A round one is taken as a band's name."""
    for first, last, unit in _FREQUENCY.findall(text.lower()):
        low, high = (float(number) * (1 if unit == "mhz" else 1000) for number in (first or last, last))
        reach = 0 if first else 0.12 if high % 100 == 0 and high < 2400 else 0.025
        yield _NOMINAL[high] if high in _NOMINAL and not first else (low * (1 - reach), high * (1 + reach))

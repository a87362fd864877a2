"""The band plans of 3GPP, Wi-Fi and Bluetooth, in MHz."""

from dataclasses import dataclass

Span = tuple[float, float]
# Reports round a band's edge, 1710.7 to 1710 and 2483.5 to 2484.
_EDGE_MHZ = 2


@dataclass(frozen=True, slots=True)
class RadioBand:
    """`downlink` is where a paired band's base stations and boosters transmit."""

    family: str
    name: str
    uplink: Span
    downlink: Span | None = None

    def holds(self, f_mhz: float) -> bool:
        """In either direction."""
        return any(low - _EDGE_MHZ <= f_mhz <= high + _EDGE_MHZ for low, high in self.spans)

    @property
    def spans(self) -> tuple[Span, ...]:
        return (self.uplink, self.downlink) if self.downlink else (self.uplink,)


# TS 36.101 and 38.101. UMTS, LTE and NR share their numbers. A paired band has the start of its downlink too.
_3GPP: dict[int, tuple[float, ...]] = {
    1: (1920, 1980, 2110), 2: (1850, 1910, 1930), 3: (1710, 1785, 1805), 4: (1710, 1755, 2110), 5: (824, 849, 869),
    6: (830, 840, 875), 7: (2500, 2570, 2620), 8: (880, 915, 925), 9: (1749.9, 1784.9, 1844.9),
    10: (1710, 1770, 2110), 11: (1427.9, 1447.9, 1475.9), 12: (698, 716, 728), 13: (777, 787, 746),
    14: (788, 798, 758), 17: (704, 716, 734), 18: (815, 830, 860), 19: (830, 845, 875), 20: (832, 862, 791),
    21: (1447.9, 1462.9, 1495.9), 24: (1626.5, 1660.5, 1525), 25: (1850, 1915, 1930), 26: (814, 849, 859),
    27: (807, 824, 852), 28: (703, 748, 758), 30: (2305, 2315, 2350), 31: (452.5, 457.5, 462.5), 34: (2010, 2025),
    38: (2570, 2620), 39: (1880, 1920), 40: (2300, 2400), 41: (2496, 2690), 42: (3400, 3600), 43: (3600, 3800),
    46: (5150, 5925), 47: (5855, 5925), 48: (3550, 3700), 53: (2483.5, 2495), 65: (1920, 2010, 2110),
    66: (1710, 1780, 2110, 2200), 70: (1695, 1710, 1995, 2020), 71: (663, 698, 617), 72: (451, 456, 461),
    77: (3300, 4200), 78: (3300, 3800), 79: (4400, 5000), 85: (698, 716, 728), 103: (787, 788, 757),
    106: (896, 901, 935), 255: (1626.5, 1660.5, 1525), 256: (1980, 2010, 2170), 257: (26_500, 29_500),
    258: (24_250, 27_500), 260: (37_000, 40_000), 261: (27_500, 28_350),
}  # fmt: skip


def _cellular(number: int, low: float, high: float, *down: float) -> RadioBand:
    downlink = (down[0], down[1] if down[1:] else down[0] + high - low) if down else None
    return RadioBand("cellular", f"Band {number}", (low, high), downlink)


CELLULAR: dict[int, RadioBand] = {number: _cellular(number, *edges) for number, edges in _3GPP.items()}
# GSM and UMTS also name their bands by a round frequency.
CELLULAR_BY_FREQUENCY = {850: CELLULAR[5], 900: CELLULAR[8], 1800: CELLULAR[3], 1900: CELLULAR[2], 2100: CELLULAR[1]}

WIFI_2G4 = RadioBand("wifi", "Wi-Fi 2.4 GHz", (2400, 2495))
WIFI_5G = RadioBand("wifi", "Wi-Fi 5 GHz", (4900, 5925))
WIFI_6G = RadioBand("wifi", "Wi-Fi 6 GHz", (5925, 7125))
WIFI = (WIFI_2G4, WIFI_5G, WIFI_6G)
# By the number in "U-NII-1". U-NII-2 is 2A and 2C, and a channel may straddle two neighbours.
UNII: dict[str, RadioBand] = {
    number: RadioBand("wifi", f"U-NII-{number}", span)
    for number, span in {
        "1": (5150, 5250), "2": (5250, 5725), "2A": (5250, 5350), "2C": (5470, 5725), "3": (5690, 5850),
        "4": (5815, 5925), "5": (5925, 6425), "6": (6425, 6525), "7": (6525, 6875), "8": (6875, 7125),
    }.items()
}  # fmt: skip
BLUETOOTH = RadioBand("bluetooth", "Bluetooth", (2400, 2483.5))
# Where a radio may transmit, for one whose band is not given.
USUAL_SPANS: dict[str, tuple[Span, ...]] = {
    "wifi": tuple(band.uplink for band in WIFI),
    "bluetooth": (BLUETOOTH.uplink,),
    "cellular": ((600, 2400), (2490, 5000)),
    "zigbee": ((863, 928), BLUETOOTH.uplink),
    "lora": ((150, 930),),
    "zwave": ((860, 930),),
    "nfc": ((13, 14),),
    "uwb": ((3100, 10_600),),
    "dect": ((1880, 1930),),
}
# The cellular bands that a regulator's market has. A world-wide module lists others too.
_NORTH_AMERICA = (2, 4, 5, 7, 12, 13, 14, 17, 25, 26, 30, 38, 41, 48, 66, 71, 77, 85)
CELLULAR_IN_MARKET: dict[str, frozenset[RadioBand]] = {
    regulator: frozenset(CELLULAR[number] for number in numbers)
    for regulator, numbers in {
        "fcc": _NORTH_AMERICA, "ised": _NORTH_AMERICA, "eu": (1, 3, 7, 8, 20, 28, 38, 40, 42, 43, 78),
    }.items()
}  # fmt: skip

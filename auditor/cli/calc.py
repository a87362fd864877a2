"""`mpe-audit calc`: the engine on its own, for one transmitter."""

import argparse
import json
import re
from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import get_args

from auditor.cli.common import Parser
from auditor.engine.calculator import Source, calculate
from auditor.engine.physics import DIPOLE_GAIN, from_db, to_db
from auditor.engine.rules import Tier
from auditor.version import __version__

SCHEMA_VERSION = 1

# A unit is a factor, or a function, that takes a number to the unit in which Source holds it.
_Units = Mapping[str, float | Callable[[float], float]]
_VALUE = re.compile(r"([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?) ?(\S*)")
_NEGATIVE = re.compile(r"-\.?\d")


def main(argv: list[str]) -> int:
    args = _parser().parse_args(_join_negative_values(argv))
    source = Source(
        args.frequency, args.power, args.gain, args.distance, args.duty, args.loss, args.tune_up, args.tier, args.limb
    )
    result = calculate(source)
    if args.format == "json":
        print(json.dumps({"schema": SCHEMA_VERSION, "version": __version__, **asdict(result)}))
    else:
        from auditor.output.calculation import print_calculation
        from auditor.output.terminal import make_console

        print_calculation(result, make_console())
    return 0


def _parser() -> Parser:
    parser = Parser(
        prog="mpe-audit calc",
        description="Work out one transmitter's exposure, each regulator's limit, and which exemptions apply.",
        epilog="example: mpe-audit calc --frequency 915MHz --power 17dBm --gain 2.5dBi --distance 20cm",
    )

    def add(flag: str, units: _Units, low: float, high: float, span: str, what: str, default: float | None) -> None:
        parser.add_argument(
            flag,
            type=_quantity(units, low, high, span),
            required=default is None,
            default=default,
            metavar="VALUE",
            help=f"{what}, in {_either(units)}".replace("%", "%%"),
        )

    powers: _Units = {"dBm": from_db, "dBW": lambda dbw: from_db(dbw + 30), "uW": 1e-3, "mW": 1, "W": 1e3, "kW": 1e6}
    gains: _Units = {"dBi": 1, "dBd": lambda dbd: dbd + to_db(DIPOLE_GAIN), "x": to_db}
    lengths: _Units = {"mm": 0.1, "cm": 1, "m": 100, "in": 2.54, "ft": 30.48}
    tolerances: _Units = {"dB": 1, "%": lambda percent: to_db(1 + percent / 100)}
    add("--frequency", {"kHz": 1e-3, "MHz": 1, "GHz": 1e3}, 0.003, 300_000, "3kHz to 300GHz", "frequency", None)
    add("--power", powers, 1e-15, 1e12, "-150dBm to 120dBm", "conducted power", None)
    add("--gain", gains, -100, 100, "-100dBi to 100dBi", "antenna gain (2x is numeric)", None)
    add("--distance", lengths, 0.01, 1e7, "0.1mm to 100000m", "separation from the body", None)
    add("--duty", {"%": 0.01}, 1e-9, 1, "0.0000001% to 100%", "duty cycle (default 100%)", 1)
    add("--loss", {"dB": 1}, 0, 100, "0dB to 100dB", "cable loss", 0)
    add("--tune-up", tolerances, 0, 100, "0dB to 100dB", "tolerance added to the power", 0)
    parser.add_argument("--tier", choices=get_args(Tier), default="general", help="default: general")
    parser.add_argument("--limb", action="store_true", help="use the thresholds for a limb-worn device")
    parser.add_argument("--format", choices=("console", "json"), default="console", help="default: console")
    return parser


def _either(units: _Units) -> str:
    *others, last = units
    return f"{', '.join(others)} or {last}" if others else last


def _quantity(units: _Units, low: float, high: float, span: str) -> Callable[[str], float]:
    by_spelling = {name.lower(): unit for name, unit in units.items()}

    def parse(text: str) -> float:
        match = _VALUE.fullmatch(text.strip().replace("−", "-").replace("µ", "u").replace("μ", "u"))
        # Case is free, except that a megawatt must not pass for a milliwatt.
        if not match or match[2] == "MW" or (unit := by_spelling.get(match[2].lower())) is None:
            raise argparse.ArgumentTypeError(f"{text!r} is not a number followed by {_either(units)}")
        try:
            # Twelve digits keep 0.3GHz and 200mm exactly on the edge of a band.
            value = float(f"{unit(float(match[1])) if callable(unit) else float(match[1]) * unit:.12g}")
        except (ValueError, OverflowError):
            value = float("nan")
        if not low <= value <= high:
            raise argparse.ArgumentTypeError(f"{text!r} is outside {span}")
        return value

    return parse


def _join_negative_values(argv: list[str]) -> list[str]:
    """argparse would take the `-3dBi` of `--gain -3dBi` for an option."""
    joined: list[str] = []
    for argument in argv:
        if _NEGATIVE.match(argument) and joined and joined[-1].startswith("--") and "=" not in joined[-1]:
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined

"""`mpe-audit calc`: the engine on its own, for one transmitter or several that transmit together."""

import argparse
import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict
from typing import Any, NamedTuple, get_args

from auditor.cli.common import Parser, complain
from auditor.engine.calculator import Source, calculate, together
from auditor.engine.physics import DIPOLE_GAIN, from_db, to_db
from auditor.engine.rules import Tier
from auditor.version import __version__

SCHEMA_VERSION = 1

# A unit is a factor, or a function, that takes a number to the unit in which Source holds it.
_Units = Mapping[str, float | Callable[[float], float]]
_NUMBER = r"[-+−]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_VALUE = re.compile(rf"({_NUMBER}) ?(\S*)")
_PART = re.compile(rf"(?:(?P<name>[a-z-]+) ?= ?)?(?P<value>{_NUMBER} ?(?P<unit>[a-zµμ%]*))(?=[\s,;]|$)|[^\s,;]+", re.I)
_NEGATIVE = re.compile(r"-\.?\d")


class _Input(NamedTuple):
    field: str  # of Source
    units: _Units
    low: float
    high: float
    span: str
    help: str

    def parse(self, text: str) -> float:
        match = _VALUE.fullmatch(text.strip().replace("−", "-"))
        if not match or (unit := self.unit(match[2])) is None:
            raise argparse.ArgumentTypeError(f"{text!r} is not a number followed by {_either(self.units)}")
        try:
            # Twelve digits keep 0.3GHz and 200mm exactly on the edge of a band.
            value = float(f"{unit(float(match[1])) if callable(unit) else float(match[1]) * unit:.12g}")
        except (ValueError, OverflowError):
            value = float("nan")
        if not self.low <= value <= self.high:
            raise argparse.ArgumentTypeError(f"{text!r} is outside {self.span}")
        return value

    def unit(self, spelling: str) -> float | Callable[[float], float] | None:
        # Case is free, except that a megawatt must not pass for a milliwatt.
        plain = spelling.replace("µ", "u").replace("μ", "u").lower()
        return None if spelling == "MW" else {name.lower(): unit for name, unit in self.units.items()}.get(plain)


_POWERS: _Units = {"dBm": from_db, "dBW": lambda dbw: from_db(dbw + 30), "uW": 1e-3, "mW": 1, "W": 1e3, "kW": 1e6}
_GAINS: _Units = {"dBi": 1, "dBd": lambda dbd: dbd + to_db(DIPOLE_GAIN), "x": to_db}
_FREQUENCIES: _Units = {"kHz": 1e-3, "MHz": 1, "GHz": 1e3}
_LENGTHS: _Units = {"mm": 0.1, "cm": 1, "m": 100, "in": 2.54, "ft": 30.48}
_TOLERANCES: _Units = {"dB": 1, "%": lambda percent: to_db(1 + percent / 100)}
_INPUTS = {
    "frequency": _Input("frequency_mhz", _FREQUENCIES, 0.003, 300_000, "3kHz to 300GHz", "frequency"),
    "power": _Input("power_mw", _POWERS, 1e-15, 1e12, "-150dBm to 120dBm", "conducted power"),
    "gain": _Input("gain_dbi", _GAINS, -100, 100, "-100dBi to 100dBi", "antenna gain (2x is numeric)"),
    "distance": _Input("distance_cm", _LENGTHS, 0.01, 1e7, "0.1mm to 100000m", "separation from the body"),
    "duty": _Input("duty", {"%": 0.01}, 1e-9, 1, "0.0000001% to 100%", "duty cycle (default 100%)"),
    "loss": _Input("loss_db", {"dB": 1}, 0, 100, "0dB to 100dB", "cable loss"),
    "tune-up": _Input("tune_up_db", _TOLERANCES, 0, 100, "0dB to 100dB", "tolerance added to the power"),
}
_REQUIRED = ("frequency", "power", "gain", "distance")
# In --radio these are told by their units. A bare "1dB" could be a loss or a tolerance.
_BY_UNIT = (*_REQUIRED, "duty")


class _LastWins(argparse.Action):
    def __call__(self, parser: Any, namespace: argparse.Namespace, value: Any, flag: str | None = None) -> None:
        if getattr(namespace, self.dest) is not None:
            complain(f"{flag} is given more than once; the last value is used. For several radios, repeat --radio.")
        setattr(namespace, self.dest, value)


def main(argv: list[str]) -> int:
    parser = _parser()
    args = parser.parse_args(_join_negative_values(argv))
    results = [calculate(source) for source in _sources(parser, args)]
    sums = together(results) if args.radio else ()
    if args.format == "json":
        alone = asdict(results[0]) if len(results) == 1 else {}
        several = {"radios": list(map(asdict, results)), "sums": list(map(asdict, sums))} if args.radio else {}
        print(json.dumps({"schema": SCHEMA_VERSION, "version": __version__, **alone, **several}))
        return 0
    from auditor.output.calculation import print_calculation, print_together
    from auditor.output.terminal import make_console

    if len(results) == 1:
        print_calculation(results[0], make_console())
    else:
        print_together(results, sums, make_console())
    return 0


def _sources(parser: Parser, args: argparse.Namespace) -> Iterator[Source]:
    """The flags serve every radio that has no value of its own. --frequency and --power make one more radio."""
    flags = {name: value for name in _INPUTS if (value := getattr(args, name)) is not None}
    shared = {name: value for name, value in flags.items() if name not in ("frequency", "power")}
    radios = [] if args.radio and shared == flags else [("", flags)]
    for text, values in (*radios, *((text, shared | own) for text, own in args.radio)):
        if missing := [name for name in _REQUIRED if name not in values]:
            parser.error(
                f"--radio {text!r} gives no {' or '.join(missing)}"
                if text
                else f"the following arguments are required: {', '.join(f'--{name}' for name in missing)}"
            )
        fields = {_INPUTS[name].field: value for name, value in values.items()}
        yield Source(**fields, tier=args.tier or "general", limb=args.limb)


def _radio(text: str) -> tuple[str, dict[str, float]]:
    values: dict[str, float] = {}
    for part in _PART.finditer(text):
        by_unit = (name for name in _BY_UNIT if _INPUTS[name].unit(part["unit"] or ""))
        name = (part["name"] or next(by_unit, "")).lower()
        if name not in _INPUTS:
            example = "915MHz, 30dBm, 3dBi, 20cm, 50%, loss=1dB or tune-up=1dB"
            raise argparse.ArgumentTypeError(f"{part[0].strip()!r} is not a value like {example}")
        if name in values:
            raise argparse.ArgumentTypeError(f"{text!r} gives the {name} twice")
        values[name] = _INPUTS[name].parse(part["value"])
    return text or " ", values


def _parser() -> Parser:
    parser = Parser(
        prog="mpe-audit calc",
        description="Work out a transmitter's exposure, each regulator's limit, and which exemptions apply.",
        epilog="example: mpe-audit calc --frequency 915MHz --power 17dBm --gain 2.5dBi --distance 20cm",
    )
    for name, given in _INPUTS.items():
        about = f"{given.help}, in {_either(given.units)}".replace("%", "%%")
        parser.add_argument(f"--{name}", dest=name, action=_LastWins, type=given.parse, metavar="VALUE", help=about)
    parser.add_argument(
        "--radio",
        action="append",
        default=[],
        type=_radio,
        metavar="VALUES",
        help='one of several radios that transmit together, as "915MHz 30dBm 3dBi"; repeat it to get their sum',
    )
    parser.add_argument("--tier", action=_LastWins, choices=get_args(Tier), help="default: general")
    parser.add_argument("--limb", action="store_true", help="use the thresholds for a limb-worn device")
    parser.add_argument("--format", choices=("console", "json"), default="console", help="default: console")
    return parser


def _either(units: _Units) -> str:
    *others, last = units
    return f"{', '.join(others)} or {last}" if others else last


def _join_negative_values(argv: list[str]) -> list[str]:
    """argparse would take the `-3dBi` of `--gain -3dBi` for an option."""
    joined: list[str] = []
    for argument in argv:
        if _NEGATIVE.match(argument) and joined and joined[-1].startswith("--") and "=" not in joined[-1]:
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined

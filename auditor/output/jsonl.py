"""One report or filing as one line of JSON."""

import json
import re
from typing import Any

from auditor.files import printable_name
from auditor.models import Model

_NOT_ASCII = re.compile(r"[^\x00-\x7e]+")


def json_line(report: Model) -> bytes:
    """Pure ASCII, so that it reads the same in every code page and no reader sees a line break inside it."""
    try:
        text = report.model_dump_json()
    except ValueError:
        text = report.model_validate(_without_surrogates(report.model_dump())).model_dump_json()
    return _NOT_ASCII.sub(lambda match: json.dumps(match[0])[1:-1], text).encode("ascii") + b"\n"


def _without_surrogates(value: Any) -> Any:
    """A damaged font can yield half of a surrogate pair, which JSON cannot hold."""
    if isinstance(value, dict):
        return {key: _without_surrogates(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return tuple(map(_without_surrogates, value))
    return printable_name(value) if isinstance(value, str) else value

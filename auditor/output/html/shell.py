"""What every HTML view shares: templates that escape all text, and a frame that loads nothing."""

import base64
import hashlib
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from auditor.output import wording
from auditor.output.plain import plain

CLOSING = "</main>\n</body>\n</html>\n"


def opening(title: str, body_class: str = "single", script_name: str | None = None) -> str:
    """A page up to its content. The named script is the only one that the browser will run."""
    script = _asset(script_name) if script_name else None
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() if script else None
    style = _asset("style.css") + _asset("reading.css")
    return rendered("head.html", title=title, body_class=body_class, style=style, script=script, script_hash=digest)


def rendered(template: str, **values: Any) -> str:
    """In ASCII: character references read the same whatever encoding the stream or a mail program applies."""
    return _templates().get_template(template).render(values).encode("ascii", "xmlcharrefreplace").decode()


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("auditor.output.html"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: plain(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals["wording"] = wording
    return templates


def _asset(name: str) -> Markup:
    return Markup(files("auditor.output.html").joinpath("templates", name).read_text(encoding="ascii"))

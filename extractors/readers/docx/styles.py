"""What Word's styles make of text: whether it is hidden, raised, in a symbol font, or a heading."""

from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from extractors.readers.package import is_on, is_true, setting

_INHERITED = ("vertAlign", "rFonts")
# The parts of a table that its style may format apart, the strongest first, with their bit in `tblLook`.
_TABLE_EDGES = {"firstRow": 0x20, "lastRow": 0x40, "firstCol": 0x80, "lastCol": 0x100}

# The run properties of one style and of those that it is based on, the nearest first.
Level = tuple[Element, ...]


class Styles:
    def __init__(self, part: Element) -> None:
        self._styles = {style.get("styleId", ""): style for style in part.findall("style")}
        self._defaults = {
            style.get("type", ""): name for name, style in self._styles.items() if is_true(style.get("default"))
        }
        self._hides_all = is_on(part, "docDefaults/rPrDefault/rPr/vanish")
        self._levels: dict[tuple[str, str | None], Level] = {}

    def is_heading(self, paragraph: Element) -> bool:
        style = self._styles.get(setting(paragraph, "pPr/pStyle") or "")
        is_named_so = (setting(style, "name") or "").lower().startswith(("heading", "title"))
        return is_named_so or any(setting(item, "pPr/outlineLvl") not in (None, "9") for item in (paragraph, style))

    def level(self, kind: str, name: str | None) -> Level:
        if (kind, name) not in self._levels:
            self._levels[kind, name] = tuple(
                found for style in self._chain(kind, name) for found in style.findall("rPr")
            )
        return self._levels[kind, name]

    def cell_level(self, table: Element, edges: Sequence[str]) -> Level:
        """For a cell that lies on these edges of the table."""
        name = setting(table, "tblPr/tblStyle")
        parts = (
            found
            for edge in edges
            if _is_formatted_apart(table, edge)
            for style in self._chain("table", name)
            for found in style.findall(f"tblStylePr[@type='{edge}']/rPr")
        )
        return (*parts, *self.level("table", name))

    def hides(self, properties: Element | None, outer: Sequence[Level]) -> bool:
        """A run's own setting decides. Among the styles of character, paragraph and table, each one toggles."""
        if setting(properties, "vanish") is not None:
            return is_on(properties, "vanish")
        settings = (_nearest(level, "vanish") for level in self._with_own(properties, outer))
        return self._hides_all or sum(is_on(found, ".") for found in settings) % 2 == 1

    def inherited(self, properties: Element | None, outer: Sequence[Level]) -> list[Element]:
        """The settings that change what a run's characters mean, and that it has only from its styles."""
        level = tuple(found for level in self._with_own(properties, outer) for found in level)
        found = (_nearest(level, tag) for tag in _INHERITED if setting(properties, tag) is None)
        return [item for item in found if item is not None]

    def _with_own(self, properties: Element | None, outer: Sequence[Level]) -> tuple[Level, ...]:
        return self.level("character", setting(properties, "rStyle")), *outer

    def _chain(self, kind: str, name: str | None) -> Iterator[Element]:
        name = name if name in self._styles else self._defaults.get(kind)
        seen = set()
        while name in self._styles and name not in seen:
            seen.add(name)
            yield self._styles[name]
            name = setting(self._styles[name], "basedOn")


def _nearest(level: Level, tag: str) -> Element | None:
    return next((found for properties in level if (found := properties.find(tag)) is not None), None)


def _is_formatted_apart(table: Element, edge: str) -> bool:
    if switch := setting(table, "tblPr/tblLook", edge.replace("Col", "Column")):
        return is_true(switch)
    try:
        return bool(int(setting(table, "tblPr/tblLook") or "04A0", 16) & _TABLE_EDGES[edge])
    except ValueError:
        return False

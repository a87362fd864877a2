"""From rules to cells. Rules that touch make one grid; its open sides are closed and its cells are found."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import product
from typing import Any, NamedTuple

from extractors.readers import sizes
from extractors.readers.compose.geometry import Rect
from extractors.readers.sizes import refuse_above

# In points: rules closer than this are one rule, or touch.
_TOLERANCE = 3.0
_SHORTEST_RULE = 5.0
_MOST_RULES = 1_000


class Rule(NamedTuple):
    """A horizontal rule at y = `at`, or a vertical one at x = `at`."""

    at: float
    start: float
    end: float


class Frame(NamedTuple):
    """Rules that touch one another, and the rectangle round them."""

    rect: Rect
    horizontal: list[Rule]
    vertical: list[Rule]


def find_frames(strokes: Iterable[Rect]) -> list[Frame]:
    """Smallest first, so that a nested table takes its text before the one around it."""
    across, down = [], []
    for left, top, right, bottom in strokes:
        if right - left >= bottom - top:
            across.append(Rule((top + bottom) / 2, left, right))
        else:
            down.append(Rule((left + right) / 2, top, bottom))
    horizontal, vertical = _joined(across), _joined(down)
    frames = [_frame(*group) for group in _touching(horizontal, vertical)]
    return sorted(frames, key=lambda frame: frame.rect.width * frame.rect.height)


def find_cells(frame: Frame, page: int) -> list[Rect]:
    left, top, right, bottom = frame.rect
    horizontal = [*frame.horizontal, Rule(top, left, right), Rule(bottom, left, right)]
    horizontal += [Rule(at, left, right) for at in _loose_ends(frame.vertical, horizontal)]
    vertical = [*frame.vertical, Rule(left, top, bottom), Rule(right, top, bottom)]
    return _plain_cells(horizontal, vertical, page) or _ragged_cells(horizontal, vertical, page)


def _plain_cells(horizontal: list[Rule], vertical: list[Rule], page: int) -> list[Rect] | None:
    """The cells of a grid whose rules all end on one another and enclose only rectangles; None for any other.

    Nearly every table is one, and this is much quicker than the general search, to run and to import.
    """
    ys, xs = _tracks(horizontal), _tracks(vertical)
    refuse_above((len(ys) - 1) * (len(xs) - 1), sizes.MAX_CELLS_IN_A_TABLE, f"cells in a table on page {page}")
    floors, walls = _steps(horizontal, ys, xs), _steps(vertical, xs, ys)
    if floors is None or walls is None:
        return None
    cells: list[Rect] = []
    taken: set[tuple[int, int]] = set()
    for top, left in product(range(len(ys) - 1), range(len(xs) - 1)):
        if (top, left) in taken:
            continue
        if {(left, top), (left + 1, top)} <= walls and {(top, left), (top + 1, left)} <= floors:
            cells.append(Rect(xs[left], ys[top], xs[left + 1], ys[top + 1]))
            continue
        right = next((x for x in range(left + 1, len(xs)) if (x, top) in walls), left)
        bottom = next((y for y in range(top + 1, len(ys)) if (y, left) in floors), top)
        inside = list(product(range(top, bottom), range(left, right)))
        closed = all(
            ((x, y) in walls, (x + 1, y) in walls, (y, x) in floors, (y + 1, x) in floors)
            == (x == left, x + 1 == right, y == top, y + 1 == bottom)
            for y, x in inside
        )
        if not inside or not closed:
            return None
        taken.update(inside)
        cells.append(Rect(xs[left], ys[top], xs[right], ys[bottom]))
    return cells


def _tracks(rules: list[Rule]) -> list[float]:
    groups: list[list[float]] = []
    for at in sorted(rule.at for rule in rules):
        if not groups or at - groups[-1][-1] > _TOLERANCE:
            groups.append([])
        groups[-1].append(at)
    return [sum(group) / len(group) for group in groups]


def _steps(rules: list[Rule], tracks: list[float], crossings: list[float]) -> set[tuple[int, int]] | None:
    """Each track with each stretch between two crossings that is drawn on it."""
    steps: set[tuple[int, int]] = set()
    for at, start, end in rules:
        track, first, last = _nearest(tracks, at), _nearest(crossings, start), _nearest(crossings, end)
        if max(abs(crossings[first] - start), abs(crossings[last] - end)) > _TOLERANCE + 1:
            return None
        steps.update((track, step) for step in range(first, last))
    return steps


def _nearest(positions: list[float], position: float) -> int:
    after = bisect_left(positions, position, 0, len(positions) - 1)
    return after - 1 if after and position - positions[after - 1] <= abs(positions[after] - position) else after


def _ragged_cells(horizontal: list[Rule], vertical: list[Rule], page: int) -> list[Rect]:
    from pdfplumber import table

    edges = [_edge("h", Rect(start, at, end, at)) for at, start, end in horizontal]
    edges += [_edge("v", Rect(at, start, at, end)) for at, start, end in vertical]
    edges = table.merge_edges(edges, _TOLERANCE, _TOLERANCE, _TOLERANCE, _TOLERANCE)
    across = sum(edge["orientation"] == "h" for edge in edges)
    lines = len({edge["top"] for edge in edges[:across]}), len({edge["x0"] for edge in edges[across:]})
    refuse_above((lines[0] - 1) * (lines[1] - 1), sizes.MAX_CELLS_IN_A_TABLE, f"cells in a table on page {page}")
    crossings = table.edges_to_intersections(edges, _TOLERANCE + 1, _TOLERANCE + 1)
    return [Rect(*cell) for cell in table.intersections_to_cells(crossings)]


def _loose_ends(vertical: list[Rule], horizontal: list[Rule]) -> list[float]:
    """Where several column rules stop at one height with no rule across, a row ends."""
    heights = sorted(rule.at for rule in horizontal)
    ends = Counter(round(end) for rule in vertical for end in (rule.start, rule.end))
    reach = 2 * _TOLERANCE
    return [
        end
        for end, count in ends.items()
        if count > 1 and bisect_left(heights, end - reach) == bisect_right(heights, end + reach)
    ]


def _edge(orientation: str, rect: Rect) -> dict[str, Any]:
    sides = {"x0": rect.left, "x1": rect.right, "top": rect.top, "bottom": rect.bottom}
    return {"orientation": orientation, "width": rect.width, "height": rect.height, **sides}


def _joined(rules: list[Rule]) -> list[Rule]:
    """Word draws a rule cell by cell, and a dashed one dash by dash."""
    tracks: list[list[Rule]] = []
    for rule in sorted(rules):
        if tracks and rule.at - tracks[-1][0].at <= 1:
            tracks[-1].append(rule)
        else:
            tracks.append([rule])
    joined: list[Rule] = []
    for track in tracks:
        first, *rest = sorted(track, key=lambda rule: rule.start)
        joined.append(first)
        for rule in rest:
            if rule.start > joined[-1].end + _TOLERANCE:
                joined.append(rule)
            elif rule.end > joined[-1].end:
                joined[-1] = Rule(joined[-1].at, joined[-1].start, rule.end)
    # A plotted trace is thousands of short strokes.
    longest = sorted(joined, key=lambda rule: rule.start - rule.end)[:_MOST_RULES]
    return sorted(rule for rule in longest if rule.end - rule.start >= _SHORTEST_RULE)


def _touching(horizontal: list[Rule], vertical: list[Rule]) -> Iterable[tuple[list[Rule], list[Rule]]]:
    parents = list(range(len(horizontal) + len(vertical)))

    def root(index: int) -> int:
        while parents[index] != index:
            parents[index] = index = parents[parents[index]]
        return index

    heights = [rule.at for rule in horizontal]
    for number, (x, top, bottom) in enumerate(vertical, len(horizontal)):
        for index in range(bisect_left(heights, top - _TOLERANCE), bisect_right(heights, bottom + _TOLERANCE)):
            if horizontal[index].start - _TOLERANCE <= x <= horizontal[index].end + _TOLERANCE:
                parents[root(index)] = root(number)
    groups: dict[int, tuple[list[Rule], list[Rule]]] = defaultdict(lambda: ([], []))
    for index, rule in enumerate(horizontal + vertical):
        groups[root(index)][index >= len(horizontal)].append(rule)
    return groups.values()


def _frame(horizontal: list[Rule], vertical: list[Rule]) -> Frame:
    xs = [rule.at for rule in vertical] + [x for rule in horizontal for x in rule[1:]]
    ys = [rule.at for rule in horizontal] + [y for rule in vertical for y in rule[1:]]
    return Frame(Rect(min(xs), min(ys), max(xs), max(ys)), horizontal, vertical)

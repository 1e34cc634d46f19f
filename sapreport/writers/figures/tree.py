"""A tree of boxes, from its root at the top. Graphviz places them."""

from collections.abc import Iterator

from sapreport.displays.figures import Tree
from sapreport.writers.figures.flow_boxes import Contents
from sapreport.writers.figures.flow_graph import place_tree
from sapreport.writers.figures.pages import Layout, Room
from sapreport.writers.figures.sheet import TINT, Sheet
from sapreport.writers.figures.text import Pen

_ROW_GAP = 24.0
_WIDTHS = (16, 13, 11, 9.5, 8, 6.5)  # in multiples of the font size


def _walk(tree: Tree, name: str = "0") -> Iterator[tuple[str, Tree]]:
    """Each node, named by its path from the root."""
    yield name, tree
    for at, branch in enumerate(tree.branches):
        yield from _walk(branch, f"{name}_{at}")


def _row_heights(boxes: dict[str, Contents]) -> dict[str, float]:
    """For each box, the height of the tallest in its row."""
    rows: dict[int, list[float]] = {}
    for name, box in boxes.items():
        rows.setdefault(name.count("_"), []).append(box.height)
    return {name: max(rows[name.count("_")]) for name in boxes}


def arrange(tree: Tree, pen: Pen, room: Room) -> Layout:
    """Lay out the widest boxes that fit, with those in a row all the same height."""
    nodes = dict(_walk(tree))
    edges = [(name.rpartition("_")[0], name) for name in nodes if "_" in name]
    natural = [Contents(node.box, pen) for node in nodes.values()]
    least, most = max(c.least_width for c in natural), max(c.natural_width for c in natural)
    for multiple in _WIDTHS:
        width = max(min(multiple * pen.size, most), least) + 1
        boxes = {name: Contents(node.box, pen, width) for name, node in nodes.items()}
        sizes = {name: (width, height) for name, height in _row_heights(boxes).items()}
        places = place_tree(sizes, edges, _ROW_GAP)
        left, top = min(p.left for p in places.values()), min(p.top for p in places.values())
        if (across := max(p.right for p in places.values()) - left) <= room.width:
            break

    def paint(sheet: Sheet) -> None:
        for name, at in places.items():
            style = {"facecolor": TINT} if nodes[name].shaded else {}
            sheet.box(at.left - left, at.top - top, at.width, at.height, **style)
            down = at.y - boxes[name].height / 2 - top
            boxes[name].write(sheet, at.left - left, down, centred=True)
        for upper, lower in ((places[a], places[b]) for a, b in edges):
            middle = (upper.bottom + lower.top) / 2
            way = [
                (upper.x, upper.bottom),
                (upper.x, middle),
                (lower.x, middle),
                (lower.x, lower.top),
            ]
            sheet.arrow([(x - left, y - top) for x, y in way])

    return Layout(across, max(p.bottom for p in places.values()) - top, paint)

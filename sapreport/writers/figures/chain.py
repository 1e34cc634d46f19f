"""A chain of boxes down the page, with what leaves it in boxes at the side."""

from sapreport.displays.figures import Chain
from sapreport.writers.figures.flow_boxes import Contents
from sapreport.writers.figures.pages import Layout, Room
from sapreport.writers.figures.sheet import Sheet
from sapreport.writers.figures.text import Pen

_GAP = 9.0
_REACH = 24.0
# In multiples of the font size.
_MAIN_WIDTH = 24
_WIDEST_SIDE = 36


def arrange(chain: Chain, pen: Pen, room: Room) -> Layout:
    """Lay out each side box beside the arrow that it leaves."""
    width = _MAIN_WIDTH * pen.size
    middle, left = width / 2, width / 2 + _REACH
    natural = max((Contents(box, pen).natural_width for box in chain.sides), default=0) + 1
    side_width = min(natural, _WIDEST_SIDE * pen.size, room.width - left)
    boxes = [Contents(box, pen, width) for box in chain.boxes]
    sides = [Contents(box, pen, side_width) for box in chain.sides]
    gaps = [2 * _GAP + (side.height if side.box else 0) for side in sides]

    def paint(sheet: Sheet) -> None:
        top = 0.0
        for index, box in enumerate(boxes):
            sheet.box(0, top, width, box.height)
            box.write(sheet, 0, top, centred=True)
            top += box.height
            if index == len(sides):
                break
            side, gap = sides[index], gaps[index]
            sheet.arrow([(middle, top), (middle, top + gap)])
            if side.box:
                sheet.box(left, top + _GAP, side_width, side.height)
                side.write(sheet, left, top + _GAP, centred=False)
                sheet.arrow([(middle, top + gap / 2), (left, top + gap / 2)])
            top += gap

    return Layout(max(width, left + side_width), sum(b.height for b in boxes) + sum(gaps), paint)

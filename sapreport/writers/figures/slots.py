"""Places side by side in clusters, for bars or violins, with the labels of both below them."""

from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes

from sapreport.writers.figures.charts import TITLE_GAP, Frame, Labels, fit_labels
from sapreport.writers.figures.sheet import TICK, Sheet

_BRACKET = 0.4
# In multiples of the distance between neighbouring slots.
_CLUSTER_GAP = 0.6


@dataclass(frozen=True)
class Slots:
    """The centre of every slot and the ends of every named cluster, in `unit`s of points."""

    frame: Frame
    unit: float
    centres: list[float]
    brackets: list[tuple[float, float]]
    labels: Labels
    names: Labels

    @property
    def thinned(self) -> bool:
        """Whether any label had to be left out."""
        return self.labels.thinned or self.names.thinned

    @property
    def bottom(self) -> float:
        """Where the clusters' names end."""
        gap = TITLE_GAP if self.labels.height and self.names.height else 0
        return self.frame.bottom + TICK + 1 + self.labels.height + gap + self.names.height

    def axes(self, sheet: Sheet) -> Axes:
        """Add the frame's axes, measured across in slots."""
        axes = self.frame.axes(sheet)
        axes.set_xticks([])
        axes.set_xlim(0, self.frame.width / self.unit)
        return axes

    def write(self, sheet: Sheet) -> None:
        """Write the labels, with a rule between each cluster's name and those of its slots."""
        names_top = self.bottom - self.names.height
        self.labels.write(sheet, self.frame.bottom + TICK + 1)
        self.names.write(sheet, names_top)
        for ends in self.brackets if self.labels.height else ():
            rule = [(self.frame.left + end * self.unit, names_top - TITLE_GAP / 2) for end in ends]
            sheet.line(rule, linewidth=_BRACKET)


def fit_slots(clusters: Sequence[tuple[str, Sequence[str]]], frame: Frame) -> Slots:
    """Share the frame's width among clusters, each a name with its slots' labels."""
    centres, spans = [], []
    x = _CLUSTER_GAP / 2
    for _, own in clusters:
        centres += [x + index + 0.5 for index in range(len(own))]
        spans.append((x, x + max(len(own), 1)))
        x = spans[-1][1] + _CLUSTER_GAP
    unit = frame.width / max(x - _CLUSTER_GAP / 2, 1.0)
    texts, names = [text for _, own in clusters for text in own], [name for name, _ in clusters]
    places = [frame.left + centre * unit for centre in centres]
    middles = [frame.left + (start + stop) / 2 * unit for start, stop in spans]
    return Slots(
        frame,
        unit,
        centres,
        [span for name, span in zip(names, spans, strict=True) if name.strip()],
        fit_labels(texts, places, frame.pen, frame.room.width),
        fit_labels(names, middles, frame.pen.heavy(), frame.room.width),
    )

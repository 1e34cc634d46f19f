"""A figure's alternative text: its caption, then what is drawn. It words no number of its own."""

import re
from collections.abc import Iterable

from sapreport.displays import figures
from sapreport.displays.report import Display
from sapreport.errors import listed
from sapreport.writers.text import clean

_MOST_NAMED = 8
_SIZE = re.compile(r"\s\(n=[^)]*\)$")


def description(display: Display) -> str:
    """What a screen reader says in place of a figure."""
    parts = (display.caption, display.subtitle, _drawn(display.body))
    sentences = (" ".join(clean(part).split()) for part in parts)
    return " ".join(each + "." * (each[-1] not in ".?!") for each in sentences if each)


def _drawn(body: object) -> str:
    match body:
        case figures.FlowDiagram():
            ends = (
                box for stage in (*body.stages[:1], *body.stages[1:][-1:]) for box in stage.boxes
            )
            return _boxes("Flow diagram", (body.assessed, body.randomised, *ends))
        case figures.Chain():
            return _boxes("Flow diagram", body.boxes)
        case figures.Tree():
            return _boxes("Tree diagram", (each.box for each in (body, *body.branches)))
        case figures.ForestPlot():
            axes = _named(" of ", (panel.axis for panel in body.panels))
            rows = (row.label for panel in body.panels for row in panel.rows if not row.indent)
            return f"Forest plot{axes}{_named(', for ', rows)}"
        case figures.LineChart():
            lines = _named(", for ", (series.label for series in body.series))
            ticks = _named(" at ", (label for _, label in body.ticks))
            return f"Line chart of {body.y_axis}{ticks}{lines}"
        case figures.BarChart():
            return f"Stacked bar chart of {body.y_axis}{_named(', divided into ', body.segments)}"
        case figures.ViolinPlot():
            labels = (each.label for _, own in body.clusters for each in own)
            groups = _named(", for ", (_SIZE.sub("", label) for label in labels))
            return f"{'Box' if body.boxes_only else 'Violin'} plots of {body.y_axis}{groups}"
        case figures.ResidualPlot():
            rows = (row.title for row in body.rows)
            return f"Normal quantile plots and residuals by fitted value{_named(', for ', rows)}"
        case figures.PathDiagram():
            outcomes = _named(" of the effects on ", (panel.outcome for panel in body.panels))
            mediators = _named(" through ", (panel.mediator for panel in body.panels))
            return f"Path diagram{outcomes}{mediators}"
        case figures.ScatterPlot():
            return f"Plot of {body.y_axis.title} against {body.x_axis.title}"
        case figures.Histogram():
            return f"Histogram of {body.x_axis.title}"
        case figures.Network():
            return f"Network diagram{_named(' of ', (node.label for node in body.nodes))}"
    return ""


def _named(lead: str, labels: Iterable[str]) -> str:
    names = list(dict.fromkeys(filter(None, labels)))
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = ["others"]
    return lead + listed(names) if names else ""


def _boxes(name: str, boxes: Iterable[figures.Box]) -> str:
    return f"{name}: {'; '.join(box[0].text for box in boxes if box)}"

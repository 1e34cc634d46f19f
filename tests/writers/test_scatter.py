"""Scatter plots, histograms and box plots, as matplotlib draws them."""

from math import nan

from sapreport.displays.figures import (
    Axis,
    Histogram,
    Pairs,
    Reference,
    ScatterPlot,
    Spread,
    Violin,
    ViolinPlot,
)
from sapreport.displays.report import Display
from sapreport.writers.figures import draw

X, Y = Axis("Effect"), Axis("Cost")


def drawn(body):
    figure = draw(Display("it", "1", "It", body), "")
    return figure.axes[0], [text.get_text() for text in figure.texts]


def test_a_scatter_plot_holds_its_points_and_rules_and_keys_what_is_labelled():
    points = Pairs(((0.02, 900.0), (0.05, 1500.0), (nan, 1e9)), "Resamples")
    rules = (Reference(), Reference(slope=None), Reference(slope=20000, label="Threshold"))
    axes, texts = drawn(ScatterPlot(X, Y, (points,), (Pairs(((0.02, 1e3), (0.04, 2e3))),), rules))
    assert sorted(texts) == ["Cost", "Effect", "Resamples", "Threshold"]
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    assert left < 0 < 0.05 < right < 0.1
    assert bottom < 0 < 2000 < top < 3000
    marks = next(line for line in axes.lines if line.get_label() == "Resamples")
    assert marks.get_xydata()[:2].tolist() == [[0.02, 900], [0.05, 1500]]
    assert sum(line.get_label() == "_reference" for line in axes.lines) == 3


def test_a_histogram_counts_in_whole_numbers_from_zero():
    axes, _ = drawn(Histogram(X, Y, ((0.0, 0.5, 1), (1.0, 1.5, 2))))
    bars = [(bar.get_x(), bar.get_width(), bar.get_height()) for bar in axes.patches]
    assert bars == [(0, 0.5, 1), (1, 0.5, 2)]
    assert (axes.get_ylim()[0], list(axes.get_yticks())) == (0, [0, 1, 2])


def test_shells_have_titles_and_no_numbers():
    for body in (ScatterPlot(X, Y, (Pairs(()),)), Histogram(X, Y)):
        axes, texts = drawn(body)
        assert sorted(texts) == ["Cost", "Effect"]
        assert len(axes.get_xticks()) == len(axes.get_yticks()) == 0


def test_a_box_plot_has_its_rule():
    box = Violin("A", Spread(5, 0.5, 0.5, (0.4, 0.6), (0.2, 0.8)))
    axes, _ = drawn(ViolinPlot((("", (box,)),), "r", reference=0.45, boxes_only=True))
    rule = next(line for line in axes.lines if line.get_label() == "_reference")
    assert list(rule.get_ydata()) == [0.45, 0.45]

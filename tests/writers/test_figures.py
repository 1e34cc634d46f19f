"""Figures are checked as they are drawn: where the marks, boxes and text land on the page."""

import math
import subprocess
import sys
import warnings
from dataclasses import replace
from itertools import combinations, pairwise
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib import font_manager
from PIL import Image
from pypdf import PdfReader

from sapreport.displays.figures import (
    Bar,
    BarChart,
    FlowDiagram,
    ForestPanel,
    ForestPlot,
    ForestRow,
    Line,
    LineChart,
    PathDiagram,
    PathPanel,
    Point,
    ResidualPlot,
    ResidualRow,
    ResidualSeries,
    Series,
    Spread,
    Stage,
    Violin,
    ViolinPlot,
)
from sapreport.displays.report import Display, Note
from sapreport.errors import SapreportError, SapreportWarning
from sapreport.writers.figures import draw, save
from sapreport.writers.figures.fonts import choose_fonts
from sapreport.writers.figures.scales import fitted_scale
from sapreport.writers.figures.text import Pen
from sapreport.writers.report.fragments import room

pytestmark = pytest.mark.filterwarnings("error")

NOTICE = "SHELL: layout only"
ARMS = ("Cognitive behavioural therapy plus exercise", "Usual care", "C", "D", "E", "F")
VISITS = ((0, "Baseline"), (2, "2 months"), (6, "6 months"))


class Page:
    """A drawn figure, measured in points from the bottom left. Drawing checks that it is tidy."""

    def __init__(self, body, notice=NOTICE, landscape=None):
        self.figure = draw(Display("fig", "1", "Title", body, landscape=landscape), notice)
        self.figure.set_dpi(72)
        self.figure.draw_without_rendering()
        self.axes = self.figure.axes
        ticks = [t for axes in self.axes for t in axes.get_xticklabels() + axes.get_yticklabels()]
        artists = [text for text in self.figure.texts + ticks if text.get_text()]
        self.texts = [(text.get_text(), text.get_window_extent()) for text in artists]
        self.words = [text for text, _ in self.texts]
        self.smallest = min((text.get_fontsize() for text in artists), default=8)
        for text, box in self.texts:
            assert inside(box, self.figure.bbox), text
        shrunk = [(text, box.padded(-0.4).extents.tolist()) for text, box in self.texts]
        for (first, a), (second, b) in combinations(shrunk, 2):
            assert a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1], (first, second)

    def at(self, text):
        return next(box for found, box in self.texts if found == text)

    def within(self, box):
        return " ".join(text for text, extent in self.texts if inside(extent, box))

    def shapes(self, label):
        return [a.get_window_extent() for a in self.figure.artists if a.get_label() == label]

    def marks(self, label, panel=0):
        return [line for line in self.axes[panel].lines if line.get_label() == f"_{label}"]

    def xs(self, label, panel=0):
        return [list(line.get_xdata()) for line in self.marks(label, panel)]

    def ticks(self, panel=0):
        return [text.get_text() for text in self.axes[panel].get_xticklabels()]


def inside(inner, outer):
    return all(inner.min >= outer.min - 0.1) and all(inner.max <= outer.max + 0.1)


def middle(box):
    return (box.min + box.max) / 2


def flow(arms=2, visits=1, label=None):
    names = [label] * arms if label else ARMS[:arms]
    reasons = (Line("Did not receive it (n=3)", 1), Line("Withdrew (n = 2)", 2), Line("", 1))
    allocated = tuple((Line(f"Allocated to {name} (n=123)", bold=True), *reasons) for name in names)
    followed = Stage("Follow-up", ((Line("Seen (n=99)"),),) * arms)
    return FlowDiagram(
        (Line("Randomised (n=246)"),),
        (Stage("Allocation", allocated), *[followed] * visits),
        (Line("Assessed for eligibility (n=300)"),),
        (Line("Excluded (n=54)"), Line("Declined to take part (n=54)", 1)),
    )


def panel(*points, label="Row", **options):
    rows = tuple(
        ForestRow(f"{label} {index}", (f"{index}/50",), (f"effect {index}",), point)
        for index, point in enumerate(points)
    )
    return replace(ForestPanel(rows, ("Events",), ("Estimate",), "Difference"), **options)


def forest(*points, ratio=False, **options):
    return ForestPlot((panel(*points, **options),), ratio)


def lines(*labels, shell=False):
    points = (None,) * 3 if shell else (Point(20, 18, 22), None, Point(-5, -9, -1))
    return LineChart(VISITS, tuple(Series(label, points) for label in labels), "Visit", "Score")


def bars(label="Better", heights=(1, 59, 40), clusters=2):
    stacks = tuple(Bar(arm, heights, ("1%", "59%", "40%")) for arm in ARMS[:2])
    groups = tuple((f"Month {index}", stacks) for index in range(clusters))
    return BarChart(groups, (label, "Same", "Worse"), "Participants (%)")


SPREAD = Spread(40, 4.5, 4, (3, 6), (0, 9), (10,), ((0, 0.05), (4, 0.2), (10, 0.01)))


def violins(label="Active", spread=SPREAD):
    pair = (Violin(f"{label}\n(n=40)", spread), Violin("Control\n(n=40)", spread, 1))
    return ViolinPlot((("6 months", pair),), "Rating", (0, 10))


def residuals(label="Score", rows=1, arms=2, shell=False):
    box = Spread(40, 0, 0.1, (-0.6, 0.7), (-2, 2), (3.5,))
    drawn = (
        () if shell else (((-2, -2), (0, 0.1), (2, 3.5)), ((20, box), (30, replace(box, size=10))))
    )
    series = tuple(ResidualSeries(f"{arm} (n=50)", *drawn) for arm in ARMS[1 : arms + 1])
    return ResidualPlot((ResidualRow(label, series),) * rows)


def paths(label="Worry", panels=1):
    a, b, direct, *beneath = (
        f"{name} = −0.123 (−0.456 to −0.012)" for name in ("a", "b", "Direct", "Indirect", "Total")
    )
    cause, outcome = " vs ".join(ARMS[:2]), "Global rating of symptom relief, 6 months"
    return PathDiagram((PathPanel(cause, label, outcome, a, b, direct, tuple(beneath)),) * panels)


KINDS = {
    "violins": violins,
    "residuals": residuals,
    "paths": paths,
    "flow": lambda label: flow(label=label),
    "forest": lambda label: forest(Point(1, -1, 3), label=label),
    "lines": lambda label: lines(label, "Other"),
    "bars": bars,
}
every_kind = pytest.mark.parametrize("make", KINDS.values(), ids=KINDS)


@every_kind
def test_text_stays_text_under_a_notice_in_its_own_strip(make):
    page = Page(make("_$x$<&\\\"'\x00end"))
    assert "_$x$<&\\\"' end" in " ".join(page.words)
    (strip,) = page.shapes("notice")
    assert page.within(strip) == NOTICE
    assert all(box.y1 < strip.y0 for text, box in page.texts if text != NOTICE)
    assert all(axes.bbox.y1 < strip.y0 for axes in page.axes)
    assert "Title" not in page.words
    assert page.smallest >= 8


@every_kind
def test_long_labels_wrap_and_lose_nothing(make):
    label = "Pneumono" * 14 + " and a good many short words" * 3
    page = Page(make(label), notice="")
    assert label.replace(" ", "") in "".join(page.words).replace(" ", "")
    assert not page.shapes("notice")


@every_kind
def test_a_display_can_ask_for_a_turned_page(make):
    width, height = Page(make("A"), landscape=True).figure.get_size_inches().round(6)
    assert 6.6 < width <= 9.6
    assert height <= 5.3


@pytest.mark.parametrize(("arms", "visits"), [(1, 1), (2, 8), (3, 2), (4, 1), (5, 3), (6, 8)])
def test_flow_has_straight_even_columns_in_arm_order(arms, visits):
    page = Page(flow(arms, visits))
    rows = [
        [page.shapes(f"stage{stage}arm{arm}")[0] for arm in range(arms)]
        for stage in range(visits + 1)
    ]
    for box, name in zip(rows[0], ARMS, strict=False):
        reasons = "• Did not receive it (n=3) – Withdrew (n = 2)"
        assert page.within(box) == f"Allocated to {name} (n=123) {reasons}"
    for row in rows:
        assert all(a.x1 < b.x0 for a, b in pairwise(row))
        for box, top in zip(row, rows[0], strict=True):
            expected = (top.x0, row[0].y0, rows[0][0].width, row[0].height)
            assert box.bounds == pytest.approx(expected, abs=0.01)
    (randomised,) = page.shapes("randomised")
    assert middle(randomised)[0] == pytest.approx((rows[0][0].x0 + rows[0][-1].x1) / 2, abs=0.01)
    tips = [(middle(head)[0], head.y0) for head in page.shapes("arrow")]
    for box in [randomised, *(box for row in rows for box in row)]:
        assert pytest.approx((middle(box)[0], box.y1), abs=0.01) in tips
    for shaft in (artist for artist in page.figure.artists if artist.get_label() == "shaft"):
        assert all(min(abs(a - b)) < 0.01 for a, b in pairwise(shaft.get_xydata()))
    width, height = page.figure.get_size_inches().round(6)
    assert (width <= 6.3 and height <= 8.3) or (6.6 < width <= 9.6 and height <= 5.3)
    assert page.smallest >= 7


def test_flow_has_exclusions_to_the_side_and_phases_at_the_left():
    page = Page(flow(visits=2))
    assessed, excluded, randomised = (
        page.shapes(name)[0] for name in ("assessed", "excluded", "randomised")
    )
    assert randomised.y1 < excluded.y0 < excluded.y1 < assessed.y0
    assert excluded.x0 > middle(assessed)[0]
    phases = page.shapes("phase")
    assert [page.within(box) for box in phases] == ["Enrolment", "Allocation", "Follow-up"]
    assert all(box.x1 < page.shapes("stage0arm0")[0].x0 for box in phases)


def test_flow_without_screening_passes_over_an_empty_box():
    first, second = flow().stages
    gap = Stage("A phase with a rather long name", (second.boxes[0], ()))
    page = Page(FlowDiagram(flow().randomised, (first, gap, second)))
    assert not page.shapes("assessed") + page.shapes("excluded") + page.shapes("stage1arm1")
    assert len(page.shapes("arrow")) == 5
    assert not any(a.overlaps(b) for a, b in combinations(page.shapes("phase"), 2))
    assert page.within(page.shapes("phase")[2]) == gap.phase


def test_forest_marks_are_at_their_values_and_level_with_their_text():
    page = Page(forest(Point(-3, -5, -1), None, Point(-2), Point(math.nan)))
    assert page.xs("estimate") == [[-3], [-2]]
    assert page.xs("interval") == [[-5, -1]]
    for index, mark in zip((0, 2), page.marks("estimate"), strict=True):
        level = middle(mark.get_window_extent())[1]
        for text in (f"Row {index}", f"{index}/50", f"effect {index}"):
            assert middle(page.at(text))[1] == pytest.approx(level, abs=1)
    assert page.axes[0].get_xlim()[1] > 0
    assert page.xs("reference") == [[0, 0]]
    assert page.ticks()[0].startswith("−")


def test_forest_numbers_line_up_on_their_units():
    rows = tuple(ForestRow("Row", (count,)) for count in ("8", "148"))
    page = Page(forest(rows=rows))
    assert page.at("8").x1 == pytest.approx(page.at("148").x1, abs=0.5)


def test_forest_has_arrows_for_whatever_passes_a_limit():
    points = Point(0, -9, 1), Point(3, 1, 5), Point(7, 6, 8), Point(-7), Point(1, 0, math.inf)
    page = Page(forest(*points, limits=(-2, 2)))
    assert page.xs("arrow") == [[-2], [2], [2], [-2], [2]]
    assert page.xs("estimate") == [[0], [1]]
    assert all(-2 <= x <= 2 for interval in page.xs("interval") for x in interval)


def test_ratios_have_a_log_axis_with_plain_labels():
    page = Page(forest(Point(0.5, 0, 2), ratio=True, limits=(0.25, 4)))
    assert page.axes[0].get_xscale() == "log"
    assert page.ticks() == ["0.25", "0.5", "1", "2", "4"]
    assert page.xs("reference") == [[1, 1]]
    assert page.xs("arrow") == [[0.25]]


def test_a_wild_ratio_does_not_flatten_the_axis():
    page = Page(forest(Point(1e9, 1e-200, 1e200), Point(2, 1, 3), ratio=True))
    assert page.axes[0].get_xlim() == (0.001, 1000)


@pytest.mark.parametrize("limits", [(-10, 0), (-0.1, 10), None])
def test_favours_labels_keep_to_their_sides(limits):
    rows = (ForestRow("Row", point=Point(5, 4, 6)),)
    favours = ("Left " * 9, "Right " * 9)
    page = Page(forest(rows=rows, before=(), after=(), favours=favours, limits=limits))
    null = page.axes[0].transData.transform((0, 0))[0]
    assert all(box.x1 < null for text, box in page.texts if "Left" in text)
    assert all(box.x0 > null for text, box in page.texts if "Right" in text)
    left, right = page.shapes("arrow")
    assert left.x1 < null < right.x0


def test_panels_share_scales_and_repeat_only_changed_headers():
    panels = (
        panel(Point(1, 0, 2), scale="a"),
        panel(Point(20, 10, 30), scale="a"),
        panel(Point(1, 0, 2), scale="b", before=(f"{ARMS[0]}\nn/N",)),
    )
    page = Page(ForestPlot(panels))
    first, second, third = (axes.get_xlim() for axes in page.axes)
    assert first == second != third
    assert [page.words.count(text) for text in ("Events", "Estimate", "n/N")] == [1, 2, 1]


@pytest.mark.parametrize(("ratio", "tick"), [(False, "0"), (True, "1")])
def test_a_forest_shell_shows_only_no_effect(ratio, tick):
    page = Page(forest(None, ratio=ratio))
    assert page.ticks() == [tick]
    assert page.axes[0].lines[:] == page.marks("reference")


def test_a_figure_too_full_for_a_page_says_so():
    rows = tuple(ForestRow(f"Row {index}") for index in range(70))
    with pytest.warns(SapreportWarning, match="fig: the text prints at [56].. pt"):
        Page(forest(rows=rows))


@pytest.mark.parametrize("groups", [5, 20])
def test_a_forest_of_forty_effects_fits_a_page_with_bands(groups):
    effect = ForestRow("12 weeks", ("71", "68"), ("−0.12 (−0.45 to 0.21)",), Point(0, -1, 1), 1)
    rows = (
        ForestRow("Calgary Depression Scale", heading=True),
        *[effect] * (40 // groups),
    ) * groups
    page = Page(forest(rows=rows, before=("A\nn", "B\nn"), favours=("Favours A", "Favours B")))
    assert page.smallest >= 7
    assert page.figure.get_size_inches()[1] <= 8.3
    assert len(page.shapes("band")) == groups // 2


def test_a_figure_leaves_room_for_long_notes():
    display = Display("fig", "1", "Title", paths(panels=6), notes=(Note("A note."),) * 14)
    assert draw(display, NOTICE).get_size_inches()[1] <= room(display, False)[1] < 7


def test_violins_hold_their_boxes_on_an_axis_that_keeps_to_the_range():
    page = Page(violins())
    (axes,) = page.axes
    assert [text.get_text() for text in axes.get_yticklabels()] == ["0", "2", "4", "6", "8", "10"]
    expected = {"mean": [4.5], "median": [4, 4], "whiskers": [0, 9], "outliers": [10]}
    for name, heights in expected.items():
        assert [list(line.get_ydata()) for line in page.marks(name)] == [heights] * 2
    first, box, second, _ = axes.patches
    assert (box.get_y(), box.get_height()) == (3, 3)
    assert max(first.get_xy(), key=lambda corner: corner[0])[1] == 4
    assert first.get_window_extent().x1 < second.get_window_extent().x0
    assert middle(first.get_window_extent())[0] == pytest.approx(
        middle(page.at("Active"))[0], abs=1
    )
    assert sum(second.get_facecolor()[:3]) - sum(first.get_facecolor()[:3]) > 0.5


@pytest.mark.parametrize("value", [0, 5, 10])
def test_a_constant_is_a_line_on_the_axis(value):
    page = Page(violins(spread=Spread(1, value, value, (value, value), (value, value))))
    low, high = page.axes[0].get_ylim()
    assert -0.5 < low < value < high < 10.5
    assert [list(line.get_ydata()) for line in page.marks("median")] == [[value] * 2] * 2


def test_residual_panels_share_their_scales_and_tell_arms_apart():
    page = Page(residuals())
    assert len({axes.get_ylim() for axes in page.axes}) == 1
    first, second = page.marks("quantiles")
    assert first.get_xydata().tolist() == [[-2, -2], [0, 0.1], [2, 3.5]]
    assert first.get_marker() != second.get_marker()
    assert page.xs("outliers", 1) == page.xs("outliers", 2) == [[20], [30]]
    large, small = page.axes[1].patches
    assert large.get_width() == pytest.approx(2 * small.get_width())


@pytest.mark.parametrize(("rows", "arms"), [(5, 2), (2, 5)])
def test_several_outcomes_or_arms_of_residuals_fit_a_page(rows, arms):
    page = Page(residuals(rows=rows, arms=arms))
    assert len(page.axes) == rows * (arms + 1)
    assert page.smallest >= 7


def test_distribution_shells_have_empty_axes():
    for body in (violins(spread=None), residuals(shell=True)):
        for axes in Page(body).axes:
            assert not axes.patches
            assert all(x.get_label() == "_reference" or not len(x.get_xdata()) for x in axes.lines)


@pytest.mark.parametrize("landscape", [None, True])
def test_six_path_diagrams_fit_a_page_with_arrows_clear_of_the_text(landscape):
    mediator = "Self-efficacy for managing chronic disease, 6 months"
    page = Page(paths(mediator, panels=6), landscape=landscape)
    assert page.smallest >= 7
    boxes = list(zip(*map(page.shapes, ("left", "top", "right")), strict=True))
    assert len(boxes) == 6
    for left, top, right in boxes:
        assert page.within(top) == mediator
        assert top.y0 > left.y1 == pytest.approx(right.y1)
        assert middle(top)[0] == pytest.approx((left.x1 + right.x0) / 2, abs=0.01)
    shafts = [artist for artist in page.figure.artists if artist.get_label() == "shaft"]
    assert len(shafts) == 18
    for line in (shaft.get_transform().transform_path(shaft.get_path()) for shaft in shafts):
        assert not any(line.intersects_bbox(box, filled=False) for _, box in page.texts)


def test_series_are_dodged_distinct_and_broken_at_gaps():
    page = Page(lines("A", "B", "C"))
    marks = page.marks("estimate")
    assert [mark.get_ydata()[0] for mark in marks] == [20, -5] * 3
    assert [list(bar.get_ydata()) for bar in page.marks("interval")] == [[18, 22], [-9, -1]] * 3
    first, second, third = (x for (x,) in page.xs("estimate")[::2])
    assert -0.5 < first < second == 0 < third < 0.5
    assert len({mark.get_marker() for mark in marks}) == 3
    joins = [line for line in page.axes[0].lines if line.get_label() in "ABC"]
    assert all(math.isnan(line.get_ydata()[1]) for line in joins)
    assert joins[0].get_linestyle() != joins[1].get_linestyle()
    assert all(key.y1 < page.at("Visit").y0 for key in page.shapes("key"))
    assert middle(page.at("2 months"))[0] == pytest.approx(
        page.axes[0].transData.transform((2, 0))[0], abs=0.1
    )


@pytest.mark.parametrize(("weeks", "shown"), [((0, 1, 6, 52), 4), (range(30), 30), (range(72), 36)])
def test_crowded_tick_labels_turn_before_any_is_dropped(weeks, shown):
    page = Page(replace(lines(), ticks=tuple((week, f"Week {week}") for week in weeks)))
    assert sum(text.startswith("Week") for text in page.words) == shown


def test_chart_shells_have_labels_and_legends_but_no_marks():
    page = Page(lines("A", "B", shell=True), notice="")
    assert set(page.words) == {"A", "B", "Visit", "Score", "Baseline", "2 months", "6 months"}
    assert not page.marks("estimate")
    page = Page(bars(heights=(None,) * 3))
    assert {"Better", "Month 1", "Usual care"} <= set(page.words)
    assert not page.axes[0].patches
    assert "59%" not in page.words


@pytest.mark.parametrize("clusters", [2, 9])
def test_bars_stack_with_the_texts_that_fit(clusters):
    page = Page(bars(clusters=clusters))
    patches = page.axes[0].patches
    assert len(patches) == 6 * clusters
    assert [(p.get_y(), p.get_height()) for p in patches[:3]] == [(0, 1), (1, 59), (60, 40)]
    assert [page.within(p.get_window_extent()) for p in patches[:3]] == ["", "59%", "40%"]
    assert "1%" not in page.words
    greys = [sum(patch.get_facecolor()[:3]) / 3 for patch in patches[:3]]
    assert all(b - a > 0.2 for a, b in pairwise(greys))


@pytest.mark.parametrize(
    "body",
    [
        FlowDiagram((), ()),
        ForestPlot(()),
        forest(),
        LineChart((), (), "", ""),
        BarChart((), (), ""),
    ],
)
def test_a_figure_with_nothing_in_it_still_draws(body):
    assert NOTICE in Page(body).words


@pytest.mark.parametrize(
    ("values", "log", "labels"),
    [
        ((-0.3, 0.35), False, "−0.4 −0.2 0 0.2 0.4"),
        ((0, 0), False, "−1.0 −0.5 0 0.5 1.0"),
        ((0, 2.5e6), False, "0 1000000 2000000 3000000"),
        ((0.82, 1.25), True, "0.8 0.9 1.0 1.1 1.2 1.3"),
        ((0.3, 7), True, "0.2 0.5 1 2 5 10"),
        ((0.02, 700), True, "0.01 0.1 1 10 100 1000"),
    ],
)
def test_ticks_are_round_and_plain(values, log, labels):
    scale = fitted_scale(values, None, log, 200, lambda text: 5 * len(text) + 8)
    assert " ".join(scale.labels) == labels


def test_wrapping_keeps_counts_whole():
    pen = Pen(choose_fonts(""), 8)
    assert pen.wrap("Lost (n = 123)", pen.width("Lost (n = 1")).lines == ("Lost", "(n = 123)")
    assert pen.wrap("Follow-up", pen.width("Follow-u")).lines == ("Follow-", "up")


def test_characters_that_no_font_has_give_one_warning(tmp_path):
    display = Display("fig", "1", "Title", lines("\u0378\u0379 A", "\u0378 B"))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        save(display, "", tmp_path)
    assert [warning.category for warning in caught] == [SapreportWarning]
    assert "U+0378" in str(caught[0].message)


def test_matplotlibs_own_fonts_are_enough_and_fill_in_for_each_other(monkeypatch, caplog):
    manager, folder = font_manager.fontManager, matplotlib.get_data_path()
    monkeypatch.setattr(manager, "ttflist", [f for f in manager.ttflist if folder in f.fname])
    page = Page(flow(label="Ελ Жж ℊ"))
    assert page.figure.texts[0].get_fontfamily() == ["DejaVu Sans", "STIXGeneral"]
    assert "Ελ Жж ℊ" in " ".join(page.words)
    assert not caplog.records


def test_files_are_reproducible_whatever_the_users_settings(tmp_path):
    display = Display("fig", "1", "Title", lines("a--b <&>", "B"))
    width, height = save(display, NOTICE, tmp_path / "a")
    theirs = {"font.size": 30, "text.usetex": True, "savefig.bbox": "tight", "axes.grid": True}
    with matplotlib.rc_context(theirs):
        before = matplotlib.rcParams.copy()
        save(display, NOTICE, tmp_path / "b")
        assert dict.__eq__(matplotlib.rcParams, before)
    for name in ("fig.png", "fig.svg", "fig.pdf"):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()
    with Image.open(tmp_path / "a/fig.png") as image:
        assert image.size == pytest.approx((300 * width, 300 * height), abs=1)
    svg = ElementTree.parse(tmp_path / "a/fig.svg")
    assert not svg.findall(".//{*}text") + svg.findall(".//{*}date")
    pdf = PdfReader(tmp_path / "a/fig.pdf")
    assert "a--b <&>" in pdf.pages[0].extract_text()
    assert b"/FontFile2" in (tmp_path / "a/fig.pdf").read_bytes()
    assert "/CreationDate" not in (pdf.metadata or {})


def test_a_user_who_saves_the_figure_gets_the_same_picture(tmp_path):
    display = Display("fig", "1", "Title", forest(Point(-1, -2, 3), label="$x$"))
    save(display, NOTICE, tmp_path, ["png"])
    figure = draw(display, NOTICE)
    with matplotlib.rc_context({"font.family": "serif", "xtick.labelsize": 30, "axes.grid": True}):
        figure.savefig(tmp_path / "own.png", dpi=300)
    with Image.open(tmp_path / "fig.png") as ours, Image.open(tmp_path / "own.png") as theirs:
        assert ours.tobytes() == theirs.tobytes()


def test_an_unknown_format_is_refused_before_anything_is_written(tmp_path):
    with pytest.raises(SapreportError, match="cannot be saved as 'gif'"):
        save(Display("fig", "1", "Title", flow()), "", tmp_path, ["png", "gif"])
    assert not list(tmp_path.iterdir())


def test_a_new_process_is_silent_and_writes_the_same_bytes(tmp_path):
    display = Display("fig", "1", "Title", flow())
    script = f"""
import pathlib, sys
from sapreport.displays.figures import *
from sapreport.displays.report import Display, Note
from sapreport.writers.figures import save
save({display!r}, "", pathlib.Path(sys.argv[1]), ["svg", "pdf"])
assert "matplotlib.pyplot" not in sys.modules
"""
    save(display, "", tmp_path / "a", ["svg", "pdf"])
    run = subprocess.run([sys.executable, "-c", script, tmp_path / "b"], capture_output=True)
    assert (run.returncode, run.stderr) == (0, b"")
    for name in ("fig.svg", "fig.pdf"):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()

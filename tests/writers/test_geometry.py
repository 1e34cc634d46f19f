"""Measuring, aligning, fitting and breaking tables."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sapreport.displays.report import Look, Note
from sapreport.displays.table import Cell, Table
from sapreport.writers import geometry
from sapreport.writers.alignment import head
from sapreport.writers.geometry import PLAIN, Setting, fit, is_landscape
from sapreport.writers.metrics import ARIAL, DEJAVU_SANS
from sapreport.writers.paging import flows
from sapreport.writers.text import clean, marks
from tests.writers import sample_tables as samples
from tests.writers.sample_tables import cells, display, row

HEADS = {
    "22.5 (11.7)": "22",
    "−3.1 (−6.6 to 0.4)": "−3",
    "<0.001": "<0",
    "<.001": "<",
    "0·082": "0",
    "0,082": "0",
    "1,204 (100)": "1,204",
    "12\u202f345": "12\u202f345",
    "£120.50": "£120",
    "51/80 (63.8%)": "51",
    "n=12": "n=12",
    "XX (XX)": "XX",
    "X.XX (X.XX to X.XX)": "X",
    "NE": "NE",
    "NE (NE to NE)": "NE",
    "n/a": "n/a",
    "–": "–",
    "": None,
    "Yes": None,
    "Xylitol": None,
    "Not estimable": None,
    "1.2\n(0.8 to 1.6)": None,
    "3 withdrew before the visit": None,
}


@pytest.mark.parametrize(("text", "expected"), HEADS.items())
def test_cells_align_on_the_first_units_digit(text, expected):
    assert head(Cell(text)) == expected


def test_widths_follow_the_font():
    assert ARIAL.regular.width("10.5") == pytest.approx(3 * 0.556 + 0.278)
    assert ARIAL.regular.width("é") == ARIAL.regular.width("e\u0301") == ARIAL.regular.width("e")
    assert ARIAL.regular.width("1\n100") == ARIAL.regular.width("100")
    assert ARIAL.regular.width("年齢") >= 2
    assert ARIAL.regular.width("Age") < ARIAL.bold.width("Age") < DEJAVU_SANS.bold.width("Age")


def test_control_characters_are_cleaned():
    assert clean("a\x00b\x1b\tc\r\nd\ve\ud800\uffff") == "ab c\nd\ne"


def test_only_letters_and_digits_need_commas_between_marks():
    assert marks(Cell(marks=("a", "b"))) == "a,b"
    assert marks(Cell(marks=("*", "†"))) == "*†"


@pytest.mark.parametrize(
    ("columns", "landscape", "size", "wraps"),
    [(4, False, 9, False), (5, True, 9, False), (8, True, 8.5, False), (14, True, 7, True)],
)
def test_a_wide_table_turns_then_shrinks_then_wraps(columns, landscape, size, wraps):
    layout = fit(samples.wide(columns))
    assert (layout.landscape, layout.size) == (landscape, size)
    assert (None in layout.blocks[1:]) == wraps


@pytest.mark.parametrize("columns", range(2, 9))
@pytest.mark.parametrize("filled", ["1 (0 to 2)", "−0.31 (−0.66 to −0.04)", "12.5 (10.1 to 14.9)"])
def test_a_table_has_the_page_of_its_shell(columns, filled):
    def sample(size, text):
        header = (cells(*[f"Arm\n(n={size})"] * columns),)
        return display(Table(Cell(), header, (row("Difference in score", *[text] * columns),)))

    final = fit(sample("176", filled))
    assert final.landscape == is_landscape(sample("..", "XX (XX to XX)")) == (columns > 4)
    assert columns > 7 or None not in final.blocks[1:]


def test_numbers_too_wide_for_the_shells_page_turn_it():
    costs = row("Cost", *["−112,345.6 (−221,234.5 to −123,456.7)"] * 4)
    assert is_landscape(display(Table(Cell(), (cells(*"ABCD"),), (costs,))))


def test_the_look_decides_the_room_and_the_font():
    letter = Setting.of(Look("Times New Roman", 12, "Letter"))
    assert letter.upright == pytest.approx((612 - 141.73, 792 - 141.73), abs=0.01)
    assert letter.font.regular.width("10.5") == pytest.approx(1.75)
    assert fit(samples.narrow(), letter).size == 11
    assert sum(fit(samples.wide(14), letter).widths) == pytest.approx(792 - 141.73, abs=0.01)


def test_long_labels_and_headers_wrap_before_the_page_turns():
    table = Table(Cell(), (cells(*["A long header " * 5] * 3),), (row("word " * 90, *"123"),))
    layout = fit(display(table))
    assert (layout.landscape, layout.size) == (False, 9)
    assert not is_landscape(samples.prose())


def test_the_plan_overrides_the_width():
    assert is_landscape(replace(samples.narrow(), landscape=True))
    upright = fit(samples.wide(5, landscape=False))
    assert not upright.landscape
    assert upright.size < 9


def test_columns_with_the_same_label_have_the_same_width():
    widths = fit(samples.outcomes()).widths
    assert widths[7] == pytest.approx(widths[9]) == pytest.approx(widths[11])


def test_a_narrow_table_is_not_stretched_across_the_page():
    assert sum(fit(samples.narrow()).widths) == pytest.approx(9 * geometry.CM)


def test_a_cell_that_must_wrap_breaks_before_its_brackets():
    layout = fit(samples.wide(12))
    assert layout.wrapped(Cell("−3.1 (−6.6 to 0.4)"), 1, False).text == "−3.1\n(−6.6 to 0.4)"
    assert layout.wrapped(Cell("1 (2)"), 1, False).text == "1 (2)"


@settings(max_examples=40, deadline=None)
@given(
    st.lists(st.tuples(st.text(max_size=40), st.sampled_from(list(HEADS))), max_size=30),
    st.text(max_size=200),
    st.sampled_from([ARIAL, DEJAVU_SANS]),
)
def test_every_table_fits_its_page(columns, label, font):
    header = (cells(*(name for name, _ in columns)),)
    sample = display(Table(Cell(), header, (row(label, *(text for _, text in columns)),)))
    layout = fit(sample, font=font)
    assert layout.landscape == is_landscape(sample)
    assert 7 <= layout.size <= 9
    assert min(layout.widths) > 0
    assert sum(layout.widths) <= PLAIN.room(layout.landscape)[0] + 0.01


def kept(sample):
    return [flow.keep_with_next for flow in flows(sample, fit(sample))]


def test_a_short_table_is_kept_whole():
    assert all(kept(samples.baseline(3)))


def test_a_long_table_breaks_only_between_groups():
    sample = samples.baseline()
    breaks = [
        each.label.text
        for each, keep in zip(sample.body.rows, kept(sample), strict=True)
        if not keep
    ]
    assert {label.split()[0] for label in breaks} == {"Score", "Other"}
    assert kept(sample)[-1]


def test_no_more_than_a_page_is_kept_together():
    headings = tuple(row(f"Heading {number}") for number in range(100))
    assert not all(kept(display(Table(Cell(), (cells("n"),), headings))))


@pytest.mark.parametrize("words", range(20, 400, 20))
def test_a_forced_break_never_strands_a_heading_or_the_notes(words):
    text = "word " * words
    group = (row("Scale", "Text"), row("Heading", indent=1), row("Item", text, indent=2))
    rows = (row("First", text), *group, *group, row("Last", text))
    notes = (Note("A note. " * 90),)
    sample = display(Table(Cell(), (cells("Text"),), rows, prose=True), notes=notes)
    keeps = kept(sample)
    assert (keeps[2], keeps[5], keeps[-1]) == (True, True, True)


def test_only_a_row_as_tall_as_a_page_may_split():
    rows = (row("Short", "word"), row("Tall", "word " * 2000))
    sample = display(Table(Cell(), (cells("Text"),), rows, prose=True))
    assert [flow.may_split for flow in flows(sample, fit(sample))] == [False, True]


def test_a_text_column_is_ranged_left_and_stays_on_one_line_while_there_is_room():
    path = "12 weeks of therapy → Pain catastrophising at 6 months"
    header = (cells("Path", "Effect estimate", "95% CI"),)
    rows = (row("Direct effects", path, "0.123", "−0.123 to 0.456"),)
    layout = fit(display(Table(Cell("Effect type"), header, rows, text_columns=(1,))))
    assert layout.blocks[1] is None
    assert layout.room(1) >= layout.font.regular.width(path) * layout.size
    assert layout.blocks[2] is not None

import contextlib
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sapreport.data import dates, numbers
from sapreport.data.cells import BadValue
from sapreport.data.formats import read_grid
from sapreport.errors import DataError
from tests.data import files
from tests.data.files import column, errors, plan_for, queries, values

DATE = "{type: date}"
MARCH_4 = [
    "2020-03-04", "2020/3/4", "20200304", "4 March 2020", "04-Mar-2020", "04MAR2020",
    "March 4, 2020", "Wednesday, 4 March 2020", "2020-Mar-04", "04MAR2020:23:59:00", "04-Mar-20",
    "2020-03-04T23:59:00+01:00", "2020-03-04 11:59 PM", "43894", "43894.99", "4th Mar. 2020",
]  # fmt: skip


def test_the_usual_spellings_of_a_date(trial):
    column(trial, MARCH_4)
    plan = plan_for(trial, DATE)
    assert values(plan) == ["2020-03-04"] * len(MARCH_4)
    assert "years have two digits" in queries(plan)
    assert "`dates: excel` to confirm" in queries(plan)


@pytest.mark.parametrize(
    ("cells", "variable", "table", "expected"),
    [
        (["03/04/2020", "13/04/2020"], DATE, "", ["2020-04-03", "2020-04-13"]),
        (["3.4.2020", "4.13.2020 10:00"], DATE, "", ["2020-03-04", "2020-04-13"]),
        (["04/04/2020"], DATE, "", ["2020-04-04"]),
        (["03/04/20", "13/04/65"], DATE, "", ["2020-04-03", "1965-04-13"]),
        (["03/04/20"], DATE, "dates: mdy", ["2020-03-04"]),
        (["42432"], DATE, "dates: excel1904", ["2020-03-04"]),
        (["21978", ".a"], DATE, "dates: sas", ["2020-03-04", None]),
        (["1,5", "1,234", "−2"], "{}", "", [1.5, 1.234, -2]),
        (["1,234", "1,234.5"], "{}", "", [1234, 1234.5]),
        (["1.234", "1.234,5"], "{}", "", [1234, 1234.5]),
        (["1\u00a0234", "1'234.5", "\u00a07\u200b"], "{}", "", [1234, 1234.5, 7]),
        (["1,234", "9,999"], "{missing: 9999}", 'decimal: "."', [1234, None]),
        (["1,234"], "{}", 'decimal: ","', [1.234]),
        (["1.234"], "{}", "", [1.234]),
        (['=""7""', ".b", "-9.0"], "{}", "missing: -9", [7, None, None]),
        (["None", "NA", ""], "{levels: [None, NA]}", "", ["None", "NA", None]),
        (
            ["female", "M", "Don’t know"],
            "{levels: {F: Female, M: Male, 9: Don't know}}",
            "",
            list("FM9"),
        ),
        (["TRUE", "FALSE"], "{levels: [0, 1]}", "", ["1", "0"]),
        (["1", "2"], "{levels: {1: 2, 2: 1}}", "", ["1", "2"]),
    ],
)
def test_what_the_plan_or_the_table_settles(trial, cells, variable, table, expected):
    column(trial, cells)
    assert values(plan_for(trial, variable, table)) == expected


@pytest.mark.parametrize(
    ("cells", "variable", "table", "message"),
    [
        (["03/04/2020"], DATE, "", "could be in several orders"),
        (["25/03/20"], DATE, "", "`dates: dmy` or `dates: mdy`"),
        (["13/04/2020", "04/13/2020"], DATE, "", "not all in one order"),
        (["13/04/2020"], DATE, "dates: ymd", "does not start with a four-digit year"),
        (["13/04/2020"], DATE, "dates: mdy", "not a real date and time in the order mdy"),
        (["31/02/2020"], DATE, "", "not a real date in any order"),
        ([f"1 May {(date.today().year + 2) % 100}"], DATE, "", "Write it with a four-digit year"),
        (["March 2020"], DATE, "", "is not a date"),
        (["21978"], DATE, "", "`dates: sas`"),
        (["43894", "2020"], DATE, "", "'2020' is not a likely number for a date"),
        (["43894", "9999"], DATE, "", "'9999' is not a likely number for a date"),
        (["1,234"], "{}", "", 'could be 1.234 or 1234. Give this table `decimal: "."` or'),
        (["1,234", "0.5"], "{}", "", "could be 1.234 or 1234"),
        (["1.234", "0,5"], "{}", "", "could be 1.234 or 1234"),
        (["1.5", "2,5"], "{}", "", "This table also has '1.5'. Use one decimal mark"),
        (["1,5"], "{}", 'decimal: "."', "is not a number"),
        (["12,34,5", "<5", "5%"], "{}", "", "'5%' is not a number"),
        (["1", "2+"], "{levels: {1: 0, 2: 1, 3: 2+}}", "", "'1' is also the label of the plan's"),
    ],
)
def test_what_is_ambiguous_or_wrong(trial, cells, variable, table, message):
    column(trial, cells)
    assert message in errors(plan_for(trial, variable, table))


@pytest.mark.parametrize(
    ("cells", "table", "message"),
    [
        (["1.234", "987"], "", "the point is read as a decimal mark, not as thousands"),
        (["1,234", "1.5"], 'decimal: "."', "is read as thousands, though the column's others"),
    ],
)
def test_doubtful_numbers_are_queried(trial, cells, table, message):
    column(trial, cells)
    assert message in queries(plan_for(trial, table=table))


def test_rows_swallowed_by_stray_quotes_are_queried(trial):
    trial.write("data.csv", 'id,arm,x,note\n1,a,1,"\n2,c,2,\n3,c,3,"\n')
    assert "row 2: a value in quotes runs over several lines" in queries(plan_for(trial))


def test_ids_that_have_lost_their_zeros(trial):
    trial.write("data.csv", "id,arm\n007,a\n08,c\n8,c\n")
    files.xlsx(trial.folder / "more.xlsx", [["id", "x"], [7, 1], [8, 2]])
    data = "{participants: {file: data.csv}, more: {file: more.xlsx}}"
    message = errors(plan_for(trial, "{table: more}", data=data))
    assert "'7' is not an id in data.csv. '007' is, but Excel drops leading zeros" in message
    assert "the number 8 could be '8' or '08'" in message
    trial.write("data.csv", "id,arm,x\n1.23457E+11,a,1\n08,c,1\n8,c,1\n")
    assert "Excel has shortened" in queries(plan_for(trial))
    assert "taken as different people: '08' and '8'" in queries(plan_for(trial))


@given(st.decimals("-1e9", "1e9", places=2), st.sampled_from(["", ",", " ", "'"]), st.booleans())
def test_any_number_reads_back_with_its_own_mark(number, thousands, has_comma):
    text = f"{number:,}".replace(",", thousands)
    text = text.translate(str.maketrans(",.", ".,")) if has_comma else text
    assert numbers.readings(text) == {"," if has_comma else ".": float(number)}


@given(
    st.lists(st.dates(date(1900, 1, 1), date(2099, 1, 1)), min_size=1, max_size=4),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y-%m-%d", "%d%b%Y", "%B %d, %Y"]),
)
def test_any_dates_are_read_rightly_or_refused_as_ambiguous(days, pattern):
    texts = [day.strftime(pattern) for day in days]
    orders = dates.possible_orders(texts)
    is_open = pattern[1:5] in ("d/%m", "m/%d", "d.%m") and all(day.day <= 12 for day in days)
    for text, day in zip(texts, days, strict=True):
        if is_open and day.day != day.month:
            with pytest.raises(BadValue, match="`dates: dmy`"):
                dates.moment(text, None, orders)
        else:
            assert dates.moment(text, None, orders).date() == day


@given(st.text("0123456789/-.: TMarp+", max_size=22), st.sampled_from([None, "dmy", "ymd"]))
def test_any_text_is_a_date_or_a_bad_value(text, order):
    with contextlib.suppress(BadValue):
        assert dates.moment(text, order, dates.possible_orders([text])).year > 0


@given(st.text('id,x;\t"\r\n 1é\0', max_size=40), st.sampled_from(["utf-8", "utf-16", "cp1252"]))
def test_any_text_is_a_table_or_is_refused(text, encoding):
    with contextlib.suppress(DataError):
        grid = read_grid("d", text.encode(encoding), None, {"id", "x"})
        sizes = {len(each.cells) for each in grid.load(range(len(grid.header)))}
        assert sizes == {len(grid.numbers)}

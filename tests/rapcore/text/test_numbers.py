from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rapcore import InputError, example
from rapcore.model import Bound, Result
from rapcore.text import decimal_mark, describe_bound, format_number, format_success, parse_number

# fmt: off
READINGS = {
    "0.97": 0.97, "0,97": 0.97, "97%": 0.97, "96,4 %": 0.964, "99,999%": 0.99999, "1e-6": 1e-6, "1,234E-5": 1.234e-5,
    ".5": 0.5, "5.": 5, "−2": -2, "0,123": 0.123, "1234,567": 1234.567, "1.234": 1.234, "1,234.5": 1234.5,
    "1.234,5": 1234.5, "1,234,567": 1234567, "1.234.567": 1234567, "1 234,5": 1234.5, "1\u202f234": 1234,
    "1'234.50": 1234.5, "1,23,456": 123456, "$12": 12, "-$1.5": -1.5, "12,50 €": 12.5, "EUR 7": 7, "１２．５": 12.5,
}
# fmt: on


@pytest.mark.parametrize("text", READINGS)
def test_numbers_are_read_as_people_write_them(text):
    assert parse_number(text) == READINGS[text]


@pytest.mark.parametrize("text", ["", ".", "nan", "inf", "1 2", "1.2.3", "1,23,4", "12k", "1e", "--1", "10²", "1_000"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError, match="is not a number"):
        parse_number(text)


def test_a_comma_that_could_mean_thousands_needs_a_decimal_mark():
    with pytest.raises(InputError, match=r"Write 1234 for the one, or 1\.2340 for the other"):
        parse_number("$1,234")
    assert [parse_number("1,234", mark) for mark in ".,"] == [1234, 1.234]
    assert [parse_number("1.234", mark) for mark in ".,"] == [1.234, 1234]


def test_other_cells_show_the_decimal_mark():
    assert decimal_mark(["1.234", "0,97", "Pump 1.5"]) == ","
    assert decimal_mark(["1,234", "1,234,567"]) == "."
    assert decimal_mark(["1,234", "5"]) is None
    assert decimal_mark(["0.5", "0,5"]) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [("0." + "9" * 17, "close to 1"), ("99." + "9" * 40 + "%", "close to 1"), ("1e-400", "small"), ("1e400", "large")],
)
def test_a_number_that_floats_would_change_in_kind_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_number_written_in_full_reads_back(value):
    assert parse_number(repr(value)) == value


@given(st.text("0123456789.,' e-+%$€x", max_size=12))
def test_any_text_gives_a_number_or_the_input_error(text):
    try:
        assert abs(parse_number(text)) < float("inf")
    except InputError as error:
        assert text.strip() in str(error)


@given(st.floats(1e-300, 1))
def test_a_success_is_never_rounded_up(failure):
    text = format_success(failure)
    shown = Decimal(text.removeprefix("1 − ")) if text.startswith("1 − ") else 1 - Decimal(text)
    assert shown >= Decimal(failure) * Decimal("0.999999999999")


@pytest.mark.parametrize(
    ("failure", "text"), [(1.2341e-12, "0.999999999998765"), (1.2341e-13, "1 − 1.235e-13"), (1e-30, "1 − 1.000e-30")]
)
def test_more_nines_than_can_be_counted_are_written_as_a_difference(failure, text):
    assert format_success(failure) == text


def test_a_plain_number_below_one_is_not_shown_as_one():
    assert format_number(0.999999999, 8) == "0.999999999"


def test_a_bound_is_rounded_so_that_it_stays_true():
    result = Result(status="feasible", solver="auto", seed=1, bound=Bound(failure=0.0123499, success=0.9876501))
    assert "below 0.01234." in describe_bound(example("lev4"), result)

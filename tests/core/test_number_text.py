import math

import pytest
from hypothesis import given, settings, strategies

from swarmscope.core.checks import InputError
from swarmscope.core.number_text import read_number, read_whole_number, show_number


@pytest.mark.parametrize(
    ("text", "number"),
    [("0.75", 0.75), ("0,75", 0.75), (" ,5 ", 0.5), ("1e-8", 1e-8), ("−1,5E2", -150)],
)
def test_numbers_are_read_with_either_decimal_mark(text, number):
    assert read_number("rate", text) == number


@pytest.mark.parametrize("text", ["10000", "1e4", "10 000", "10,000", "10.000", "10'000"])
def test_ten_thousand_is_read_however_it_is_grouped(text):
    assert read_whole_number("budget", text) == 10_000


def test_a_long_seed_is_read_exactly():
    assert read_whole_number("seed", "9007199254740993") == 2**53 + 1


@pytest.mark.parametrize("read", [read_number, read_whole_number])
@pytest.mark.parametrize("text", ["", "many", "nan", "inf", "1e999", "1,2,3"])
def test_other_text_is_refused_by_name(read, text):
    with pytest.raises(InputError, match="budget must be"):
        read("budget", text)


def test_a_fraction_is_not_a_whole_number():
    with pytest.raises(InputError, match="whole number"):
        read_whole_number("budget", "2,5")


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (1.5e-8, "1.5e-8"),
        (123456.0, "123500"),
        (1234567.0, "1.235e6"),
        (1e100, "1e100"),
        (-0.0, "0"),
        (math.nan, "undefined"),
    ],
)
def test_numbers_are_shown_briefly(number, text):
    assert show_number(number) == text


@settings(derandomize=True, database=None)
@given(strategies.floats(allow_nan=False, allow_infinity=False))
def test_what_is_shown_in_full_reads_back(number):
    assert read_number("x", show_number(number, 17)) == number

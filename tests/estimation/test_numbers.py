import pytest

from estimation.errors import InputError
from estimation.numbers import format_number, number_text, parse_number


@pytest.mark.parametrize(
    ("typed", "value"),
    [("1,250", 1250), ("1 250.5", 1250.5), ("6.0E-6", 6e-6), (".5", 0.5), ("−3", -3), ("6 x 10^-6", 6e-6), (" 7 ", 7)],
)
def test_number_is_read_as_engineers_type_it(typed, value):
    assert parse_number(typed) == value


@pytest.mark.parametrize("typed", ["1,5", "0,500", "1,2500", "1.250,5", "1.2.3"])
def test_decimal_comma_is_refused_not_guessed(typed):
    with pytest.raises(InputError, match="more than one way"):
        parse_number(typed)


@pytest.mark.parametrize("typed", ["", "nan", "inf", "1e999", "1e-999", "1e9999", "1_000", "1/2", "٣", "9" * 400])
def test_what_is_no_real_figure_is_refused(typed):
    with pytest.raises(InputError):
        parse_number(typed)


@pytest.mark.parametrize(
    ("value", "shown"),
    [(None, ""), (0, "0"), (0.0871029, "0.0871"), (123456.7, "123,457"), (100, "100"), (5.84505e-5, "5.845E-5")],
)
def test_display_keeps_four_figures_and_every_whole_digit(value, shown):
    assert format_number(value) == shown


@pytest.mark.parametrize("value", [0.1 + 0.2, 1e-7, 1e16, 100.0])
def test_stored_number_reads_back_unrounded(value):
    assert parse_number(number_text(value)) == value

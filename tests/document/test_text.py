import csv
import io
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relia.document import Listed, latex, listing, text
from relia.document.numbers import digits_apart, number, probability_digits, quantity, rounded
from relia.document.rich_text import Span
from relia.language import speaking


@pytest.mark.parametrize(
    ("value", "english", "russian"),
    [
        (3.3811, "3.38", "3,38"),
        (4.2954, "4.30", "4,30"),
        (2.5, "2.5", "2,5"),
        (2.345, "2.35", "2,35"),
        (167410.66, "167 411", "167 411"),
        (4666, "4666", "4666"),
        (-0.000004494, "−4.49×10⁻⁶", "−4,49×10⁻⁶"),
        (0, "0", "0"),
        (None, "—", "—"),
    ],
)
def test_numbers_in_each_language(value, english, russian):
    assert number(value) == english.replace(" ", "\u00a0")
    with speaking("ru"):
        assert number(value) == russian.replace(" ", "\u00a0")


def test_russian_years_agree_with_their_number():
    with speaking("ru"):
        words = [quantity(value, "year").split()[-1] for value in (1, 2, 5, 11, 21, 3.25, 5.5)]
    assert words == ["год", "года", "лет", "лет", "год", "года", "года"]


@given(st.floats(1e-9, 1e9), st.floats(1e-11, 1e-2))
def test_rounding_never_blurs_a_comparison(norm, gap):
    bound = norm * (1 - gap)
    digits = digits_apart(bound, norm)
    assert rounded(bound, digits) < rounded(norm, digits)
    assert rounded(bound, digits) != Decimal(repr(norm))


def test_a_probability_near_one_is_not_shown_as_one():
    assert number(0.9999912, probability_digits(0.9999912)) == "0.9999912"


def test_markup_is_read_in_the_template_and_never_in_a_value():
    assert text("$x_{i}$ **{name}**", name="$a$ **b** {c}").spans == (
        Span("math", "x_{i}"),
        Span("plain", " "),
        Span("bold", "$a$ **b** {c}"),
    )


def test_a_formula_takes_numbers_but_no_markup():
    assert latex("@a + @b", a=1.5e-6, b=quantity(2, "/km")) == (
        r"\text{1.5}\times 10^{-6} + \text{2" + "\u00a0" + "km}^{-1}"
    )
    with pytest.raises(ValueError, match="numbers and words"):
        latex("@a", a=r"\input{x}")


def test_a_long_list_is_cut_on_the_page_and_whole_in_a_csv_that_holds_no_formula():
    names = ["=1+1", "+7", "-x", "@a", " =b", 'plain "quoted"'] + ["car"] * 2000
    table = listing("Cars", [Listed("=Name", names), Listed("Value", [-1.5] * len(names))])
    rows = list(csv.reader(io.StringIO(table.full_list)))
    assert len(table.rows) == 40
    assert len(rows) == len(names) + 1
    assert [row[0] for row in rows[:7]] == ["'=Name", "'=1+1", "'+7", "'-x", "'@a", "' =b", 'plain "quoted"']
    assert rows[1][1] == "-1.5"

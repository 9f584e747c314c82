"""Edits of a parameter file's text."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relia.errors import InputError
from relia.inputs.yaml_tree import parse_yaml
from relia.serve.yaml_edit import clear, put, remove, rename, value_at

TEXT = """\
# Heading
method: x      # which
report:        # the title page
  number: 1
  # logo: logo.png
  period: {start: a, end: b}   # dates
  empty:
  note: |
    two
    lines

items:
  - kind: one   # first
    # a remark
    norm: 2
  - {kind: two}
  -
    kind: three
flat:
- [a, b]
- - c
  - d
named:
  low:
    {name: 'Low, slow', unit: "%"}
# The end
"""


def places(value, place=()):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value if isinstance(value, list) else ()):
        yield (*place, key)
        yield from places(item, (*place, key))


def changed_lines(new):
    return [line for line in new.splitlines() if line not in TEXT.splitlines()]


def whole_line_comments(text):
    return re.findall(r"^ *(#.*)", text, re.MULTILINE)


@pytest.mark.parametrize(
    ("place", "value", "lines"),
    [
        (("method",), "long", ["method: long   # which"]),
        (("report", "period", "end"), "1,5", ["  period: {start: a, end: '1,5'}   # dates"]),
        (("report", "number"), "Car #5", ["  number: 'Car #5'"]),
        (("report", "object", "name"), "Вагон", ["  object:", "    name: Вагон"]),
        (("items", 1, "norm"), "4 ч", ["  - {kind: two, norm: 4 ч}"]),
        (("items", 3, "kind"), "four", ["  - kind: four"]),
        (("method",), {"file": "x"}, ["method:      # which", "  file: x"]),
    ],
)
def test_an_edit_touches_only_its_own_lines(place, value, lines):
    assert changed_lines(put(TEXT, place, value)) == lines


def test_a_cleared_field_keeps_its_comment_for_the_next_value():
    assert put(clear(TEXT, ("method",)), ("method",), "x") == TEXT


@pytest.mark.parametrize("value", ["new", None, {}, ["a", {"b": "c"}], {"kind": "k", "more": ["1"]}])
def test_any_place_takes_any_value_and_the_comments_stay(value):
    for place in places(parse_yaml(TEXT).value):
        edited = put(TEXT, place, value)
        assert value_at(parse_yaml(edited).value, place) == value
        assert whole_line_comments(edited) == whole_line_comments(TEXT), place


def test_any_place_can_be_removed_or_renamed():
    for place in places(parse_yaml(TEXT).value):
        edited = remove(TEXT, place)
        assert (
            len(value_at(parse_yaml(edited).value, place[:-1])) == len(value_at(parse_yaml(TEXT).value, place[:-1])) - 1
        )
        assert whole_line_comments(edited) == whole_line_comments(TEXT), place
        if isinstance(place[-1], str):
            assert "a: b" in value_at(parse_yaml(rename(TEXT, place, "a: b")).value, place[:-1])


@settings(max_examples=80)
@given(st.text(" ab:#-,[]{}'\"\\&*!|>%@`~?\t\nя\u2028\x85", max_size=6), st.booleans())
def test_text_stays_text(text, in_brackets):
    edited = put("a: {b: c}\n", ("a", text) if in_brackets else ("d",), text)
    assert parse_yaml(edited).value in ({"a": {"b": "c", text: text}}, {"a": {"b": "c"}, "d": text})


def test_an_edit_that_would_reach_further_through_an_alias_is_refused():
    with pytest.raises(InputError, match="cannot change this part"):
        put("a: &same {b: 1}\nc: *same\n", ("a", "b"), "2")

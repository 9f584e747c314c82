"""What a report of many groups prints and attaches, and the figures that it draws without matplotlib."""

import csv
import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
import typst
from pytest import approx

from relia.document import Figure, Heading, Table
from relia.document.blocks import flattened
from relia.document.numbers import number
from relia.document.panels import Panel, Series, panels, titles_apart
from relia.methods.residual_life import wording
from relia.methods.residual_life.wording import long_report
from relia.verdict import Verdict

STEADY = [8, 11, 9, 12, 7, 10, 13, 9, 10, 6, 11, 10, 14, 8, 9, 12, 10, 7, 11, 9]


@pytest.fixture
def plant(judge, yearly, monkeypatch):
    """Three good groups and a short-lived one, in a report that is long from four groups on."""
    monkeypatch.setattr(long_report, "MOST_GROUPS_IN_FULL", 3)
    good, bad = judge(*yearly(STEADY, 400)), judge(*yearly(STEADY, 40))
    assert (good.verdict, bad.verdict) == (Verdict.COMPLIES, Verdict.DOES_NOT_COMPLY)
    return [good, bad, good, good]


def shown(kind, assessments, params):
    return [block for block in flattened(wording.calculations(assessments, params)) if isinstance(block, kind)]


def test_a_long_report_attaches_the_working_of_unremarkable_groups_only(plant, load):
    params, _data = load()
    assert len(shown(Figure, plant, params)) == 1
    assert shown(Heading, plant, params)[-1].text == "Groups that comply without remark"
    rows = list(csv.reader(io.StringIO(shown(Table, plant, params)[-1].full_list)))
    bounds = [value for _group, item, _worked, value in rows if item == "Cross-check: lower bound of V(T)"]
    assert bounds == [number(plant[0].forward_time_bound)] * 3
    assert sum(item == "No ageing" for _group, item, *_rest in rows) == 3


def test_every_group_is_printed_in_a_short_report_or_on_request(plant, load):
    assert len(shown(Figure, plant[:3], load()[0])) == 3
    assert len(shown(Figure, plant, load(print_every_group="yes")[0])) == 4


def test_a_panel_puts_values_in_their_places_and_breaks_a_line_at_a_gap():
    line = Series([0, 5, 6, 10], [0, 1, np.nan, 4], "#123456", "<b>&")
    figure = panels("", [[Panel("x", "y", [line], right=10, top=4)]], height=5, margins=(2.54, 0, 0, 0))
    path = ElementTree.fromstring(figure.content).find(".//*[@stroke='#123456']").get("d")
    width, height = 16.5 / 2.54 * 72, 5 / 2.54 * 72
    assert re.findall("[ML]", path) == ["M", "L", "M"]
    places = [72, height, (72 + width) / 2, 0.75 * height, width, 0]
    assert list(map(float, re.findall(r"[\d.]+", path))) == approx(places, abs=0.01)


def test_figures_share_their_titles_and_the_two_layers_draw_the_whole(tmp_path):
    def figure(heights):
        line = Series([0, 10], heights, "#123456", "estimate")
        return panels("", [[Panel("Age", "Life", [line], right=10)]], height=5, margins=(2, 1, 0, 1)).content

    def drawn(*layers):
        for n, layer in enumerate(layers):
            (tmp_path / f"{n}.svg").write_text(layer, encoding="utf-8")
        (tmp_path / "page.typ").write_text("".join(f'#place(image("{n}.svg"))' for n in range(len(layers))))
        return typst.compile(tmp_path / "page.typ", format="png", ppi=50, ignore_system_fonts=True)

    whole = figure([1, 4])
    plots, titles = titles_apart(whole)
    assert titles == titles_apart(figure([7, 2]))[1]
    assert drawn(plots, titles) == drawn(whole) != drawn(plots)
    assert titles_apart("<svg></svg>") is None

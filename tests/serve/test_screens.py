"""What each screen does to the files."""

import io
import json
import re
from datetime import date
from typing import Literal

import openpyxl
import pytest
from pydantic import Field

from relia.inputs.common import CommonParams
from relia.inputs.fields import Date, Distance, Section, YesNo
from relia.inputs.loading import load
from relia.inputs.yaml_tree import parse_yaml
from relia.methods import FOLDERS, find_method
from relia.serve.edits import edited
from relia.serve.form import control
from relia.serve.shapes import Widget, shape_of

CARS = "car,run_km\nA1,200000\nA2,150000\n"
FAILURES = "car,class\nA1,design\n"


def values(visitor, report):
    return parse_yaml((visitor.root / report).read_text("utf-8-sig")).value


def with_tables(visitor, files):
    report = visitor.new("freight-car")
    visitor.edit(report, ["indicators"], "[{kind: mtbf, norm: 1000 km}]", "yaml")
    answer = visitor.upload(f"/en/upload/{report}", {name: text.encode() for name, text in files.items()}, report)
    assert answer.status == 200
    return report


def choose(visitor, report, table="cars", **form):
    answer = visitor.post(f"/en/records/{report}?table=data.{table}", form, report)
    assert answer.status == 200, answer.text
    return answer.text


@pytest.mark.parametrize("method", FOLDERS)
def test_an_example_typed_into_an_empty_form_gives_the_same_parameters(method):
    model = find_method(method).params
    stated = parse_yaml(find_method(method).example("en").read_text("utf-8")).value
    shape, text = shape_of(model), f"method: {method}\n"
    for key in stated.keys() - {"method", "report"}:
        typed = text
        for one in control(shape.fields[key], (key,), stated[key], ()).walk():
            action = one.widget if one.widget in (Widget.LINES, Widget.YAML) else "set"
            typed = edited(typed, shape, action, one.place, one.text) if one.text else typed
        assert model.model_validate(stated | {key: parse_yaml(typed).value[key]}) == model.model_validate(stated)


def test_a_plug_ins_model_gets_its_form():
    class Wheel(Section):
        worn_at: Distance
        spare: YesNo = False

    class Params(CommonParams):
        alloy: Literal["steel", "iron"] = "steel"
        cast_on: Date = date(2020, 1, 1)
        wheels: list[Wheel] = Field(min_length=1, description="Those of one axle.")
        odd: tuple[int, str] | None = None

    form = {one.place: one for one in control(shape_of(Params), (), {}, ()).walk()}
    assert list(form["alloy",].options) == ["steel", "iron"]
    assert (form["wheels",].label, form["wheels",].help) == ("Wheels", "Those of one axle.")
    assert (form["wheels", 0, "worn_at"].label, form["wheels", 0, "worn_at"].help) == ("Worn at", "Units: km.")
    assert [form[key,].widget for key in ("cast_on", "odd")] == [Widget.DATE, Widget.YAML]


def test_clearing_the_last_field_of_a_section_removes_the_section(visitor):
    report = visitor.new("freight-car")
    for value in ("3", ""):
        visitor.edit(report, ["totals", "failures"], value)
    assert values(visitor, report) == {"method": "freight-car", "language": "en"}


def test_a_file_from_notepad_keeps_its_comments_and_line_ends(visitor):
    report = visitor.new("freight-car")
    text = "\ufeff# Моё\r\nmethod: freight-car\r\nconfidence: 0.9  # q\r\n".encode()
    (visitor.root / report).write_bytes(text)
    visitor.edit(report, ["confidence"], "0.8")
    assert (visitor.root / report).read_bytes() == text.replace(b"0.9", b"0.8")


def test_a_change_made_outside_is_never_overwritten(visitor):
    report = visitor.new("freight-car")
    stamp = visitor.stamp(report)
    (visitor.root / report).write_text("method: freight-car\nconfidence: 0.95\n")
    assert visitor.edit(report, ["confidence"], "0.8", stamp=stamp).status == 409
    assert values(visitor, report)["confidence"] == "0.95"
    stamp = visitor.stamp(report)
    (visitor.root / report).with_name("cars.csv").write_text(CARS)
    assert visitor.stamp(report) != stamp


@pytest.mark.parametrize(
    "text", ["method: [", "method: none", "method: freight-car\nreport: 5\ndata: {cars: {where: 1}}"]
)
def test_a_broken_file_can_still_be_opened_and_mended(visitor, text):
    report = visitor.new("freight-car")
    (visitor.root / report).write_text(text)
    assert {visitor.get(f"/en/{step}/{report}").status for step in ("records", "norms", "title", "report")} <= {
        200,
        302,
    }
    assert re.search(r"line \d", visitor.get(f"/en/file/{report}").text)
    assert visitor.post(f"/en/file/{report}", {"text": "method: relay-mtbf"}, report).status == 200


def test_dropped_files_find_their_tables_and_a_replaced_one_is_kept(visitor):
    report = with_tables(visitor, {"b.csv": FAILURES, "north.csv": CARS, "south.csv": "car,run_km\nB1,5\n"})
    assert values(visitor, report)["data"] == {"cars": ["north.csv", "south.csv"], "failures": "b.csv"}
    visitor.upload(f"/en/upload/{report}", {"north.csv": b"car,run_km\nA1,7\n"}, report)
    assert (visitor.root / report).with_name(".replaced").joinpath("north (1).csv").read_text() == CARS
    assert values(visitor, report)["data"]["cars"] == ["north.csv", "south.csv"]


def test_a_log_on_several_sheets_is_not_taken_for_a_list_of_cars(visitor):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for sheet in (book.active, book.create_sheet()):
        sheet.append(["car", "class", "date", "Run, km"])
    book.save(content)
    report = visitor.new("freight-car")
    visitor.upload(f"/en/upload/{report}", {"log.xlsx": content.getvalue(), "cars.csv": CARS.encode()}, report)
    assert values(visitor, report)["data"] == {"cars": "cars.csv", "failures": "log.xlsx"}


def test_a_unit_a_difference_and_repeated_rows_are_chosen(visitor):
    cars = 'car,Went,"Start, km","End, km"\nA1,2,10,110\nA1,3,110,410\n'
    report = with_tables(visitor, {"cars.csv": cars, "failures.csv": FAILURES})

    def total():
        inputs = load(find_method("freight-car"), visitor.root / report)
        return inputs.data.cars.frame["run_km"].sum()

    choose(visitor, report, action="option", key="repeated", value="sum")
    choose(visitor, report, action="column", header="Went", value="run_km", unit="thousand km")
    assert total() == 5000
    choose(visitor, report, action="calculated", key="run_km", how="difference", end="End, km", start="Start, km")
    assert total() == 400


def test_a_column_that_was_matched_by_its_name_is_switched_off_and_on(visitor):
    report = with_tables(visitor, {"cars.csv": CARS, "failures.csv": "car,class,Count\nA1,design,4\n"})

    def failures():
        return len(load(find_method("freight-car"), visitor.root / report).data.counted)

    assert "chose not to read" in choose(visitor, report, "failures", action="column", header="Count", value="")
    assert failures() == 1
    choose(visitor, report, "failures", action="consider", header="Count")
    assert failures() == 4
    assert values(visitor, report)["data"]["failures"] in ("failures.csv", {"file": "failures.csv"})


def test_a_problem_far_down_the_sheet_is_shown_at_its_cell(visitor):
    cars = CARS + "".join(f"B{n},{'much' if n == 70 else 5}\n" for n in range(100))
    report = with_tables(visitor, {"cars.csv": cars, "failures.csv": FAILURES})
    assert re.search(r'>74</th>.*?class="faulty">much<p', visitor.get(f"/en/records/{report}").text, re.DOTALL)


def test_the_next_report_keeps_the_norms_and_none_of_the_old_observations(visitor):
    earlier = visitor.new("relay-mtbf", "example")
    visitor.edit(earlier, ["accepted_reservations", "wear-out"], "Agreed")
    visitor.post(f"/en/next/{earlier}", {"name": "Next year"})
    new, old = values(visitor, "Next year/Next year.yaml"), values(visitor, earlier)
    assert (new["mtbf"], new["report"]["object"]) == (old["mtbf"], old["report"]["object"])
    assert not any([new.get("end_date"), new.get("accepted_reservations"), new["report"].get("number")])
    assert [path.name for path in (visitor.root / "Next year").iterdir()] == ["Next year.yaml"]


def test_a_build_can_be_cancelled_and_the_history_tells_what_changed(visitor):
    report = with_tables(visitor, {"cars.csv": CARS, "failures.csv": FAILURES})
    folder = visitor.root / "reports" / report.removesuffix(".yaml")
    assert 'id="progress"' in visitor.post(f"/en/build/{report}", report=report).text
    assert "was cancelled" in visitor.post(f"/en/cancel/{report}", report=report).text
    assert not folder.exists()
    assert "complies" in visitor.build(report).text
    visitor.edit(report, ["indicators", 0, "norm"], "900000 km")
    assert "have changed since" in visitor.get(f"/en/report/{report}").text
    assert "does not comply" in visitor.build(report).text
    changes = visitor.get(f"/en/changes/current/{report}").text
    assert "Indicators › 1 › Norm" in changes and "<del>1000 km</del> → 900000 km" in changes
    assert json.loads(visitor.get(f"/en/built/0001/results.json/{report}").content)["verdict"] == "complies"
    assert "sandbox" in visitor.get(f"/en/built/current/report.html/{report}?view").headers["Content-Security-Policy"]


def test_a_file_that_is_no_report_is_not_verified(visitor):
    assert "NOT VERIFIED" in visitor.upload("/en/verify", {"a.pdf": b"%PDF-1.7 nothing"}).text
    assert not list(visitor.root.glob(".verify-*"))


def test_the_blank_workbook_can_be_filled_in_and_dropped_back(visitor):
    report = visitor.new("relay-mtbf", language="ru")
    blank = visitor.get(f"/ru/blank/{report}").content
    visitor.upload(f"/ru/upload/{report}", {"данные.xlsx": blank}, report)
    assert values(visitor, report)["data"] == {"units": "данные.xlsx", "claims": "данные.xlsx"}

"""Parameter files as Notepad saves them, the warnings about them, and the language and parts of problems."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from click.testing import CliRunner

from relia import installation
from relia.cli import commands
from relia.errors import InputError
from relia.inputs.yaml_tree import YamlError, parse_yaml
from relia.language import choose_language, current_language
from relia.run.check import examine
from relia.run.job import Job
from relia.run.opening import open_inputs
from relia.run.starter import write_starter

TOTALS = "method: freight-car\ntotals: {operating_time: 900000 km, failures: 2}\nindicators: [{kind: mtbf, norm: %s}]\n"
TABLES = "method: freight-car\ndata: {cars: cars.csv, failures: log.csv}\nindicators: [{kind: mtbf, norm: 5 km}]\n"


def written(folder, text, codec="utf-8"):
    (folder / "p.yaml").write_text(text, encoding=codec)
    return folder / "p.yaml"


def warnings(path, code):
    return [warning for warning in examine(path).warnings if warning.code == code]


def test_tabs_are_read_wherever_yaml_allows_them():
    assert parse_yaml("a:\t1\t# note\n\t\n\t# note\nb: [2,\t3]\t\n").value == {"a": "1", "b": ["2", "3"]}
    with pytest.raises(YamlError, match="a tab indents"):
        parse_yaml("a:\n\tb: 1\n")


@pytest.mark.parametrize("text", [r'"data\new.csv"', r'"data\\new.csv"', r"data\new.csv", r"'data\new.csv'"])
def test_backslashes_in_a_path(text):
    assert parse_yaml(f"cars: {text}\r\n").value == {"cars": r"data\new.csv"}


@pytest.mark.parametrize("name", ["ВЧДЭ ЮЖНОЕ", "кВт, ПАО «Вагон»", "Платформа"])
def test_notepads_code_page(tmp_path, name):
    path = written(tmp_path, TOTALS % "5 км" + f"report:\n  programme: {name}\n", "cp1251")
    assert open_inputs(Job(tmp_path, path.name)).params.report.programme == name


@pytest.mark.parametrize(
    ("line", "cut"), [("Car #5", 1), ("No # 12", 1), ("#5", 1), ("'Car #5'", 0), ("Car # ours", 0)]
)
def test_text_cut_at_a_hash(tmp_path, line, cut):
    assert (
        len(warnings(written(tmp_path, TOTALS % "5 km" + f"report:\n  programme: {line}\n"), "text-cut-at-hash")) == cut
    )


def test_example_values_are_warned_of_until_they_are_replaced_or_confirmed(tmp_path):
    assert not warnings(installation.example("relay-mtbf"), "example-data")
    path = write_starter("relay-mtbf", tmp_path, "en")[0]
    assert [each.could_change_verdict for each in warnings(path, "example-data")] == [False, False]
    for table in tmp_path.glob("*.csv"):
        table.write_bytes(table.read_bytes() + b"\n")
    (left,) = warnings(path, "example-data")
    assert "end_date" in left.message
    assert left.could_change_verdict
    text = path.read_text("utf-8").partition("\nreport:")[0]
    path.write_text(text.replace("\nend_date: 2024-12-31", "\nend_date: 2024-12-31  # ok"), "utf-8")
    assert not warnings(path, "example-data")


def test_problems_and_previews_are_data(tmp_path):
    (tmp_path / "cars.csv").write_text("Fleet\nCar,Run (miles)\n7,-5\nTotal,-5\n")
    (tmp_path / "log.csv").write_text("Car,Kind\n")
    path = written(tmp_path, TABLES)
    cars, log = examine(path, preview_rows=3).previews
    assert (cars.grid[2], cars.header_rows, log.missing) == (("7", "-5"), (2,), (("class", "counted"),))
    assert [(column.index, column.key, column.unit) for column in cars.columns] == [
        (0, "car", None),
        (1, "run_km", "miles"),
    ]
    assert [(rows.reason, rows.ranges) for rows in cars.skipped][-1] == ("totals", ((4, 4),))
    result = CliRunner().invoke(commands, ["check", "--json", str(path)])
    problem = json.loads(result.stdout)["files"][0]["problems"][0]
    parts = [problem[part] for part in ("file", "sheet", "row", "column", "value", "remedy")]
    assert (result.exit_code, parts) == (2, ["cars.csv", None, 3, "Run (miles)", "-5", "Correct it."])


def test_the_locale_words_a_refusal_but_never_a_report(tmp_path, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "ru_RU")
    with pytest.raises(InputError, match=r"нет единицы.*км"):
        open_inputs(Job(tmp_path, written(tmp_path, TOTALS % "5").name))
    assert "has no unit" in examine(written(tmp_path, TOTALS % "5" + "language: en")).problems[0]
    assert open_inputs(Job(tmp_path, written(tmp_path, TOTALS % "5 km").name)).file.language == "en"


def test_a_thread_chooses_only_its_own_language():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(lambda: (choose_language("ru"), current_language())[1]).result() == "ru"
    assert current_language() == "en"


def test_help_is_in_the_systems_language():
    command = [sys.executable, "-X", "utf8", "-c", "from relia.cli import main; main()", "check", "--help"]
    text = subprocess.run(command, env=os.environ | {"LANGUAGE": "ru"}, capture_output=True, encoding="utf-8").stdout
    assert all(words in text for words in ("Вызов:", "Проверить параметры", "Показать эту справку"))

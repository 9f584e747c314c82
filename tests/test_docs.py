import re
import shutil

import pytest

import relia
from relia import installation
from relia.inputs.loading import load
from relia.methods import FOLDERS, find_method, freight_car
from tools.generated_docs import DOCS, generated

PAGES = [*(DOCS.parent / f"{name}.md" for name in ("README", "CHANGELOG", "CONTRIBUTING")), *sorted(DOCS.rglob("*.md"))]


def test_the_generated_pages_are_up_to_date():
    # The schemas are left out: their layout is pydantic's, and changes with its version.
    stale = [path.name for path, content in generated() if path.suffix == ".md" and path.read_text("utf-8") != content]
    assert stale == [], "run `make docs`"


def test_each_term_of_the_glossary_is_still_in_the_catalogues():
    terms = re.findall(r"^\| ([^|]+)", (DOCS / "ru" / "glossary.md").read_text("utf-8"), re.MULTILINE)
    assert terms
    assert [term for term in terms if not re.search("[а-я]", term)] == []


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(DOCS.parent).as_posix())
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


@pytest.mark.parametrize("name", FOLDERS)
@pytest.mark.parametrize(("language", "folder"), [("en", DOCS), ("ru", DOCS / "ru")], ids=["en", "ru"])
def test_a_method_pages_parameter_file_reads_the_examples_tables(name, language, folder, tmp_path):
    page = (folder / "methods" / f"{name}.md").read_text("utf-8")
    shutil.copytree(installation.example(name).parent, tmp_path, dirs_exist_ok=True)
    path = tmp_path / "page.yaml"
    path.write_text(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    inputs = load(find_method(name), path)
    assert inputs.params.language == language
    assert any(file.endswith(f"-{language}.csv") for file in inputs.files.used)


# The figures of each page's worked example: the key in the results, and the format that the page prints it in.
FIGURES = {
    "freight-car": {f"indicators.0.{key}": ".0f" for key in ("total", "estimate", "lower")},
    "relay-mtbf": {"plan.max_time_h": ".0f"},
    "aerospace-cyclic": {"plan.probability": ".5f", "plan.cycles.2": "d", "estimate.effective_failures": ".3f"},
    "aerospace-accelerated": {"acceleration": ".2f"}
    | dict.fromkeys(("plan.accept_h.0", "cycle_h", "test.total_time_h", "test.test_time_h"), ".0f"),
    "residual-life": {
        "groups.Logic boards.forward_time_years": ".1f",
        "groups.Power supply modules.forward_time_years": ".1f",
        "groups.Cabinet wiring.forward_time_lower_years": ".1f",
    },
    "flight-risk": dict.fromkeys(("flights.F-108.level_per_h", "groups.Mountain.acceptable_per_h"), ".2e"),
}


@pytest.mark.parametrize("name", FOLDERS)
def test_a_worked_example_has_the_figures_that_relia_gives(name):
    results = relia.analyse(installation.example(name)).results
    english, russian = ((folder / "methods" / f"{name}.md").read_text("utf-8") for folder in (DOCS, DOCS / "ru"))
    for key, style in FIGURES[name].items():
        value = results
        for step in key.split("."):
            value = value[int(step) if isinstance(value, list) else step]
        figure = format(value, style).partition("e")[0]
        assert figure in english.replace(",", "")
        assert figure in russian.replace(" ", "").replace(",", ".")


@pytest.mark.parametrize(
    ("page", "english", "russian"),
    [
        *((f"methods/{name}.md", "Warnings", "Предупреждения") for name in FOLDERS),
        ("reservations.md", "The reservations", "Виды оговорок"),
        ("tables.md", "Options", "Настройки"),
    ],
)
def test_both_languages_list_the_same_codes(page, english, russian):
    def codes(path, heading):
        section = path.read_text("utf-8").split(f"\n## {heading}\n")[1].split("\n## ")[0]
        first_cells = re.findall(r"^\| ([^|]+)", section, re.MULTILINE)
        return re.findall(r"`(.+?)`", " ".join(first_cells))

    assert codes(DOCS / page, english) == codes(DOCS / "ru" / page, russian) != []


def test_the_readmes_parameter_file_is_valid(write_case, tmp_path):
    path = write_case(tmp_path)
    path.write_text(re.search(r"```yaml\n(.*?)```", PAGES[0].read_text("utf-8"), re.DOTALL)[1], encoding="utf-8")
    assert len(load(freight_car.METHOD, path).data.counted) == 2

import re
import shutil

import pytest

from relia import installation
from relia.inputs.loading import load
from relia.methods import FOLDERS, find_method, freight_car
from tools.generated_docs import DOCS, generated

PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]


def test_the_generated_pages_are_up_to_date():
    # The schemas are left out: their layout is pydantic's, and changes with its version.
    stale = [path.name for path, content in generated() if path.suffix == ".md" and path.read_text("utf-8") != content]
    assert stale == [], "run `make docs`"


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

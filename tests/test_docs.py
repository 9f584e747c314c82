import re

import pytest

from relia.inputs.loading import load
from relia.methods import freight_car
from tools.generated_docs import DOCS, generated

PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]


def test_the_column_tables_are_up_to_date():
    # The schemas are left out: their layout is pydantic's, and changes with its version.
    stale = [path.name for path, content in generated() if path.suffix == ".md" and path.read_text("utf-8") != content]
    assert stale == [], "run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readmes_parameter_file_is_valid(write_case, tmp_path):
    path = write_case(tmp_path)
    path.write_text(re.search(r"```yaml\n(.*?)```", PAGES[0].read_text("utf-8"), re.DOTALL)[1], encoding="utf-8")
    assert len(load(freight_car.METHOD, path).data.counted) == 2

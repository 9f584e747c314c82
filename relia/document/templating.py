"""The Jinja2 environment of the built-in templates, or of a user's that override them."""

import base64
import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, DictLoader, Environment, FileSystemLoader, PrefixLoader, StrictUndefined

from relia import installation
from relia.document.mathml import mathml, mathml_steps, spoken
from relia.document.origin import MARKS
from relia.language import _

_MOST_CARDS = 16
_LETTERS_ON_A_PHONE = 50


def environment(own: Mapping[str, str] | None = None) -> Environment:
    """A user's template can extend the one it overrides, as `relia/report.html.j2`."""
    if not own:
        return _built_in()
    built_in = FileSystemLoader(installation.TEMPLATES)
    loader = ChoiceLoader([DictLoader(own), PrefixLoader({"relia": built_in}), built_in])
    return _built_in().overlay(loader=loader, cache_size=50)


@cache
def _built_in() -> Environment:
    created = Environment(
        loader=FileSystemLoader(installation.TEMPLATES),
        autoescape=lambda name: ".html" in (name or ""),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    created.globals |= {"_": _, "marks": MARKS}
    created.filters |= {"mathml": mathml, "data_url": data_url, "figure_text": figure_text}
    created.filters |= {"mathml_steps": mathml_steps, "card_titles": card_titles}
    return created


def lab_view(block: dict[str, Any]) -> str:
    """A block by itself, not yet numbered, as JupyterLab shows it."""
    return _built_in().get_template("lab.html.j2").render(block=block)


def as_words(inline: Any) -> str:
    """A block's text without its styles, for a screen reader."""
    if isinstance(inline, str):
        return inline
    return "".join(spoken(span[1]) if span[0] == "math" else span[1] for span in inline)


def figure_text(figure: Mapping[str, Any]) -> str:
    """What stands for a picture where it cannot be seen."""
    return as_words(figure["caption"]).strip() or f"{_('Figure')} {figure.get('number', '')}".strip()


def card_titles(table: Mapping[str, Any]) -> list[str]:
    """Its columns' titles, if a phone should show each row as a card: the table is short, and too wide for it."""
    titles = [as_words(title) for title in table["header"]]
    if not titles or len(table["rows"]) > _MOST_CARDS:
        return []
    columns = zip(titles, *([as_words(cell) for cell in row] for row in table["rows"]), strict=True)
    longest_words = (max(map(len, re.split("[ \n]", " ".join(column)))) for column in columns)
    return titles if sum(letters + 2 for letters in longest_words) > _LETTERS_ON_A_PHONE else []


def data_url(content: str, media_type: str) -> str:
    encoded = content if media_type in ("image/png", "image/jpeg") else base64.b64encode(content.encode()).decode()
    return f"data:{media_type};base64,{encoded}"

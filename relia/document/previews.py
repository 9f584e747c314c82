"""Tables for the analyst in Jupyter: the values of a step, and any result that a cell ends with."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from enum import Enum
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from relia import registry
from relia.document.blocks import Block
from relia.document.listing import cell
from relia.document.numbers import NO_VALUE, day, digits_apart, listed, number, probability_digits
from relia.language import _
from relia.verdict import Verdict, verdict_label

MOST_ROWS = 20
_DIGITS = 5
_MOST_ITEMS = 8
_MOST_SIDE_BY_SIDE = 4
_DEEPEST = 1
_LEFT = 'style="text-align:left"'


def preview_html(caption: str, content: Any) -> str:
    """Empty where there is nothing to show."""
    if callable(content):
        content = content()
    if content is None:
        return ""
    if isinstance(content, pd.Series):
        content = content.to_frame()
    if isinstance(content, pd.DataFrame):
        frame = content.reset_index(drop=not any(content.index.names) or content.index.name in content.columns)
        rows, count = frame.head(MOST_ROWS).to_dict("records"), len(frame)
    else:
        items = [content] if isinstance(content, Mapping) or is_dataclass(content) else list(content)
        rows, count = [_as_row(item) for item in items[:MOST_ROWS]], len(items)
    if not rows:
        return ""
    note = _("not in the report")
    if count > len(rows):
        note = _("the first {shown} of {count} rows").format(shown=len(rows), count=count) + "; " + note
    heading = f"<b>{escape(caption)}</b> <small>({escape(note)})</small>"
    return f'<div style="border-left:3px solid #9aa7b4;padding-left:8px">{heading}{_table(rows)}</div>'


def result_html(value: object) -> str | None:
    """A table of a method's or a statistic's result, or of a list or dict of them. None for any other value."""
    if _is_result(value):
        return _table([_as_row(value)])
    if isinstance(value, dict) and value and all(_is_result(one) or one is None for one in value.values()):
        rows = [{"": key} | (_as_row(one) if one else {}) for key, one in value.items()]
        return _table(rows) if any(value.values()) else None
    if isinstance(value, list | tuple) and value and all(map(_is_result, value)):
        return _table([_as_row(one) for one in value])
    return None


def _is_result(value: object) -> bool:
    if not is_dataclass(value) or isinstance(value, type | Block):
        return False
    module = type(value).__module__
    if module.startswith(("relia.stats.", "relia.methods.", "relia.inputs.analysis")):
        return True
    return module.partition(".")[0] in {entry.module.partition(".")[0] for entry in registry.plugins()}


def _as_row(item: Any) -> dict[Any, Any]:
    return dict(item) if isinstance(item, Mapping) else dict(_attributes(item, depth=0))


def _attributes(result: Any, depth: int) -> Iterator[tuple[str, Any]]:
    """By the names that reach them in code, so that the table also says what to type."""
    names = [one.name for one in fields(result) if one.repr and not one.name.startswith("_")]
    if "verdict" not in names and hasattr(result, "verdict"):
        names.append("verdict")
    for name in names:
        value = getattr(result, name)
        if _is_result(value) and depth < _DEEPEST:
            yield from ((f"{name}.{inner}", each) for inner, each in _attributes(value, depth + 1))
        else:
            yield name, value


def _table(rows: list[dict[Any, Any]]) -> str:
    """A few rows of many values read better as columns."""
    titles = list(dict.fromkeys(title for row in rows for title in row))
    header = [escape(str(title)) for title in titles]
    cells = [_worded_row([row.get(title) for title in titles]) for row in rows]
    if len(rows) <= _MOST_SIDE_BY_SIDE and len(titles) > len(rows) + 1:
        lines = [_line(values, f"<th {_LEFT}>{title}</th>") for title, *values in zip(header, *cells, strict=True)]
    else:
        lines = ["<tr>" + "".join(f"<th>{title}</th>" for title in header) + "</tr>", *map(_line, cells)]
    # Users' text must not be taken for a formula.
    return f'<table class="tex2jax_ignore mathjax_ignore" style="margin-left:0">{"".join(lines)}</table>'


def _line(values: Iterable[str], title: str = "") -> str:
    return "<tr>" + title + "".join(f"<td>{escape(value)}</td>" for value in values) + "</tr>"


def _worded_row(values: list[Any]) -> list[str]:
    """In digits enough that a bound and its norm never look alike. A last bit's difference is none."""
    floats = [float(f"{value:.12g}") for value in values if isinstance(value, float) and math.isfinite(value)]
    digits = digits_apart(*floats, least=_DIGITS)
    return [_worded(value, digits) for value in values]


def _worded(value: Any, digits: int) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str) and value in tuple(Verdict):
        return verdict_label(Verdict(value))
    if isinstance(value, Enum):
        return value.name.lower().replace("_", "-")
    if isinstance(value, float):
        return number(value, probability_digits(value, least=digits))
    if type(value) is date:
        return day(value)
    if isinstance(value, pd.DataFrame):
        return f"DataFrame {len(value)} × {len(value.columns)}"
    if is_dataclass(value) and type(value).__str__ is object.__str__:
        return f"{type(value).__name__}(…)"
    if hasattr(type(value), "model_fields"):
        return f"{type(value).__name__}(…)"
    if isinstance(value, Mapping):
        return listed((f"{key}: {_worded(one, digits)}" for key, one in value.items()), _MOST_ITEMS) or NO_VALUE
    if isinstance(value, list | tuple | set | frozenset | np.ndarray | pd.Series):
        shown = [_worded(one, digits) for one in list(value)[:_MOST_ITEMS]]
        return "; ".join(shown + ["…"] * (len(value) > _MOST_ITEMS)) or NO_VALUE
    return str(cell(value))

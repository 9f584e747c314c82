"""Symbols, sentences and remarks that several methods word alike."""

from collections.abc import Collection, Iterator, Mapping

import pandas as pd

from relia.document.blocks import MARKS, Caution, Origin, Paragraph, Remark
from relia.document.latex import Latex, latex
from relia.document.numbers import listed
from relia.document.rich_text import Inline, joined, text
from relia.inputs.columns import Column
from relia.inputs.fields import Section
from relia.inputs.ordering import name_order
from relia.language import _, pgettext


def subscripted(symbol: str, word: str) -> Latex:
    """A symbol whose subscript is a word of the report's language."""
    return latex(symbol + "_{@word}", word=word)


def lower(symbol: str) -> Latex:
    return subscripted(symbol, pgettext("subscript of a lower bound", "L"))


def upper(symbol: str) -> Latex:
    return subscripted(symbol, pgettext("subscript of an upper bound", "U"))


def norm_symbol(symbol: str) -> Latex:
    return subscripted(symbol, pgettext("subscript", "norm"))


def chi2_legend() -> tuple[str, Inline]:
    return r"\chi^2(p; k)", text(_("the $p$-quantile of the chi-squared distribution with $k$ degrees of freedom"))


def in_quotes(name: str) -> str:
    return _("“{name}”").format(name=name)


def choice_titles(column: Column, values: pd.Series) -> pd.Series:
    """A column of choices in the report's language. An empty cell stays empty."""
    return values.map({"": ""} | {key: column.choice_title(key) for key in column.choices})


def rule_paragraph(*sentences: Inline | None) -> Paragraph:
    """The decision rule, as the summary and the section on conformity both state it."""
    return Paragraph(joined([text(_("**Decision rule.**")), *sentences]))


def marked(rule: Inline, origin: Origin) -> tuple[Paragraph, Remark]:
    """A rule that is not simply the source's: in the text with its † or ‡, and again among the assumptions."""
    return Paragraph(joined([rule, MARKS[origin]], "")), Remark(origin, rule)


def assumed(section: Section, key: str, sentence: Inline) -> Remark | None:
    """The remark on a default, if the user left `key` out."""
    return None if key in section.model_fields_set else Remark(Origin.DEFAULT, sentence)


def row_cautions(found: Mapping[str, tuple[Collection[int | str], str]], **values: str) -> Iterator[Caution]:
    """A warning for each code that has rows. Its message names them as `{rows}`."""
    for code, (rows, message) in found.items():
        if len(rows):
            yield Caution(code, message.format(rows=listed(sorted(map(str, rows), key=name_order)), **values))


def aerospace_article() -> str:
    """The source of both aerospace methods."""
    return _(
        "the article “Method for planning of normal check and determination tests of aircraft equipment for "
        "failure-free operation” (doi 10.25210/jfop-2403-BYYWLX)"
    )

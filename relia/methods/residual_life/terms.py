"""Names, symbols and roundings that the sections and figures share."""

from collections.abc import Iterable, Sequence

import pandas as pd

from relia.document import Latex, Paragraph, paragraph
from relia.document.numbers import against, digits_apart, listed, number, quantity
from relia.document.phrases import in_quotes, subscripted
from relia.language import _, ngettext, pgettext
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.life import Form
from relia.stats.lifetimes import Law

NAMED_GROUPS = 5  # in one sentence

HORIZON = 2  # times the years observed; a longer life is too far beyond them to rely on


def quoted(names: Iterable[str], most: int = NAMED_GROUPS) -> str:
    return listed(map(in_quotes, names), most)


def names_of(assessments: Iterable[Assessment], most: int = NAMED_GROUPS) -> str:
    return quoted((each.group.name for each in assessments), most)


def item_names(items: pd.DataFrame) -> list[str]:
    return [", ".join(filter(None, row)) for row in items[["item", "model", "manufacturer"]].to_numpy()]


def titled(title: str, paragraphs: Sequence[str]) -> list[Paragraph]:
    """The operator's own text, with a title run into its first paragraph."""
    first = [paragraph("**{title}.** {first}", title=title, first=one) for one in paragraphs[:1]]
    return [*first, *map(Paragraph, paragraphs[1:])]


def criterion_word(outcome: bool | None) -> str:
    return {True: _("met"), False: _("not met"), None: _("no record")}[outcome]


def counted_groups(count: int) -> str:
    return ngettext("{count} group", "{count} groups", count).format(count=number(count))


def clause(place: str) -> str:
    """A formula or clause of the standard's second appendix."""
    return _("B.{place}").format(place=place)


def years_against(value: float | None, limit: float) -> str:
    return quantity(value, "year", digits_apart(value, limit))


def p_against(p_value: float | None, significance: float) -> str:
    if p_value is not None and p_value < 1e-99:
        return "<\u00a0" + number(1e-99)
    return against(p_value, significance, least=2)


def bound_note(assessments: Iterable[Assessment]) -> str:
    """For a table in which a lower bound stands above its estimate."""
    pairs = ((each.forward_time, each.forward_time_bound) for each in assessments)
    crossed = any(estimate and bound and bound > estimate for estimate, bound in pairs)
    return _("The lower bound comes from the cross-check, another model, so it can exceed V(T).") if crossed else ""


def mean_symbol() -> Latex:
    return subscripted("T", pgettext("subscript of a mean", "mean"))


def form_name(form: Form) -> str:
    return {Form.BOUNDED: _("bounded form"), Form.POWER: _("power law")}[form]


def law_name(law: Law) -> str:
    return {
        Law.EXPONENTIAL: _("exponential"),
        Law.GAMMA: _("gamma"),
        Law.TRUNCATED_NORMAL: _("truncated normal"),
        Law.WEIBULL: _("Weibull"),
    }[law]


def required_text(years: float) -> str:
    return quantity(years, "year", 6)

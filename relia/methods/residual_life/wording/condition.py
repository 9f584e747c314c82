"""The monitored parameters, and the operator's own account of the year (5.2.18)."""

from collections.abc import Iterator, Sequence

from relia.document import Caution, Listed, Origin, Paragraph, Part, Remark, introduced, listing
from relia.document.numbers import NO_VALUE, against, day, given, number
from relia.language import _
from relia.methods.residual_life.monitoring import LEAST_TREND_DATES, Condition, Monitored
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.terms import p_against, titled


def monitored_parameters(params: Params, monitored: Sequence[Monitored]) -> Iterator[Part]:
    if not monitored:
        yield Paragraph(_("No readings of the monitored parameters were given."))
        return
    words = {
        Condition.BEYOND: _("beyond the limit"),
        Condition.APPROACHING: _("heading for the limit"),
        Condition.WITHIN: _("within limits"),
    }
    rows = sorted(monitored, key=lambda each: list(words).index(each.condition))
    columns = [
        Listed(_("Group"), [", ".join(filter(None, (each.group, each.element))) for each in rows]),
        Listed(_("Parameter"), [", ".join(filter(None, (each.parameter, each.unit))) for each in rows]),
        Listed(_("Latest reading"), [_reading(each) for each in rows]),
        Listed(_("Limits"), [_limits(each) for each in rows]),
        Listed(_("Trend: value now; change in a year"), [_slope(each, params) for each in rows]),
        Listed(_("Years to the limit"), [against(each.years_to_limit, params.extension_years) for each in rows]),
        Listed(_("Condition"), [words[each.condition] for each in rows]),
    ]
    sentence = _(
        "Table {n} sets the latest reading of each monitored parameter (table 1 of the standard) against its limits, "
        "the worst first."
    )
    rule = _(
        "A parameter's trend is the least-squares line through its readings, on at least {dates} dates. If Student's "
        "test finds its slope significant, the line is followed to the limit, from the last day observed."
    ).format(dates=LEAST_TREND_DATES)
    yield introduced(sentence, listing(_("Monitored parameters"), columns, note=rule + "‡"))
    yield Remark(Origin.OWN_RULE, rule)


def measures(params: Params) -> Iterator[Part]:
    titles = {
        "grounds": _("Grounds for the life characteristics"),
        "measures_taken": _("Measures taken to track and restrain degradation"),
        "measures_effect": _("Effect of those measures"),
        "unforeseen_factors": _("Factors that the design did not foresee"),
        "measures_proposed": _("Measures proposed against those factors"),
        "lives_shortened": _("Service lives shortened"),
        "lives_extended": _("Service lives extended"),
    }
    written = {key: getattr(params.life_management, key) for key in titles}
    if missing := [key for key, paragraphs in written.items() if not paragraphs]:
        sentence = _("These items of clause 5.2.18 are not stated: {items}.")
        yield Paragraph(sentence.format(items="; ".join(titles[key].lower() for key in missing)))
        message = _(
            "The report lacks {count} of the 7 items of clause 5.2.18 that the operator writes (life_management)."
        )
        yield Caution("items-missing", message.format(count=len(missing)))
    for key, paragraphs in written.items():
        yield titled(titles[key], paragraphs)


def _reading(monitored: Monitored) -> str:
    outcome = None if monitored.passed is None else _("passed") if monitored.passed else _("failed")
    value = None if monitored.last_value is None else given(monitored.last_value)
    return f"{', '.join(filter(None, (value, outcome)))}\n({day(monitored.last_date)})"


def _limits(monitored: Monitored) -> str:
    limits = (("≥", monitored.lower_limit), ("≤", monitored.upper_limit))
    return "; ".join(f"{sign}\u00a0{given(limit)}" for sign, limit in limits if limit is not None)


def _slope(monitored: Monitored, params: Params) -> str:
    if (line := monitored.line) is None:
        return NO_VALUE
    p_value = p_against(line.p_value, params.significance)
    trend = f"{number(line.value_at_end, 4)}; {number(line.slope)}"
    return f"{trend}\n(p\u00a0{'' if p_value.startswith('<') else '= '}{p_value})"

"""The changes in the groups' sizes, the restorations, the failed elements' ages, and the serviceable state."""

import math
from collections.abc import Iterator, Sequence

import pandas as pd

from relia.document import (
    Caution,
    Check,
    Formula,
    Heading,
    Inline,
    Listed,
    Origin,
    Outcome,
    Part,
    introduced,
    latex,
    listing,
    text,
)
from relia.document.numbers import given, number, quantity, with_unit, working
from relia.document.phrases import chi2_legend, marked, subscripted, upper
from relia.language import _, pgettext
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.cross_check import CONFIDENCE
from relia.methods.residual_life.group import Group
from relia.methods.residual_life.service import RESTORED_WITHIN_H, failed_ages, restoration, unlike_renewal
from relia.methods.residual_life.terms import names_of, quoted


def changes_of_size(groups: Sequence[Group]) -> Iterator[Part]:
    steps = [(group.name, *step) for group in groups if group.sizes.change for step in _steps(group)]
    if not steps:
        return
    names, days, numbers, years = zip(*steps, strict=True)
    columns = [
        Listed(_("Group"), names),
        Listed(_("Start of the period"), pd.to_datetime(days)),
        Listed(_("Elements, m"), numbers),
        Listed(with_unit(_("Length of the period"), "year"), years, working),
    ]
    sentence = _(
        "The number of elements has changed in the groups of table {n}. For them, $mT$ is the sum of the numbers "
        "times their durations, and each year's rate takes that year's mean number (B.31, B.34)."
    )
    yield introduced(sentence, listing(_("Number of elements over the years"), columns))
    rule = _(
        "Where the number of elements changes, a failure weighs one over the number then in service, and the tests "
        "take intervals of equal mT in place of years. The cross-check counts the age of added elements from their "
        "own entry, and gives V(T) for the oldest."
    )
    yield marked(rule, Origin.OWN_RULE)


def _steps(group: Group) -> Iterator[tuple[object, int, float]]:
    sizes = group.sizes
    yield from zip(group.size_dates, map(round, sizes.numbers), sizes.edges[1:] - sizes.edges[:-1], strict=True)


def restorations(groups: Sequence[Group]) -> Iterator[Part]:
    found = {group.name: one for group in groups if (one := restoration(group))}
    if not found:
        return
    mean = subscripted("T", pgettext("subscript of a restoration", "rest"))
    line = r"@mean = \frac{\sum t}{r}, \quad \mu = \frac{1}{@mean}, \quad @high = \frac{2 \sum t}{\chi^2(@p; 2r)}"
    formula = Formula(
        [latex(line, mean=mean, high=upper("T"), p=given(1 - CONFIDENCE))],
        [(r"r, \sum t", _("the restorations that have a time, and their total time")), chi2_legend()],
        _("The indicators of the standard's table 2. The bound takes the times as exponential."),
        Origin.OWN_RULE,
    )
    rows = list(found.values())
    columns = [
        Listed(_("Group"), list(found)),
        Listed("r", [one.count for one in rows]),
        Listed(with_unit("Σt", "h"), [one.total_h for one in rows], working),
        Listed("χ²", [one.chi2 for one in rows], working),
        Listed(with_unit(_("Mean"), "h"), [one.mean_h for one in rows], number),
        Listed(with_unit(_("Upper bound"), "h"), [one.upper_mean_h for one in rows], number),
        Listed(with_unit("μ", "/h"), [one.rate_per_h or math.nan for one in rows], number),
        *(
            Listed(f"P({quantity(limit, 'h')})", [one.within[n] for one in rows], lambda share: number(share, 2))
            for n, limit in enumerate(RESTORED_WITHIN_H)
        ),
    ]
    note = _("P is the probability of restoration: the share of restorations that took no longer.")
    sentence = _("Table {n} gives the mean restoration time, its upper bound at {q}, and the restoration rate:")
    lead, table = introduced(sentence, listing(_("Restoration indicators"), columns, note=note), q=given(CONFIDENCE))
    yield lead, formula, table


def ages_at_failure(groups: Sequence[Group]) -> Iterator[Part]:
    found = {group.name: one for group in groups if (one := failed_ages(group))}
    if not found:
        return
    rows = list(found.values())
    columns = [
        Listed(_("Group"), list(found)),
        Listed(_("Failures"), [one.count for one in rows]),
        Listed(_("Least"), [one.least for one in rows], number),
        Listed(_("Mean"), [one.mean for one in rows], number),
        Listed(_("Greatest"), [one.greatest for one in rows], number),
    ]
    if any(one.beyond_service_life is not None for one in rows):
        beyond = [math.nan if one.beyond_service_life is None else one.beyond_service_life for one in rows]
        columns.append(Listed(_("Failures beyond the service life"), beyond))
    sentence = _(
        "Table {n} gives the age at failure where the log has the date of installation. It leaves out the elements "
        "that are still running, so it is no estimate of a life."
    )
    yield introduced(sentence, listing(_("Ages of the failed elements, in years"), columns))
    yield from _renewal_checks(groups)


def _renewal_checks(groups: Sequence[Group]) -> Iterator[Part]:
    found = {group.name: counts for group in groups if (counts := unlike_renewal(group))}
    for name, (planned, repaired) in found.items():
        told = _("Planned replacements: {planned}; repairs: {repaired}.").format(planned=planned, repaired=repaired)
        yield Check(
            _("An element is replaced when it fails, and only then"),
            Outcome.HARMLESS if planned or repaired else Outcome.NOT_CONTRADICTED,
            _("Each date of installation, against the last failure in that position."),
            told if planned or repaired else "",
            name,
        )
    if unlike := [name for name, counts in found.items() if any(counts)]:
        message = _(
            "By the dates of installation, some elements were replaced with no failure, or repaired and not replaced. "
            "The estimates hold only while that practice goes on: {groups}."
        )
        yield Caution("not-replaced-at-failure", message.format(groups=quoted(unlike, 3)))


def serviceable_state(assessments: Sequence[Assessment]) -> Iterator[Part]:
    yield Heading(_("Technical condition"), 2)
    conditions = [each.state_conditions for each in assessments]
    titles = {
        "metrology": _("Metrological support in order"),
        "life": _("Within the assigned life"),
        "parameters": _("Parameters in order"),
        "specification": _("Meets specification"),
    }
    states: dict[bool | None, Inline] = {
        True: _("serviceable"),
        False: text(_("**not serviceable**")),
        None: _("not established"),
    }
    answers = {True: _("yes"), False: _("no"), None: _("no record")}
    keys = {True: "yes", False: "no", None: ""}
    words = {keys[state]: word for state, word in states.items()}
    columns = [
        Listed(_("Group"), [each.group.name for each in assessments]),
        *(Listed(title, [answers[one[key]] for one in conditions]) for key, title in titles.items()),
        Listed(_("State"), [keys[each.serviceable] for each in assessments], words.__getitem__),
    ]
    if any(each.group.diagnostics is not None for each in assessments):
        columns.insert(-1, Listed(_("Diagnostics passed"), [answers[each.group.diagnostics] for each in assessments]))
    note = _("The parameters of the condition are judged by the survey and by the monitored parameters.")
    sentence = _("Table {n} sets each group against the four conditions of a serviceable state (5.2.13, 5.2.14).")
    yield introduced(sentence, listing(_("Conditions of a serviceable state"), columns, note=note))
    # The other conditions keep a group from complying, and the verdict's grounds name them.
    if overdue := [each for each in assessments if each.state_conditions["life"] is False]:
        message = _("The assigned life is exceeded, so clause 5.2.14 is not met until it is extended: {groups}.")
        yield Caution("assigned-life-exceeded", message.format(groups=names_of(overdue, 3)))

"""The samples, and the test log in equivalent time."""

from collections.abc import Iterator

import pandas as pd

from relia.document import (
    Formula,
    Listed,
    Origin,
    Paragraph,
    Part,
    facts,
    introduced,
    joined,
    listing,
    paragraph,
    reference,
    text,
)
from relia.document.numbers import with_unit, working
from relia.document.phrases import choice_titles, marked
from relia.document.rich_text import Field
from relia.language import _, ngettext
from relia.methods.aerospace_accelerated.assessment import Assessment
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.tables import LOG
from relia.methods.aerospace_accelerated.terms import exposure_text, exposure_title, hours, line, symbols


def sample(assessment: Assessment, plan: Plan, acceleration: float) -> Iterator[Part]:
    worth = _("An hour on test is worth {Ka} = {k} h of equivalent time (section {section}).")
    sentence = ngettext("The test had {n} sample.", "The test had {n} samples, which started together.", plan.samples)
    rate = text(worth, k=working(acceleration), section=reference("conditions"), **symbols())
    yield Paragraph(joined([text(sentence, n=plan.samples), rate]))
    samples = assessment.samples
    columns = [
        Listed(_("Sample"), samples.index),
        Listed(with_unit(_("Time on test"), "h"), samples["test_time_h"]),
        Listed(with_unit(_("Equivalent time"), "h"), samples["test_time_h"] * acceleration, working),
        Listed(_("End logged"), samples["ended"]),
    ]
    yield introduced(_("Table {n} lists the samples in the log."), listing(_("Samples"), columns))


def statistical_data(assessment: Assessment, plan: Plan, acceleration: float) -> Iterator[Part]:
    rows: list[tuple[str, Field]] = [
        (
            _("Trials logged") if plan.trials else _("Total equivalent time logged"),
            exposure_text(assessment.logged_exposure, plan),
        ),
        (_("Failures recorded"), len(assessment.failures)),
    ]
    for status, title in (
        ("excluded", _("of them excluded by their class")),
        ("repeat", _("of them in a trial that had already failed")),
        ("late", _("of them after the decision")),
    ):
        if count := len(assessment.with_status(status)):
            rows.append((title, count))
    rows.append((_("Counted failures"), assessment.outcome.failures))
    yield introduced(_("Table {n} sums up the log."), facts(_("Totals of the test"), rows))
    yield Paragraph(
        _(
            "Dependent failures, those caused by the operators, and those caused by exceeding the set levels do not "
            "count. A sample that fails is repaired and goes on."
        )
    )
    yield from _trial_rule() if plan.trials else _total_time(assessment, acceleration)
    if len(assessment.failures):
        sentence = _("Table {n} lists the failures in order, with their rows in the log.")
        yield introduced(sentence, listing(_("Failures"), _failure_columns(assessment.failures, plan)))


def _total_time(assessment: Assessment, acceleration: float) -> Iterator[Part]:
    yield Paragraph(_("At any moment of the test, the total equivalent time is"))
    legend = [
        (r"\tau", with_unit(_("the time on test at that moment"), "h")),
        (r"\tau_i", with_unit(_("the time on test at which sample i ended"), "h")),
    ]
    general = line(r"t_\Sigma = @Ka \sum_i \min(\tau; \tau_i)")
    yield Formula([general], legend, origin=Origin.OWN_RULE)
    at_end = _("At the end of the log, $\\tau$ = {moment}, it is {k} × {sum} = {total}.")
    at_decision = _("At the decision, $\\tau$ = {moment}, it is {k} × {sum} = {total}.")
    yield paragraph(
        at_end if assessment.outcome.accepted is None else at_decision,
        moment=hours(assessment.test_time_h),
        k=working(acceleration),
        sum=hours(assessment.total_time_h / acceleration),
        total=hours(assessment.total_time_h),
    )


def _trial_rule() -> Iterator[Part]:
    rule = _(
        "Each sample's equivalent time is cut into missions, and each mission is a trial. It fails if it has a counted "
        "failure; one cut short without a failure is left out. Trials that run side by side are numbered in the order "
        "of the samples."
    )
    yield marked(rule, Origin.OWN_RULE)


def _failure_columns(failures: pd.DataFrame, plan: Plan) -> list[Listed]:
    counted = failures["status"] == "counted"
    others = {"excluded": _("excluded"), "repeat": _("same trial"), "late": _("after the decision")}
    exposure = failures["exposure"] * (1 if plan.trials else plan.unit_h)
    columns = [
        Listed(_("Row"), failures.index, str),
        Listed(_("Sample"), failures["sample"]),
        Listed(with_unit(_("Time on test"), "h"), failures["test_time_h"]),
        Listed(_("Trial") if plan.trials else exposure_title(plan), exposure, working),
        Listed(_("Cause"), failures["cause"]),
        Listed(_("Class"), choice_titles(LOG["class"], failures["class"])),
        Listed(_("Counted as No."), counted.cumsum().astype(str).where(counted, failures["status"].map(others))),
    ]
    return [column for column in columns if (column.values != "").any()]

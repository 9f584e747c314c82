"""The times between failures, where the records name each element."""

from collections.abc import Iterator

from relia.document import Inline, Origin, Part, Remark, Table, paragraph
from relia.document.numbers import NO_VALUE, number, quantity, with_unit
from relia.language import _, pgettext
from relia.methods.residual_life import figures
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.intervals import Intervals, unplaced_failures
from relia.methods.residual_life.terms import law_name
from relia.stats.lifetimes import FittedLaw, Law


def no_intervals(assessment: Assessment) -> str | None:
    group = assessment.group
    if assessment.intervals or (group.records["element"] == "").all():
        return None
    if group.sizes.change:
        return _("Times between failures are not given, since the number of elements has changed.")
    sentence = _("Times between failures are not given, since some failures lack an element or a date: {count}.")
    return sentence.format(count=number(unplaced_failures(group)))


def table_of_laws(name: str, intervals: Intervals) -> Table:
    rows: list[list[Inline]] = [
        [
            law_name(law.law),
            _parameters(law),
            number(law.mean),
            number(intervals.residual_life(law)),
            number(law.aic, 4),
        ]
        for law in intervals.laws
    ]
    rows += [[law_name(law), _("the fit does not converge"), *[NO_VALUE] * 3] for law in intervals.unfitted]
    header = [
        _("Distribution"),
        _("Parameters"),
        with_unit(pgettext("of an element", "Mean life"), "year"),
        with_unit(_("Residual life at age T"), "year"),
        _("Akaike's criterion"),
    ]
    return Table(_("{name}: distributions of the time between failures").format(name=name), header, rows, "llrrr")


def times_between_failures(name: str, intervals: Intervals) -> Iterator[Part]:
    table, figure = table_of_laws(name, intervals), figures.times_between_failures(name, intervals)
    sentence = _(
        "The records name each failed element, so the times between failures are known: {ended} have ended, and "
        "{running} had not when last seen. Figure {figure} gives their empirical and kernel estimates (B.1 to B.5), "
        "with a bandwidth of {width}. Table {table} gives the distributions of B.19.1, the best first. "
        "These do not enter the verdict."
    )
    lifetimes = intervals.lifetimes
    counts = {"ended": int(lifetimes.failed.sum()), "running": int(lifetimes.running.sum())}
    yield paragraph(sentence, figure=figure, table=table, width=quantity(lifetimes.bandwidth(), "year"), **counts)
    yield figure, table
    rule = _(
        "Times between failures allow for the running times by the Kaplan–Meier estimate. Their kernels have "
        "Silverman's bandwidth and are reflected at zero."
    )
    yield Remark(Origin.OWN_RULE, rule)


def _parameters(law: FittedLaw) -> str:
    if law.law is Law.EXPONENTIAL:
        return f"λ = {quantity(1 / law.scale, '/year')}"
    if law.law is Law.TRUNCATED_NORMAL:
        return f"μ = {quantity(law.shape * law.scale, 'year')}; σ = {quantity(law.scale, 'year')}"
    return _("shape {shape}; scale {scale}").format(shape=number(law.shape), scale=quantity(law.scale, "year"))

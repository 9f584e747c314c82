"""The working of all the groups. In a long report, that of the unremarkable ones goes into an attached list."""

from collections.abc import Iterator, Sequence

from relia.document import Heading, Inline, Listed, Part, Table, introduced, listing
from relia.document.mathml import spoken
from relia.document.rich_text import Field, spans_of
from relia.language import _
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.wording.calculation import calculation, lives_table, notes_on_lives
from relia.methods.residual_life.wording.cautions import is_warned_of
from relia.methods.residual_life.wording.homogeneity import sizes, table_of_tests, trend_findings
from relia.methods.residual_life.wording.intervals import table_of_laws
from relia.verdict import Verdict

MOST_GROUPS_IN_FULL = 50


def calculations(assessments: Sequence[Assessment], params: Params) -> Iterator[Part]:
    shortened = len(assessments) > MOST_GROUPS_IN_FULL and not params.print_every_group
    listed = [each for each in assessments if shortened and _is_unremarkable(each)]
    yield from (calculation(each, params) for each in assessments if each not in listed)
    if listed:
        yield _attached(listed, params)


def _is_unremarkable(assessment: Assessment) -> bool:
    return assessment.verdict is Verdict.COMPLIES and not assessment.scrutiny.short and not is_warned_of(assessment)


def _attached(assessments: Sequence[Assessment], params: Params) -> Iterator[Part]:
    rows = [(each.group.name, *map(_in_words, row)) for each in assessments for row in _working(each, params)]
    titles = (_("Group"), _("Item"), _("Calculation"), _("Value"))
    columns = [Listed(title, values) for title, values in zip(titles, zip(*rows, strict=True), strict=True)]
    sentence = _(
        "The groups that comply with no reservation and no warning of their own ({count} of them) have no pages here. "
        "They were estimated and checked like the rest, and table {n} holds their working, with the lives in years. "
        "Their figures are not drawn: the yearly rates and the distributions are in the attached results. To print "
        "them in full, set print_every_group to yes."
    )
    yield Heading(_("Groups that comply without remark"), 2)
    table = listing(_("Working of the groups that comply without remark"), columns, most_rows=0)
    yield introduced(sentence, table, count=len(assessments))


def _working(assessment: Assessment, params: Params) -> Iterator[tuple[Field, Field, Field]]:
    estimate = assessment.estimate
    assert estimate is not None  # a group with few failures is warned of
    yield _("Flow of failures"), sizes(assessment), ""
    yield from _with_titles(table_of_tests(assessment, estimate))
    yield from ((_("Straightened time"), finding, "") for finding in trend_findings(estimate))
    yield "σ", notes_on_lives(assessment, estimate), ""
    yield from ((name, worked, value) for name, worked, value in lives_table(assessment, estimate, params).rows)
    if assessment.intervals:
        yield from _with_titles(table_of_laws(assessment.group.name, assessment.intervals))


def _with_titles(table: Table) -> Iterator[tuple[Field, Inline, Field]]:
    for name, *cells in table.rows:
        pairs = zip(table.header[1:], cells, strict=True)
        yield name, "; ".join(f"{_in_words(title)}: {_in_words(cell)}" for title, cell in pairs), ""


def _in_words(value: Field) -> str:
    return "".join(spoken(span.content) if span.style == "math" else span.content for span in spans_of(value))

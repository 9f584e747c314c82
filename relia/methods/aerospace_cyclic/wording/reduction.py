"""A system's bound, reduced group by group from the tests of its parts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from relia.document import (
    Caution,
    Formula,
    Heading,
    Inline,
    Latex,
    Listed,
    Origin,
    Part,
    Remark,
    introduced,
    latex,
    listing,
    paragraph,
    reference,
    text,
)
from relia.document.numbers import given, listed, working
from relia.document.phrases import lower
from relia.language import _
from relia.methods.aerospace_cyclic import terms
from relia.methods.aerospace_cyclic.diagram import block_diagram
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.system import Group, System
from relia.methods.aerospace_cyclic.wording.calculation import credit, quantile_legend

MOST_WORKED = 12  # groups worked out in full; the table gives them all
MOST_FACTORS = 4  # in one line of a formula


def reduction(params: Params, system: System) -> Iterator[Part]:
    yield Heading(_("Structure of the system"), 2)
    if diagram := block_diagram(system):
        sentence = _(
            "Figure {n} shows how the parts are joined. A fraction in a block is that part's share of good cycles."
        )
        yield introduced(sentence, diagram)
    else:
        yield paragraph(
            _("The system is too large to draw on a page. Table {n} says how its parts are joined."),
            n=reference("nodes"),
        )
    for part in system.parts:
        if part.tally and part.tally.fixes:
            yield Heading(text(_("Credit for the fixes of part {part}"), part=terms.node_name(part)), 2)
            yield from credit(part.tally, params)
    yield Heading(_("Equivalent trials and the bound of the system"), 2)
    yield paragraph(
        _("Each part and each group is reduced to $N$ equivalent trials with a share $\\hat P$ of good ones.")
    )
    bound = latex(r"@low = F(N; \hat P) = B(1 - \gamma; N \hat P + 1; N (1 - \hat P) + 1)", low=lower("P"))
    legend: list[tuple[str, Inline]] = [
        ("k", _("a part's good cycles")),
        ("M", _("its counted events, with credit for the fixes")),
        (
            lower("P"),
            text(_("the one-sided lower bound at $\\gamma$ = {confidence}"), confidence=given(params.confidence)),
        ),
        quantile_legend(),
    ]
    yield Formula([r"N = k + M, \quad \hat P = k/N", bound], legend, terms.article())
    if params.indicator.rules.counts_everything:
        yield Remark(Origin.OWN_RULE, _("In a part's trials, a cycle with damage counts as a failed one."))
    yield _nodes(system, params)
    for group in system.groups[-MOST_WORKED:]:
        yield from _series(group, params) if group.joining == "series" else _parallel(group, params)
    if unsolved := [
        terms.node_name(group) for group in system.groups if group.redundancy and not group.redundancy.solved
    ]:
        message = _(
            "No number of trials gives the article's bound for these groups, so a cautious one was taken: {groups}. "
            "Their parts differ too much in their results, or were tested too little."
        )
        yield Caution("group-not-reduced", message.format(groups=listed(unsolved)))


def _nodes(system: System, params: Params) -> Part:
    joinings = {
        "series": _("in series: {parts}"),
        "parallel": _("in parallel: {parts}"),
        "identical": _("identical, in parallel: {parts}"),
    }
    nodes = system.nodes
    made_of = [
        joinings[node.joining].format(parts=", ".join(str(member.number) for member in node.members))
        if isinstance(node, Group)
        else _("part")
        for node in nodes
    ]
    columns = [
        Listed(_("No."), [node.number for node in nodes]),
        Listed(_("Part or group"), [node.name or (_("System") if node is system.root else "") for node in nodes]),
        Listed(_("Made of"), made_of),
        Listed(text("$N$"), [node.trials.count for node in nodes], working),
        Listed(text(r"$\hat P$"), [node.trials.probability for node in nodes], terms.working_chance),
        Listed(
            text("{low}", low=lower("P")),
            [node.trials.lower for node in nodes],
            lambda value: terms.chance(value, params.required_probability),
        ),
    ]
    table = replace(listing(_("Equivalent trials of the parts and groups"), columns), label="nodes")
    return introduced(_("Table {n} gives the result for each of them; its last row is the whole system."), table)


def _product(factors: Sequence[str]) -> Latex:
    shown = [latex("@x", x=factor) for factor in factors]
    return Latex(r" \cdot ".join(shown if len(shown) <= MOST_FACTORS else [*shown[:2], r"\ldots", shown[-1]]))


def _series(group: Group, params: Params) -> Iterator[Part]:
    trials = group.trials
    yield paragraph(_("The members of group {group} are in series, so"), group=terms.node_name(group))
    factors = _product([terms.working_chance(member.trials.probability) for member in group.members])
    lines = [
        latex(r"N = \min_i N_i = @n, \quad \hat P = \prod_i \hat P_i", n=trials.count),
        latex(r"\hat P = @factors = @p", factors=factors, p=terms.working_chance(trials.probability)),
        latex(
            "@low = F(@n; @p) = @bound",
            low=lower("P"),
            n=trials.count,
            p=terms.working_chance(trials.probability),
            bound=terms.chance(trials.lower, params.required_probability),
        ),
    ]
    yield Formula(lines, source=terms.article())


def _parallel(group: Group, params: Params) -> Iterator[Part]:
    assert group.redundancy is not None
    trials, basis, low = group.trials, group.redundancy.basis, lower("P")
    factors = _product([working(member.trials.failure_share) for member in group.members])
    estimate = terms.working_chance(trials.probability)
    values: dict[str, float | str] = {
        "low": low,
        "r": len(group.members),
        "n": basis.count,
        "p": terms.working_chance(basis.probability),
        "basis": terms.working_chance(basis.lower),
        "base": terms.raised(terms.working_chance(basis.lower)),
        "bound": terms.chance(trials.lower, params.required_probability),
    }
    if group.joining == "identical":
        yield paragraph(
            _("The members of group {group} are identical and in parallel, so"), group=terms.node_name(group)
        )
        first = r"P_* = F\left(\sum_i N_i; \frac{\sum_i N_i \hat P_i}{\sum_i N_i}\right) = F(@n; @p) = @basis"
        general, worked = "@low = 1 - (1 - P_*)^s", " = 1 - (1 - @basis)^{@r} = @bound"
        meaning = _("the bound of one member, from the trials of them all")
    else:
        yield paragraph(_("The members of group {group} are in parallel, so"), group=terms.node_name(group))
        first = r"P_* = F\left(\min_i N_i; \prod_i \hat P_i\right) = F(@n; @p) = @basis"
        general, worked = "@low = 1 - (1 - P_*^{1/s})^s", " = 1 - (1 - @base^{1/@r})^{@r} = @bound"
        meaning = _("the bound that the same members would have in series")
    replaced = not group.redundancy.solved and trials.count > 0
    lines = [
        latex(r"\hat P = 1 - \prod_i (1 - \hat P_i) = 1 - @factors = @p", factors=factors, p=estimate),
        latex(first, **values),
        latex(general if replaced else general + worked, **values),
    ]
    yield Formula(lines, [("P_*", meaning), ("s", _("the number of members"))], terms.article())
    count = working(trials.count)
    if group.redundancy.solved:
        yield paragraph(_("The number of trials at which $F(N; \\hat P)$ equals this bound is $N$ = {n}."), n=count)
        return
    rule = (
        _(
            "That bound is not below the estimate, so the group takes the fewest trials among its members, and the "
            "bound that they give."
        )
        if replaced
        else _("That bound is below the one with no trials at all, so the group is taken to have none.")
    )
    yield paragraph("{rule}‡", rule=rule)
    yield Remark(Origin.OWN_RULE, text(_("Group {group}. {rule}"), group=terms.node_name(group), rule=rule))

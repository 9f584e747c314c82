"""The factors and their limits, and the acceptable risk (section 6)."""

from collections.abc import Iterator, Sequence

from relia.document import (
    Caution,
    Formula,
    Inline,
    Origin,
    Paragraph,
    Part,
    Remark,
    Table,
    facts,
    introduced,
    latex,
    paragraph,
    text,
)
from relia.document.numbers import GIVEN_DIGITS, NO_VALUE, given, listed, number, quantity, working
from relia.document.phrases import assumed, in_quotes
from relia.language import N_, _
from relia.methods.flight_risk.acceptable import AcceptableRisk, CauseLimit
from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.terms import admissible, critical_symbol, in_unit, normal_symbol, operand, word_title
from relia.methods.flight_risk.wording.calculation import worked_probability, worked_union

FACTORS_ACROSS = 4
_DEFAULTS = {
    "target_probability": N_("The target probability is P* = {value} (4.6)."),
    "threat_scale": N_("The threat coefficient at the normal state is f* = {value} (5.6)."),
    "required_confidence": N_("The admissible confidence is K = {value}."),
}
_SITUATIONS = {
    "catastrophic": N_("Catastrophic situation"),
    "emergency": N_("Emergency situation"),
    "complex": N_("Complex situation"),
    "complicated": N_("Complicated flight conditions"),
    "normal": N_("Normal state"),
}


def norms(params: Params, acceptable: AcceptableRisk) -> Iterator[Part]:
    inputs = [
        (text(_("Target probability $P^*$")), given(params.target_probability)),
        (
            text(_("Target level $Y^*$, which is $P^*$ over one hour")),
            quantity(params.target_probability, "/h", GIVEN_DIGITS),
        ),
        (text(_("Threat coefficient at the normal state $f^*$")), given(params.threat_scale)),
        (text(_("Admissible confidence of a measured state $K$")), given(params.required_confidence)),
    ]
    yield introduced(_("Table {n} gives the inputs of the calculation."), facts(_("Inputs of the calculation"), inputs))
    for key, sentence in _DEFAULTS.items():
        yield assumed(params, key, _(sentence).format(value=given(getattr(params, key))))

    rows: list[list[Inline]] = []
    for factor in (limit.factor for limit in acceptable.factors):
        for scale in factor.scales:
            values = (scale.normal, scale.critical, scale.cause.error)
            measured = [in_unit(given(value), scale) for value in values]
            rows.append(
                [
                    factor.name,
                    scale.name,
                    *([_("in words"), NO_VALUE, NO_VALUE] if scale.cause.qualitative else measured),
                ]
            )
    header: list[Inline] = [_("Factor"), _("Cause"), _("Normal state"), _("Critical state"), text(_(r"Error $\Delta$"))]
    yield introduced(
        _("Table {n} gives the risk factors and their causes."),
        Table(_("Risk factors and their causes"), header, rows, "llrrr", label="factors"),
    )
    if best := [limit.factor.name for limit in acceptable.factors if limit.factor.takes_best]:
        yield paragraph(
            _("These factors are safe while any one of their causes is normal: {factors}."),
            factors=", ".join(map(in_quotes, best)),
        )
    if params.situations.threats or any(cause.scale.cause.qualitative for cause in acceptable.causes):
        yield from _situations(params)


def _situations(params: Params) -> Iterator[Part]:
    rows = [
        [_(_SITUATIONS[word]), word_title(word), given(threat), number(float(params.law.probability(threat)))]
        for word, threat in params.word_threats.items()
    ]
    table = Table(_("States given in words"), [_("State"), _("Short name"), text("$f$"), text("$P_p$")], rows, "llrr")
    sentence = _(
        "A state that cannot be measured is given as the name of a special situation (5.8). The standard sets no "
        "threat coefficients for them. Table {n} gives the operator's own."
    )
    yield introduced(sentence, table)
    if harmless := [word_title(word) for word, f in params.situations.threats.items() if f >= params.threat_scale]:
        message = _("These situations have a threat coefficient of f* or more, so they are never detected: {names}.")
        yield Caution("situation-never-detected", message.format(names=listed(harmless)))


def acceptable_level(params: Params, acceptable: AcceptableRisk) -> Iterator[Part]:
    symbols = {"f": admissible("f"), "normal": normal_symbol(), "critical": critical_symbol()}
    strictest = max(acceptable.factors, key=lambda limit: limit.probability)
    cause = strictest.deciding
    sentence = _(
        "The acceptable risk is the risk at the normal state, measured with the admissible error (6.5). "
        "For the cause “{cause}”,"
    )
    yield paragraph(sentence, cause=cause.scale.name)
    threat = latex(
        r"@f = f^* \cdot \left(1 - \frac{\Delta^*}{\left|@normal - @critical\right|}\right)"
        r" = @scale \cdot \left(1 - \frac{@error}{\left|@x - @y\right|}\right) = @result",
        scale=given(params.threat_scale),
        error=given(cause.admissible_error),
        x=given(cause.scale.normal),
        y=operand(cause.scale.critical),
        result=number(cause.threat, 6),
        **symbols,
    )
    error = _("the admissible error: the one given for the cause, or else {formula}")
    yield Formula(
        [threat, worked_probability(_factor_symbol(), cause.threat, params.law)],
        [(r"\Delta^*", text(error, formula=latex(r"(1 - K) \cdot \left|@normal\right|", **symbols)))],
        _("Formulas (18) to (20) of the standard."),
        Origin.RECONSTRUCTED,
    )
    yield from _limits(acceptable)
    yield Paragraph(_("The acceptable probability of a flight, from all the factors, is"))
    probabilities = [limit.probability for limit in acceptable.factors]
    lines = worked_union(admissible("P"), _factor_symbol(), probabilities, acceptable.probability)
    yield Formula(lines, source=_("Clause 6.4 and formula (9) of the standard."), label="acceptable")
    sentence = _("A flight's acceptable level is this probability over its duration: {level} for a flight of one hour.")
    yield paragraph(sentence, level=quantity(acceptable.probability, "/h"))
    yield from _cautions(acceptable)


def _factor_symbol() -> str:
    return admissible("P").replace("_{", "_{p,", 1)


def _limits(acceptable: AcceptableRisk) -> Iterator[Part]:
    def row(factor: str, cause: CauseLimit, deciding: bool) -> list[Inline]:
        scale = cause.scale
        probability = working(float(scale.law.probability(cause.threat))) if deciding else NO_VALUE
        mark = "" if cause.within_standard else "‡"
        error = in_unit(given(cause.admissible_error), scale)
        return [factor, scale.name, number(cause.ratio), error, number(cause.threat, 6) + mark, probability]

    rows = [row(one.factor.name, cause, cause is one.deciding) for one in acceptable.factors for cause in one.causes]
    header: list[Inline] = [_("Factor"), _("Cause"), text(r"$\lambda$"), text(r"$\Delta^*$")]
    header += [text("{f}", f=admissible("f")), text(f"${_factor_symbol()}$")]
    largest = text(_("A factor takes the largest {f} of its causes."), f=admissible("f"))
    sentence = _(r"Table {n} gives every cause, with $\lambda$, its critical state over its normal one. {rule}")
    beyond = text(
        _(
            r"The standard's formula (20), $f^*(K - \lambda)/(1 - \lambda)$, covers $0 \le \lambda < 1$ only. "
            r"For other causes it is extended through the admissible error."
        )
    )
    extended = not all(cause.within_standard for cause in acceptable.causes)
    note = text("‡ {rule}", rule=beyond) if extended else ""
    yield introduced(sentence, Table(_("Acceptable risk of each factor"), header, rows, "llrrrr", note), rule=largest)
    yield Remark(Origin.OWN_RULE, largest)
    if extended:
        yield Remark(Origin.OWN_RULE, beyond)
    if any(cause.scale.cause.qualitative for cause in acceptable.causes):
        in_words = text(_("A cause that is judged in words has the normal state $f^*$ and the critical state 0."))
        yield Remark(Origin.OWN_RULE, in_words)


def _cautions(acceptable: AcceptableRisk) -> Iterator[Part]:
    found = {
        "limit-depends-on-scale": (
            [cause.scale.name for cause in acceptable.causes if cause.depends_on_zero],
            _(
                "The acceptable risk depends on where the scale has its zero, as with °C and K, for: {names}. "
                "Give admissible_error to make it definite."
            ),
        ),
        "limit-beyond-critical": (
            [limit.factor.name for limit in acceptable.factors if limit.threat <= 0],
            _(
                "The admissible error reaches the critical state, so that almost any flight complies, for: {names}. "
                "Give a smaller admissible_error."
            ),
        ),
        "error-above-admissible": (
            [cause.scale.name for cause in acceptable.causes if cause.error_too_large],
            _("The error of measurement is above the admissible one (6.1) for: {names}."),
        ),
    }
    for code, (names, message) in found.items():
        if names:
            yield Caution(code, message.format(names=listed(dict.fromkeys(names))))


def confidence_table(table: Sequence[AcceptableRisk]) -> Iterator[Part]:
    columns = [
        [limit.factor.name, *(number(row.factors[n].probability) for row in table)]
        for n, limit in enumerate(table[0].factors)
    ]
    if len(columns) > 1:
        columns.append([_("All factors"), *(number(row.probability) for row in table)])
    fixed = any(cause.scale.cause.admissible_error is not None for cause in table[0].causes)
    note = text(_("A cause with an admissible error of its own does not depend on $K$.")) if fixed else ""
    sentence = _(
        "Table {n} repeats table 1 of the standard for these factors. Each probability is also the acceptable level, "
        "per hour, of a flight of one hour."
    )
    if any(cause.ratio == 0.25 for cause in table[0].causes):
        misprint = _("Table 1 of the standard prints 1.0 for 1.08 at K = 0.8 and 0.95. The computed values are used.")
        yield Remark(Origin.DEPARTURE, misprint)
    for first in range(0, max(len(columns) - 1, 1), FACTORS_ACROSS):
        last = first + FACTORS_ACROSS
        shown = columns[first : last + (last + 1 == len(columns))]
        header, *rows = zip([text("$K$"), *(given(row.confidence) for row in table)], *shown, strict=True)
        block = Table(_("Acceptable probability against the admissible confidence"), header, rows, note=note)
        yield introduced(sentence if first == 0 else _("Table {n} goes on with further factors."), block)

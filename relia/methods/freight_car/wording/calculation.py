"""Each indicator's estimate and bounds, with the numbers put in (6.2)."""

from collections.abc import Iterator, Sequence

from relia.document import (
    Caution,
    Formula,
    Heading,
    Inline,
    Latex,
    Origin,
    Paragraph,
    Part,
    Remark,
    Table,
    introduced,
    latex,
    paragraph,
)
from relia.document.numbers import WORKING_DIGITS, given, quantity, with_unit
from relia.document.phrases import lower, upper
from relia.language import _
from relia.methods.freight_car.assessment import Assessment
from relia.methods.freight_car.estimation import Bounds, Estimate, Rule, events_and_total
from relia.methods.freight_car.kinds import Kind
from relia.methods.freight_car.params import Indicator
from relia.methods.freight_car.terms import Shown, indicator_name, restoration_symbol
from relia.stats.exponential import chi2_quantile, f_quantile
from relia.verdict import Verdict, verdict_word


def notation(confidence: float) -> Paragraph:
    sentence = _(
        "Below, $R$ is the indicator, and {lower} and {upper} are its lower and upper bounds, each one-sided at "
        r"$q$ = {q}. $\chi^2(p; k)$ is the $p$-quantile of the chi-squared distribution with $k$ degrees of freedom."
    )
    return paragraph(sentence, lower=lower("R"), upper=upper("R"), q=given(confidence))


def calculation(assessment: Assessment, earlier: Sequence[Assessment] = ()) -> Iterator[Part]:
    """A rate that one of the `earlier` indicators has worked out is not worked out again."""
    indicator, estimate = assessment.indicator, assessment.estimate
    yield Heading(indicator_name(indicator), 2)
    if estimate is None:
        message = _("“{name}” is not estimated, because no restoration was recorded.").format(
            name=indicator_name(indicator)
        )
        yield Paragraph(message), Caution("not-estimated", message)
        yield Remark(Origin.OWN_RULE, _("With no restorations, an indicator that needs them is inconclusive."))
        return
    same_rate = next((one for one in earlier if _rate_of(one) == _rate_of(assessment)), None)
    if same_rate:
        sentence = _("The rate and its bounds are those found for “{name}”.")
        yield paragraph(sentence, name=indicator_name(same_rate.indicator))
    elif indicator.kind is Kind.AVAILABILITY:
        yield from _downtime_ratio(assessment, estimate)
    elif estimate.rate is None:
        yield from _no_failures(assessment, estimate)
    else:
        yield from _rate(assessment, estimate)
    if indicator.kind is not Kind.FAILURE_RATE:
        yield Paragraph(_("The indicator's values follow from these:"))
        yield _values(assessment, estimate)
    if estimate.exact.rule is not estimate.standard.rule:
        yield Paragraph(_("The standard's bounds are approximate here. Where the exact ones differ, they are:"))
        standard, exact = (
            [*([] if same_rate else _rate_bounds(assessment, estimate, bounds)), *_value_bounds(assessment, bounds)]
            for bounds in (estimate.standard, estimate.exact)
        )
        lines = [line for line in exact if line not in standard]
        yield Formula(lines, source=_("For comparison only: the verdict rests on the standard's bounds."))


def exact_bounds(assessment: Assessment) -> Iterator[Part]:
    """The exact bounds alone, at the assessment's confidence."""
    estimate = assessment.estimate
    assert estimate is not None
    yield paragraph(_("At $q$ = {q} the exact bounds are:"), q=given(assessment.confidence))
    lines = _value_bounds(assessment, estimate.exact)
    if assessment.indicator.kind is Kind.AVAILABILITY:
        yield _downtime_ratio(assessment, estimate)
    elif estimate.rate is None:
        yield _no_failures(assessment, estimate)
    else:
        lines = [*_rate_bounds(assessment, estimate, estimate.exact), *lines]
    yield Formula(lines) if lines else None


def _rate_of(assessment: Assessment) -> object:
    """Equal for two indicators whose rates are worked out alike. A failure rate is printed to digits of its own."""
    kind, estimate = assessment.indicator.kind, assessment.estimate
    if estimate is None or kind in (Kind.FAILURE_RATE, Kind.AVAILABILITY):
        return object()
    events = kind.of_restorations, kind.of_limit_states, events_and_total(kind, assessment.observed)
    return events, assessment.indicator.total_unit, estimate.standard.rate, estimate.exact.rate


def value_at(indicator: Indicator, rate: Latex, *, worked: bool) -> Latex:
    """The indicator as a function of `rate`, in symbols or with its own numbers."""
    template = {
        Kind.SURVIVAL: r"\exp(-@rate \cdot @t)",
        Kind.RESTORATION_PROBABILITY: r"1 - \exp(-@rate \cdot @t)",
        Kind.FAILURE_RATE: "@rate",
        Kind.AVAILABILITY: r"\frac{1}{1 + @rate}",
    }.get(indicator.kind, r"\frac{-\ln(@gamma/100)}{@rate}" if indicator.gamma else r"\frac{1}{@rate}")
    t, gamma = (indicator.model.over, indicator.gamma) if worked else (Latex("t"), Latex(r"\gamma"))
    return latex(template, rate=rate, t=t, gamma=gamma)


def exact_comparison(assessments: Sequence[Assessment]) -> Iterator[Part]:
    rows: list[list[Inline | Verdict]] = []
    for one in assessments:
        if one.estimate and one.estimate.exact.rule is not one.estimate.standard.rule:
            shown = Shown.assessed(one)
            rows.append(
                [indicator_name(one.indicator), _("the standard's"), *shown.bounds(one.estimate.standard), one.verdict]
            )
            rows.append(
                [indicator_name(one.indicator), _("exact"), *shown.bounds(one.estimate.exact), one.exact_verdict]
            )
        if one.verdict is not one.exact_verdict:
            message = _("For “{name}” the standard's bounds give “{verdict}”, but the exact bounds give “{exact}”.")
            words = {"verdict": verdict_word(one.verdict), "exact": verdict_word(one.exact_verdict)}
            yield Caution("exact-verdict-differs", message.format(name=indicator_name(one.indicator), **words))
    yield Heading(_("Comparison with the exact bounds"), 2)
    if not rows:
        yield Paragraph(_("For this test, the bounds above are the exact ones."))
        return
    header = [_("Indicator"), _("Bounds"), _("Lower bound"), _("Upper bound"), _("Verdict")]
    sentence = _("Table {n} sets the two kinds of bounds side by side. For any other indicator they are the same.")
    yield introduced(sentence, Table(_("The standard's bounds and the exact ones"), header, rows, "llrrl"))
    yield Remark(
        Origin.DEPARTURE,
        _(
            "Exact bounds are shown beside those of the standard's table 4, which do not always hold the stated "
            "confidence. The verdict rests on the standard's."
        ),
    )


def _rate_text(assessment: Assessment, rate: float | None) -> str:
    if assessment.indicator.kind is Kind.FAILURE_RATE:
        return Shown.assessed(assessment)(rate)
    return quantity(rate, "/" + assessment.indicator.total_unit, WORKING_DIGITS)


def _symbols(kind: Kind) -> tuple[Latex, Latex]:
    return (Latex("r"), restoration_symbol()) if kind.of_restorations else (Latex("d"), Latex(r"T_\Sigma"))


def _legend(indicator: Indicator, *, of_restorations: bool) -> list[tuple[str, str]]:
    unit = indicator.total_unit
    if of_restorations:
        return [
            ("r", _("the number of restorations")),
            (restoration_symbol(), with_unit(_("the total restoration time"), unit)),
        ]
    failures = (
        _("the number of counted limit states")
        if indicator.kind.of_limit_states
        else _("the number of counted failures")
    )
    return [("d", failures), (r"T_\Sigma", with_unit(_("the sample's total run or time"), unit))]


def _rate(assessment: Assessment, estimate: Estimate) -> Iterator[Part]:
    indicator, rule = assessment.indicator, estimate.standard.rule
    kind = indicator.kind
    (n, t), (events, total) = _symbols(kind), events_and_total(kind, assessment.observed)
    yield Paragraph(
        _("The estimate of the restoration rate is")
        if kind.of_restorations
        else _("The estimate of the failure rate is")
    )
    line = r"\hat{\lambda} = \frac{@n}{@t} = \frac{@events}{@total} = @rate"
    worked = latex(line, n=n, t=t, events=events, total=total, rate=_rate_text(assessment, estimate.rate))
    yield Formula(
        [worked],
        _legend(indicator, of_restorations=kind.of_restorations),
        _("Clause 6.2.2 and table 2 of the standard."),
    )
    yield Paragraph(
        {
            Rule.BY_TIME: _("The test did not end at a set number of failures, so the bounds on the rate are"),
            Rule.BY_FAILURES: _("The test ended at a number of failures, so the bounds on the rate are"),
        }[rule]
    )
    legend = [("d", _("the number of counted failures"))] * (kind.of_restorations and rule is Rule.BY_FAILURES)
    yield Formula(
        _rate_bounds(assessment, estimate, estimate.standard),
        legend,
        _("Clause 6.2.3 and table 4 of the standard."),
    )
    if rule is Rule.BY_TIME and assessment.scrutiny and assessment.scrutiny.params.plan == "failures":
        remark = _("A test that has had only one failure, or fewer than were agreed, is taken as ended by time.")
        yield Remark(Origin.OWN_RULE, remark)


def _rate_bounds(assessment: Assessment, estimate: Estimate, bounds: Bounds) -> list[Latex]:
    kind, q = assessment.indicator.kind, assessment.confidence
    n, count = _symbols(kind)[0], events_and_total(kind, assessment.observed)[0]
    divisor = "2@n"
    if bounds.rule is Rule.BY_FAILURES:
        n, count, divisor = Latex("d"), assessment.observed.failures, "2(@n - 1)"
    extra = 0 if bounds.rule is Rule.EXACT else 2
    line = (
        rf"@symbol = \hat{{\lambda}} \frac{{\chi^2(@level; 2@n@plus)}}{{{divisor}}} = "
        r"@rate \cdot \frac{@quantile}{@below} = @result"
    )
    sides = (
        (lower(r"\lambda"), "1 - q", 1 - q, 0, bounds.rate.low),
        (upper(r"\lambda"), "q", q, extra, bounds.rate.high),
    )
    quantiles = [
        latex(r"\chi^2(@p; @k) = @value", p=given(p), k=2 * count + more, value=chi2_quantile(p, 2 * count + more))
        for _symbol, _level, p, more, _bound in sides
    ]
    return [Latex(r", \qquad ".join(quantiles))] + [
        latex(
            line,
            symbol=symbol,
            level=Latex(level),
            n=n,
            plus=Latex(" + 2" if more else ""),
            rate=estimate.rate,
            quantile=chi2_quantile(p, 2 * count + more),
            below=2 * (count - (bounds.rule is Rule.BY_FAILURES)),
            result=_rate_text(assessment, bound),
        )
        for symbol, level, p, more, bound in sides
    ]


def _no_failures(assessment: Assessment, estimate: Estimate) -> Iterator[Part]:
    yield Paragraph(_("No event counted for this indicator, so it has no point estimate, and only one bound:"))
    line = r"@symbol = \frac{-\ln(1 - q)}{T_\Sigma} = \frac{-\ln(1 - @q)}{@total} = @rate"
    rate = _rate_text(assessment, estimate.standard.rate.high)
    worked = latex(
        line, symbol=upper(r"\lambda"), q=given(assessment.confidence), total=assessment.observed.total, rate=rate
    )
    yield Formula(
        [worked], _legend(assessment.indicator, of_restorations=False)[1:], _("Clause 6.2.5 of the standard.")
    )


def _downtime_ratio(assessment: Assessment, estimate: Estimate) -> Iterator[Part]:
    observed, q, bounds = assessment.observed, assessment.confidence, estimate.standard
    d, r = observed.failures, observed.restorations
    upper_count = d + (bounds.rule is Rule.BY_TIME)
    yield Paragraph(_("The ratio of the mean restoration time to the mean time between failures, and its bounds, are"))
    ratio = r"\hat{\rho} = \frac{@symbol / r}{T_\Sigma / d} = \frac{@time / @r}{@total / @d} = @ratio"
    low = r"@low = \hat{\rho} F(1 - q; 2d, 2r) = @ratio \cdot @f_low = @ratio_low"
    high = r"@high = \hat{\rho} F(q; 2d, 2r) = @ratio \cdot @f_high = @ratio_high"
    if bounds.rule is Rule.BY_TIME:
        high = r"@high = \hat{\rho} F(q; 2d + 2, 2r) \frac{d + 1}{d}"
        high += r" = @ratio \cdot @f_high \cdot \frac{@next}{@d} = @ratio_high"
    values: dict[str, float | str | None] = {
        "symbol": restoration_symbol(), "time": observed.restoration_total, "r": r, "total": observed.total, "d": d,
        "next": d + 1, "ratio": estimate.rate, "low": lower(r"\rho"), "high": upper(r"\rho"),
        "f_low": f_quantile(1 - q, 2 * d, 2 * r), "f_high": f_quantile(q, 2 * upper_count, 2 * r),
        "ratio_low": bounds.rate.low, "ratio_high": bounds.rate.high,
    }  # fmt: skip
    legend = [
        *_legend(assessment.indicator, of_restorations=False),
        *_legend(assessment.indicator, of_restorations=True),
    ]
    legend.append(("F", _("the quantile of the F distribution, with the given degrees of freedom")))
    yield Formula(
        [latex(line, **values) for line in (ratio, low, high)],
        legend,
        _("Footnote to section 1 of the standard."),
        Origin.OWN_RULE,
    )


def _values(assessment: Assessment, estimate: Estimate) -> Formula:
    indicator = assessment.indicator
    lines = _value_bounds(assessment, estimate.standard)
    if estimate.rate is not None:
        point = Latex(r"\hat{\rho}" if indicator.kind is Kind.AVAILABILITY else r"\hat{\lambda}")
        lines.insert(0, _value_line(assessment, Latex(r"\hat{R}"), point, estimate.rate))
    legend = (
        [("t", with_unit(_("the run or time that the probability refers to"), indicator.total_unit))]
        if indicator.over
        else []
    )
    source = (
        _("Footnote to section 1 of the standard.")
        if indicator.kind is Kind.AVAILABILITY
        else _("Tables 1 and 3 of the standard.")
    )
    return Formula(lines, legend, source)


def _value_bounds(assessment: Assessment, bounds: Bounds) -> list[Latex]:
    kind = assessment.indicator.kind
    if kind is Kind.FAILURE_RATE:
        return []
    letter = r"\rho" if kind is Kind.AVAILABILITY else r"\lambda"
    rates = [(lower(letter), bounds.rate.low), (upper(letter), bounds.rate.high)]
    pairs = zip((lower("R"), upper("R")), rates if kind.rises_with_rate else reversed(rates), strict=True)
    return [_value_line(assessment, symbol, rate_symbol, rate) for symbol, (rate_symbol, rate) in pairs if rate]


def _value_line(assessment: Assessment, symbol: Latex, rate_symbol: Latex, rate: float) -> Latex:
    indicator = assessment.indicator
    value = indicator.model.value(rate)
    shown = Shown.assessed(assessment)
    # The rate carries as many digits as the result shows, so that a calculator gives that result.
    digits = max(WORKING_DIGITS, shown.digits + 1, 0 if indicator.kind.is_probability else len(str(int(value))) + 1)
    return latex(
        "@symbol = @general = @worked = @result",
        symbol=symbol,
        general=value_at(indicator, rate_symbol, worked=False),
        worked=value_at(indicator, latex("@rate", rate=quantity(rate, None, digits)), worked=True),
        result=shown(value),
    )

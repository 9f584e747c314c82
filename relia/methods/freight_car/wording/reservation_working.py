"""The calculation behind each of an indicator's reservations."""

from collections.abc import Iterator
from dataclasses import replace

from relia.document import Formula, Inline, Latex, Origin, Part, introduced, latex, paragraph, text
from relia.document.ageing import clustered_rate, fitted_law, under_law
from relia.document.ageing_figures import weibull_plot
from relia.document.numbers import WORKING_DIGITS, given, operand, quantity, with_unit
from relia.document.phrases import lower, upper
from relia.language import _
from relia.methods.freight_car.assessment import Assessment
from relia.methods.freight_car.kinds import Kind
from relia.methods.freight_car.scrutiny import Ageing, Scrutiny
from relia.methods.freight_car.terms import against_norm, indicator_name
from relia.methods.freight_car.wording.calculation import exact_bounds, value_at
from relia.stats.ageing import PowerLaw
from relia.stats.dispersion import Clustering, Lognormal
from relia.stats.exponential import chi2_quantile, f_quantile
from relia.stats.rise import is_rising
from relia.verdict import ReservationCode as Code


def working(code: Code, assessment: Assessment, scrutiny: Scrutiny) -> Part:
    if code is Code.NORM_NOT_SHOWN:
        # At the report's own confidence the exact bound is already among the estimates.
        stricter = scrutiny.confidence != assessment.confidence
        return exact_bounds(replace(assessment, confidence=scrutiny.confidence)) if stricter else None
    if code is Code.UNITS_DIFFER and scrutiny.clustering:
        return _clustered(scrutiny, scrutiny.clustering)
    if code is Code.RESTORATION_SPREAD and scrutiny.lognormal:
        return _lognormal(scrutiny, scrutiny.lognormal)
    return _aged(scrutiny, scrutiny.ageing) if scrutiny.ageing else None


def _bound_symbol(scrutiny: Scrutiny) -> Latex:
    return lower("R") if scrutiny.indicator.kind.positive else upper("R")


def _aged(scrutiny: Scrutiny, ageing: Ageing) -> Iterator[Part]:
    indicator, fit, unit = scrutiny.indicator, ageing.fit, scrutiny.indicator.total_unit
    lines = [_under_law(scrutiny, ageing.worst, ageing.bound, bound=True)]
    if fit.best and ageing.estimate is not None:
        lines.insert(0, _under_law(scrutiny, fit.best, ageing.estimate, bound=False))
    yield fitted_law(fit, ageing.worst, lines, unit)
    if scrutiny.stretch:
        yield paragraph(
            _("The indicator is taken over the worst stretch observed: the last if $b$ > 1, else the first.")
        )
    trend = scrutiny.trend
    if not indicator.kind.of_limit_states and trend and (is_rising(trend) or trend.falls):
        yield paragraph(_("The plot of cumulative failures, among the statistical data, shows this law."))
        return
    caption = _("{name}: the Weibull probability plot").format(name=indicator_name(indicator))
    plot = weibull_plot(fit, ageing.worst, caption, unit, norm=scrutiny.stretch or indicator.number(indicator.norm))
    yield introduced(_("In figure {n}, a Weibull law is a straight line, and steeper with more wear."), plot)


def _under_law(scrutiny: Scrutiny, law: PowerLaw, value: float, *, bound: bool) -> Latex:
    indicator = scrutiny.indicator
    more = {"gamma": (r"\gamma", indicator.gamma)} if indicator.gamma else {}
    hazard = r"\frac{-\ln(@gamma/100)}{@theta}"
    start = float(law.worst_stretch_start(value if indicator.gamma else scrutiny.stretch or 0))
    if indicator.gamma and (indicator.kind.of_limit_states or not start):
        template = rf"@T \left({hazard}\right)^{{1/@b}}"
    elif indicator.gamma and law.shape >= 1:
        template = rf"@T - @T \left(1 - {hazard}\right)^{{1/@b}}"
    elif indicator.gamma:
        template, more["s"] = rf"@T \left({hazard} + (@s/@T)^{{@b}}\right)^{{1/@b}} - @s", ("t_0", start)
    elif indicator.kind.of_limit_states:
        template = r"@T \cdot (@theta)^{-1/@b} \cdot \Gamma(1 + 1/@b)"
    elif indicator.kind is Kind.SURVIVAL:
        more = {"t": ("t", indicator.model.over), "s": ("t_0", start)}
        stretch = r"\left((@s + @t)/@T\right)^{@b} - (@s/@T)^{@b}" if start else r"(@t/@T)^{@b}"
        template = rf"\exp\left(-@theta \cdot \left[{stretch}\right]\right)"
    elif indicator.kind is Kind.AVAILABILITY:
        template, more = r"\frac{1}{1 + @theta \cdot @b \cdot @m / @T}", {"m": (r"\bar{t}", scrutiny.mean_restoration)}
    else:
        template = (
            r"\frac{@theta \cdot @b}{@T}" if indicator.kind is Kind.FAILURE_RATE else r"\frac{@T}{@theta \cdot @b}"
        )
    symbol = _bound_symbol(scrutiny) if bound else r"\hat{R}"
    return under_law(symbol, template, law, against_norm(value, indicator), bound=bound, **more)


def _value_line(scrutiny: Scrutiny, rate_symbol: Latex, bound: float | None) -> Latex:
    indicator = scrutiny.indicator
    assert bound is not None
    result = against_norm(bound, indicator)
    return latex(
        "@symbol = @general = @worked = @result",
        symbol=_bound_symbol(scrutiny),
        general=value_at(indicator, rate_symbol, worked=False),
        worked=value_at(indicator, latex("@rate", rate=operand(indicator.model.rate(bound), result)), worked=True),
        result=result,
    )


def _clustered(scrutiny: Scrutiny, found: Clustering) -> Part:
    indicator, q, bound = scrutiny.indicator, scrutiny.confidence, scrutiny.clustered_bound
    assert bound is not None
    if indicator.kind is not Kind.AVAILABILITY:
        lines = [] if indicator.kind is Kind.FAILURE_RATE else [_value_line(scrutiny, upper(r"\lambda"), bound)]
        return clustered_rate(found, q, indicator.total_unit, lines)
    ratio = latex(
        r"@symbol = \frac{d + \varphi}{T_\Sigma} \bar{t} F(q; 2d/\varphi + 2, 2r)"
        r" = \frac{@d + @phi}{@total} \cdot @mean \cdot @f = @ratio",
        symbol=upper(r"\rho"),
        d=found.events,
        phi=found.inflation,
        total=found.exposure,
        mean=scrutiny.mean_restoration,
        f=f_quantile(q, 2 * found.events / found.inflation + 2, 2 * scrutiny.observed.restorations),
        ratio=indicator.model.rate(bound),
    )
    return clustered_rate(found, q, indicator.total_unit, [ratio, _value_line(scrutiny, upper(r"\rho"), bound)])


def _lognormal(scrutiny: Scrutiny, law: Lognormal) -> Iterator[Part]:
    indicator, q = scrutiny.indicator, scrutiny.confidence
    values: dict[str, float | str | None] = {
        "mean": law.log_mean, "variance": law.log_variance, "r": law.size, "q": given(q), "k": law.size - 1,
        "t": law.student_quantile(q), "R": _bound_symbol(scrutiny),
        "bound": against_norm(scrutiny.lognormal_bound, indicator),
    }  # fmt: skip
    legend: list[tuple[str, Inline]] = [
        (
            r"\bar{y}, s^2",
            with_unit(_("the mean and the variance of the logarithms of the times"), indicator.total_unit),
        ),
        ("t_q", text(_("the $q$-quantile of Student's distribution with $r$ − 1 degrees of freedom"))),
    ]
    lines = [latex(r"\bar{y} = @mean, \qquad s^2 = @variance, \qquad r = @r, \qquad t_q = @t", **values)]
    if indicator.kind is Kind.RESTORATION_PROBABILITY:
        score = r"z = \frac{\ln t - \bar{y}}{s} = \frac{\ln(@over) - (@mean)}{\sqrt{@variance}} = @z"
        share = r"@R = \Phi\left(z - t_q \sqrt{\frac{1}{r} + \frac{z^2}{2(r - 1)}}\right)"
        share += r" = \Phi\left(@z - @t \sqrt{\frac{1}{@r} + \frac{(@z)^2}{2 \cdot @k}}\right) = @bound"
        over = indicator.model.over
        lines += [latex(line, over=over, z=law.score(over), **values) for line in (score, share)]
        legend.append((r"\Phi", _("the standard normal distribution function")))
    else:
        lines += _lognormal_mean(scrutiny, law, values)
    yield Formula(lines, legend, _("The one-sided bound by a lognormal law of restoration times."), Origin.OWN_RULE)


def _lognormal_mean(scrutiny: Scrutiny, law: Lognormal, values: dict[str, float | str | None]) -> list[Latex]:
    indicator, observed, q = scrutiny.indicator, scrutiny.observed, scrutiny.confidence
    of_availability = indicator.kind is Kind.AVAILABILITY
    other_variance = 1 / observed.failures if of_availability else 0.0
    a, c = law.margins(q, other_variance=other_variance)
    values = values | {"a": a, "c": c, "chi": chi2_quantile(1 - q, law.size - 1), "d": observed.failures}
    general, worked = (" + 1/d", " + 1/@d") if of_availability else ("", "")
    mean = r" = \exp\left(\bar{y} + \frac{s^2}{2} + \sqrt{a^2 + c^2}\right)"
    mean += r" = \exp\left(@mean + \frac{@variance}{2} + \sqrt{(@a)^2 + (@c)^2}\right) = "
    lines = [
        rf"a = t_q \sqrt{{s^2/r{general}}} = @t \sqrt{{@variance/@r{worked}}} = @a",
        r"c = \frac{s^2}{2} \left(\frac{r - 1}{\chi^2(1 - q; r - 1)} - 1\right)"
        r" = \frac{@variance}{2} \left(\frac{@k}{@chi} - 1\right) = @c",
    ]
    if not of_availability:
        return [latex(line, **values) for line in (*lines, f"@R{mean}@bound")]
    time = law.upper_mean(q, other_variance=other_variance)
    values |= {"m": upper(r"\bar{t}"), "time": time, "total": observed.total}
    values["shown"] = quantity(time, indicator.total_unit, WORKING_DIGITS)
    share = r"@R = \frac{1}{1 + @m d / T_\Sigma} = \frac{1}{1 + @time \cdot @d / @total} = @bound"
    return [latex(line, **values) for line in (*lines, f"@m{mean}@shown", share)]

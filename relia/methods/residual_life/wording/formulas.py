"""The formulas of appendix B, given once for all the groups."""

from collections.abc import Iterator, Sequence

from relia.document import Formula, Heading, Origin, Paragraph, Part, Remark, latex, paragraph
from relia.document.numbers import given, percent
from relia.document.phrases import lower, marked
from relia.language import _
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.cross_check import BOUND_QUANTILE, RESAMPLES
from relia.methods.residual_life.homogeneity import AGEING_LEAST_MEAN, simulated_samples
from relia.methods.residual_life.life import NEGLIGIBLE_SURVIVAL
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.terms import mean_symbol
from relia.stats.renewal import MASS_TOLERANCE


def notation(params: Params, assessments: Sequence[Assessment]) -> Iterator[Part]:
    """Only those that some group uses."""
    estimates = [each.estimate for each in assessments if each.estimate]
    if not estimates:
        return
    yield Paragraph(_("Numbers such as B.39 refer to the standard's appendix B, not to this report's."))
    yield _tests(params, unfinished=not all(each.group.is_whole_year[-1] for each in assessments))
    yield _flow_parameter(params)
    yield _renewal()
    if any(estimate.trends for estimate in estimates):
        yield _trend()
    yield _cross_check()


def _tests(params: Params, *, unfinished: bool) -> Iterator[Part]:
    yield Heading(_("How the flow is tested"), 2)
    sentence = _(
        "The tests take the numbers of failures $v_j$ in the $Y$ whole calendar years observed. They ask whether "
        "these follow a Poisson distribution, whether their mean is constant, and whether their order is random:"
    )
    yield paragraph(sentence)
    yield Formula(
        [
            r"\chi^2_1 = \sum_{k=1}^{s} \frac{(n_k - Y p_k)^2}{Y p_k}, \quad "
            r"\chi^2_2 = \sum_{j=1}^{Y} \frac{(v_j - \bar{v})^2}{\bar{v}}, \quad z = \frac{K}{\sqrt{D}}",
            r"K = \sum_{i<j} \operatorname{sign}(v_j - v_i), \quad "
            r"D = \frac{Y(Y-1)(2Y+5) - \sum_k n_k(n_k-1)(2n_k+5)}{18}",
        ],
        [
            (r"\bar{v}", _("the mean number of failures in a year")),
            ("s", _("the number of classes: one for each count that occurs, and one for all the rest")),
            ("n_k, p_k", _("the number of years in a class, and its Poisson probability")),
        ],
        _("Formulas B.20 to B.30 of the standard."),
    )
    sentence = _(
        "The flow is not homogeneous if any of the three gives $p$ < {level}. It is ageing if the right tail of $z$ "
        "gives $p$ < {level} and there are at least {least} failures a year. The first test is decided by a $p$ "
        "simulated from {samples} Poisson samples‡."
    )
    level, samples = given(params.significance), simulated_samples(params.significance)
    yield paragraph(sentence, level=level, least=given(AGEING_LEAST_MEAN), samples=samples)
    rule = _(
        "A seeded simulation, with the mean refitted in each sample, decides the Poisson test. Its classes are so "
        "sparse that the chi-squared distribution rejects about a third of true Poisson flows at 10 failures a year."
    )
    yield Remark(Origin.OWN_RULE, rule)
    if unfinished:
        rule = _(
            "An unfinished last year of nine months or more joins the tests, with its count scaled to a whole year. A "
            "shorter one is tested against the mean rate, and a significant excess in it is taken as ageing."
        )
        yield marked(rule, Origin.OWN_RULE)


def _flow_parameter(params: Params) -> Iterator[Part]:
    yield Heading(_("How the flow parameter is estimated"), 2)
    yield Paragraph(_("Each dated failure, and each year's count, adds a kernel to the flow of one element:"))
    yield Formula(
        [
            r"\omega(t) = \sum_i \frac{1}{m h_i} \varphi\left(\frac{t - \tau_i}{h_i}\right) + \sum_j "
            r"\frac{v_j}{m(r_j - l_j)} \left[\Phi\left(\frac{t - l_j}{h_j}\right) - "
            r"\Phi\left(\frac{t - r_j}{h_j}\right)\right] + \varepsilon(t)",
            r"\varepsilon(t) = \frac{1}{2a} \left[\operatorname{erfc}\frac{T - t}{w} + "
            r"\exp\left(\frac{2at}{\sigma^2}\right) \operatorname{erfc}\frac{T + t}{w}\right]",
            r"h_i = \sigma \sqrt{i/m}, \quad a = mT/n, \quad w = \sigma \sqrt{2n/m}",
        ],
        [
            (r"\tau_i", _("the time of the failure of rank i")),
            ("l_j, r_j", _("the start and end of a year; its rank is half its count plus all the failures before")),
            (r"\varphi, \Phi", _("the standard normal density and distribution")),
            (r"\varepsilon", _("the correction for the failures yet to come")),
            (r"\sigma", _("the kernel parameter, in years")),
        ],
        _("Formulas B.15 to B.19 of the standard."),
        Origin.RECONSTRUCTED,
    )
    departure = _(
        "The correction ε takes the whole time observed where formula B.16 has the time of the last failure, which "
        "would invent failures in the quiet years after it."
    )
    yield Remark(Origin.DEPARTURE, departure)
    rule = _("The standard gives σ no unit, and lets ε have a σ of its own. Here there is one σ, in years.")
    yield Remark(Origin.OWN_RULE, rule)
    if params.sigma is None:
        rule = _(
            "Starting from 1 year, σ is set to the standard deviation of the life that it gives, with an exponential "
            "tail of rate f(T)/P(T), until it changes by 1% or less, for at most 20 rounds. It is held to 3 years, "
            "and takes that value if the tail's rate is not positive (B.12, B.13)."
        )
        yield marked(rule, Origin.RECONSTRUCTED)


def _renewal() -> Iterator[Part]:
    mean = mean_symbol()
    yield Heading(_("How the lives follow from a homogeneous flow"), 2)
    sentence = _("The renewal equation gives the density $f$ of a life, and the chance $P$ of surviving to an age:")
    yield paragraph(sentence)
    line = r"f(t) = \omega(t) - \int_0^t f(t - x) \omega(x) dx, \quad P(t) = 1 - \int_0^t f(x) dx"
    yield Formula([line], source=_("Formulas B.8, B.36 and B.37 of the standard."))
    yield paragraph(_("The mean life, and the residual life of an element of age $t$, are:"))
    line = (
        r"@mean = \frac{T}{\int_0^T \omega(x) dx}, \quad "
        r"T(t) = \frac{@mean - \int_0^t P(x) dx}{P(t)}"
    )
    yield Formula([latex(line, mean=mean)], source=_("Formulas B.38 and B.39 of the standard."))
    sentence = _(
        "The mean forward time $V$, from the moment $t$ to an element's next failure, and the mean backward time "
        "$R$, since its last failure or commissioning, are:"
    )
    yield paragraph(sentence)
    line = (
        r"V(t) = @mean \left(1 + \int_0^t \omega(x) dx\right) - t, \quad "
        r"R(t) = t P(t) + \int_0^t R(x) f(t - x) dx"
    )
    source = _("The solution of equation B.46 of the standard, and equation B.47.")
    yield Formula([latex(line, mean=mean)], source=source)
    sentence = _(
        "Their distributions (B.42 to B.45) give the gamma-percent forward time and the chance of running through "
        "the extension (6.1.5.3). $T(t)$ is shown only where $P(t)$ is at least {least}."
    )
    yield paragraph(sentence, least=given(NEGLIGIBLE_SURVIVAL))
    rule = _(
        "P(t) is kept between 0 and 1 and never rises. Beyond T it has an exponential tail that makes up the mean "
        "life. If the forward time's distribution then has a mean above V(T), it is shrunk to that mean."
    )
    yield Remark(Origin.OWN_RULE, rule)
    rule = _(
        "A solution of the renewal equation is not used if its probabilities miss 1 by more than {tolerance}, if "
        "the area under P(t) exceeds the mean life, or if it does not converge. Exponential lives of the same mean "
        "take its place."
    )
    yield Remark(Origin.OWN_RULE, rule.format(tolerance=percent(MASS_TOLERANCE)))
    departure = _("Equation B.46 is unstable on estimated curves, so its exact solution, Wald's identity, is used.")
    yield Remark(Origin.DEPARTURE, departure)


def _trend() -> Iterator[Part]:
    yield Heading(_("How a flow that is not homogeneous is straightened"), 2)
    sentence = _(
        "Two forms of the normalising function, a bounded one and a power law, are fitted by least squares to the "
        "cumulative failures per element at each year's end:"
    )
    yield Paragraph(sentence)
    yield Formula(
        [
            r"\Psi^{-1}(t) = c \left[1 - \exp\left(-(t/\theta)^\beta\right)\right], \quad "
            r"\Psi^{-1}(t) = (t/\theta)^\beta"
        ],
        source=_("Formula B.62 of the standard, and a power law beside it."),
        origin=Origin.RECONSTRUCTED,
    )
    sentence = _(
        r"The dates and the years' edges are mapped by $\Psi^{-1}$, and $\sigma$ is scaled by $\Psi^{-1}(T)/T$. The "
        "straightened flow is estimated as a homogeneous one, and its times are mapped back (B.58 to B.61). "
        "$P(t)$ and $T(t)$ are then those of an element installed at commissioning, and take its own mean life."
    )
    yield paragraph(sentence)
    rule = _(
        "Beyond the data the bounded form goes on at its last slope; a form whose last slope is zero is dropped. "
        "The form with the shorter forward time governs."
    )
    yield marked(rule, Origin.OWN_RULE)
    rule = _(
        "To test the straightened flow, its failures are regrouped into as many equal intervals as there are whole "
        "years, each year's count being spread evenly."
    )
    yield Remark(Origin.OWN_RULE, rule)


def _cross_check() -> Iterator[Part]:
    yield Heading(_("How the estimate is cross-checked"), 2)
    sentence = _(
        "Formula B.39 holds for a constant rate. For elements that wear out and mostly outlive the observation, it "
        "can give twice the true mean life. So Weibull lives are also fitted, by maximum likelihood, with each "
        "year's count taken as Poisson:"
    )
    yield Paragraph(sentence)
    yield Formula(
        [
            r"\operatorname{E} v_j = m [H(r_j) - H(l_j)], \quad \mu = \eta \Gamma(1 + 1/k), \quad "
            r"V(T) = \mu [1 + H(T)] - T"
        ],
        [
            (r"k, \eta, \mu", _("the Weibull distribution's shape, from 1 to 10, its scale and its mean")),
            ("H", _("its renewal function")),
        ],
        origin=Origin.OWN_RULE,
    )
    sentence = _("The lower bound {bound} is the {share} quantile of this $V(T)$ over {count} seeded resamples.")
    yield paragraph(sentence, bound=lower("V"), share=percent(BOUND_QUANTILE), count=RESAMPLES)

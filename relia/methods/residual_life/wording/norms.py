"""The requirement and the other inputs."""

from collections.abc import Iterator

from relia.document import Formula, Paragraph, Part, facts, introduced, latex
from relia.document.numbers import day, given, stated
from relia.document.phrases import assumed
from relia.language import _, pgettext
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.terms import required_text


def norms(params: Params) -> Iterator[Part]:
    sigma, until = params.sigma, params.unit_service_until
    inputs = {
        "observed_until": (_("Last day observed"), day(params.observed_until)),
        "extension": (_("Extension sought"), stated(params.extension)),
        "margin": (_("Margin"), given(params.margin)),
        "significance": (_("Level of significance"), given(params.significance)),
        "sigma": (
            _("Kernel parameter σ"),
            stated(sigma) if sigma else _("found by iteration"),
        ),
        "gamma": (_("Percentage γ of the gamma-percent life"), given(params.gamma)),
        "unit_service_until": (_("End of the unit's service"), day(until) if until else _("the end of the extension")),
    }
    yield introduced(
        _("Table {n} gives the inputs of the calculation."),
        facts(_("Inputs of the calculation"), list(inputs.values())),
    )
    for key, (name, value) in inputs.items():
        yield assumed(params, key, f"{name}: {value}.")
    yield Paragraph(_("The residual life must cover the extension with the margin, so the requirement is:"))
    worked = latex(
        r"V(T) \geq V_{@required} = @years \cdot @margin = @result",
        required=pgettext("subscript of a requirement", "req"),
        years=params.extension_years,
        margin=given(params.margin),
        result=required_text(params.required_years),
    )
    yield Formula([worked], source=_("Clause 6.1.2 of the standard."))

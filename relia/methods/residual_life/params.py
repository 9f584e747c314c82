"""The parameters of the yearly residual-life report."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from relia.inputs.common import CommonParams
from relia.inputs.fields import (
    Conflict,
    Count,
    Date,
    Duration,
    NotNegative,
    Number,
    PositiveCount,
    Probability,
    Section,
    TableSource,
    Text,
    YesNo,
)
from relia.language import _
from relia.methods.residual_life.group import decimal_year

LONGEST_SPAN_YEARS = 1000
LEAST_SIGMA_YEARS = 0.001
LEAST_SIGNIFICANCE = 0.0001

Paragraphs = Annotated[
    tuple[Text, ...],
    BeforeValidator(
        lambda value: [value] if isinstance(value, str) else value, json_schema_input_type=str | list[Text]
    ),
]


class DataFiles(Section):
    groups: TableSource
    """Groups — one row for each group of like elements."""
    failures: TableSource
    """Failures — by date, or their counts by year."""
    checks: TableSource | None = None
    """Checks — readings of the monitored parameters (table 1)."""
    obsolescence: TableSource | None = None
    """Obsolescence — the items that are subject to it (appendix A)."""
    sizes: TableSource | None = None
    """Sizes of groups — the number of elements by date, for the groups in which it has changed (B.31, B.34)."""


class LifeManagement(Section):
    """The items of the yearly report (5.2.18) that only the operator can write: each a paragraph or a list."""

    grounds: Paragraphs = ()
    """Grounds — how the life characteristics were set and justified."""
    measures_taken: Paragraphs = ()
    """Measures taken — what was done to track or restrain degradation."""
    measures_effect: Paragraphs = ()
    """Their effect — how effective those measures were."""
    unforeseen_factors: Paragraphs = ()
    """Unforeseen factors — those that the design did not foresee and that may speed up degradation."""
    measures_proposed: Paragraphs = ()
    """Measures proposed — what the plant's designer proposes against those factors."""
    lives_shortened: Paragraphs = ()
    """Lives shortened — the service lives that were shortened."""
    lives_extended: Paragraphs = ()
    """Lives extended — the service lives that were extended."""


class Weights(Section):
    """The relative weight of each factor of a priority (A.5.7)."""

    significance: NotNegative = 1
    """Significance — the weight of an item's importance."""
    demand: NotNegative = 1
    """Demand — the weight of the demand for an item."""
    stock: NotNegative = 1
    """Stock — the weight of an item's stock."""

    def conflicts(self) -> Iterator[Conflict]:
        if not self.significance + self.demand + self.stock:
            yield "significance", _("all three weights are zero. Give at least one factor a weight.")


class Attributes(Section):
    """How the programme meets each attribute of table A.1."""

    scope: Paragraphs = ()
    """Scope — what the programme covers."""
    prevention: Paragraphs = ()
    """Preventive measures — what holds obsolescence back."""
    detection: Paragraphs = ()
    """Detection — how the effects of ageing are found."""
    monitoring: Paragraphs = ()
    """Monitoring — how trends are followed."""
    mitigation: Paragraphs = ()
    """Mitigation — how the effects of ageing are lessened."""
    acceptance_criteria: Paragraphs = ()
    """Acceptance criteria — what the need for action is judged by."""
    corrective_measures: Paragraphs = ()
    """Corrective measures — what is done when a criterion is not met."""
    experience: Paragraphs = ()
    """Experience — how experience and research are exchanged."""
    quality: Paragraphs = ()
    """Quality management — how the programme's quality is assured."""


class Programme(Section):
    """The text of the yearly programme of obsolescence management (A.6). Its measures come from the list of items."""

    grounds: Paragraphs = ()
    """Grounds — why the programme is drawn up."""
    aim: Paragraphs = ()
    """Aim — what the programme is to achieve."""
    measures_taken: Paragraphs = ()
    """Measures taken — what was done in the past year."""
    effectiveness: Paragraphs = ()
    """Effectiveness — whether the past year's programme met the three criteria of A.8."""
    attributes: Attributes = Attributes()
    """Attributes — how the programme meets each attribute of table A.1."""


class Obsolescence(Section):
    weights: Weights = Weights()
    """Weights — the relative weight of each factor of a priority (A.5.7)."""
    safety_components: PositiveCount | None = None
    """Safety components — how many components of the unit are important to safety, for the share of obsolete ones
    (A.8)."""
    reviewed: Count | None = None
    """Reviewed — how many systems or components were reviewed in the year (A.8)."""
    programme: Programme | None = None
    """Programme — the text of the yearly programme (A.6). Its measures come from the list of items."""


class Params(CommonParams):
    method: Literal["residual-life"]
    """Method — the name of the method that the report follows."""
    observed_until: Date
    """Observed until — the last day observed."""
    extension: Duration
    """Extension — the service sought from then on."""
    margin: Annotated[Number, Field(ge=1, le=1000)] = 1
    """Margin — the residual life must reach the extension times this (6.1.2)."""
    significance: Probability = 0.05
    """Significance level — of the tests of the flow of failures."""
    sigma: Duration | None = None
    """Kernel parameter σ — the standard advises up to 3 years. By default it is found by iteration (B.12)."""
    gamma: Annotated[Number, Field(ge=1, le=99.99)] = 90
    """γ, per cent — the percentage of the gamma-percent life."""
    unit_service_until: Date | None = None
    """End of the unit's service — for the list of 5.2.19. By default, the end of the extension."""
    print_every_group: YesNo = False
    """Print every group — past 50 groups, those that comply without remark otherwise have their working attached."""
    data: DataFiles
    """Records — the groups, their failures, and the optional tables."""
    life_management: LifeManagement = LifeManagement()
    """Life management — the items of the yearly report (5.2.18) that only the operator can write, each in paragraphs.
    """
    obsolescence: Obsolescence = Obsolescence()
    """Obsolescence — the settings for the list of appendix A."""

    @property
    def extension_years(self) -> float:
        return self.extension.to("year")

    @property
    def required_years(self) -> float:
        return self.extension_years * self.margin

    @property
    def unit_years_left(self) -> float:
        if self.unit_service_until is None:
            return self.extension_years
        return float(decimal_year(self.unit_service_until, 1) - decimal_year(self.observed_until, 1))

    def conflicts(self) -> Iterator[Conflict]:
        if self.extension_years > LONGEST_SPAN_YEARS:
            message = _("the extension may be at most {limit} years. Check its unit.")
            yield "extension", message.format(limit=LONGEST_SPAN_YEARS)
        if self.sigma and not LEAST_SIGMA_YEARS <= self.sigma.to("year") <= LONGEST_SPAN_YEARS:
            yield "sigma", _("this is far from the 0 to 3 years that the standard advises. Check its unit.")
        if not LEAST_SIGNIFICANCE <= self.significance < 0.5:
            yield "significance", _("a level of significance lies between 0.0001 and 0.5. The usual one is 0.05.")
        if self.unit_service_until and self.unit_service_until <= self.observed_until:
            yield "unit_service_until", _("this is not after observed_until. Correct one of the dates.")
        if "obsolescence" in self.model_fields_set and not self.data.obsolescence:
            yield "obsolescence", _("these settings need the list of items. Name its file in data.obsolescence.")

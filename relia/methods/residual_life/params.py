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
    """One row for each group of like elements."""
    failures: TableSource
    """Failures by date, or their counts by year."""
    checks: TableSource | None = None
    """Readings of the monitored parameters (table 1)."""
    obsolescence: TableSource | None = None
    """The items that are subject to obsolescence (appendix A)."""
    sizes: TableSource | None = None
    """The number of elements by date, for the groups in which it has changed (B.31, B.34)."""


class LifeManagement(Section):
    """The items of the yearly report (5.2.18) that only the operator can write: each a paragraph or a list."""

    grounds: Paragraphs = ()
    """How the life characteristics were set and justified."""
    measures_taken: Paragraphs = ()
    """What was done to track or restrain degradation."""
    measures_effect: Paragraphs = ()
    """How effective those measures were."""
    unforeseen_factors: Paragraphs = ()
    """Factors that the design did not foresee and that may speed up degradation."""
    measures_proposed: Paragraphs = ()
    """What the plant's designer proposes against those factors."""
    lives_shortened: Paragraphs = ()
    """Service lives that were shortened."""
    lives_extended: Paragraphs = ()
    """Service lives that were extended."""


class Weights(Section):
    """The relative weight of each factor of a priority (A.5.7)."""

    significance: NotNegative = 1
    demand: NotNegative = 1
    stock: NotNegative = 1

    def conflicts(self) -> Iterator[Conflict]:
        if not self.significance + self.demand + self.stock:
            yield "significance", _("all three weights are zero. Give at least one factor a weight.")


class Attributes(Section):
    """How the programme meets each attribute of table A.1."""

    scope: Paragraphs = ()
    prevention: Paragraphs = ()
    detection: Paragraphs = ()
    monitoring: Paragraphs = ()
    mitigation: Paragraphs = ()
    acceptance_criteria: Paragraphs = ()
    corrective_measures: Paragraphs = ()
    experience: Paragraphs = ()
    quality: Paragraphs = ()


class Programme(Section):
    """The text of the yearly programme of obsolescence management (A.6). Its measures come from the list of items."""

    grounds: Paragraphs = ()
    aim: Paragraphs = ()
    measures_taken: Paragraphs = ()
    """What was done in the past year."""
    effectiveness: Paragraphs = ()
    """Whether the past year's programme met the three criteria of A.8."""
    attributes: Attributes = Attributes()


class Obsolescence(Section):
    weights: Weights = Weights()
    safety_components: PositiveCount | None = None
    """How many components of the unit are important to safety, for the share of obsolete ones (A.8)."""
    reviewed: Count | None = None
    """How many systems or components were reviewed in the year (A.8)."""
    programme: Programme | None = None


class Params(CommonParams):
    method: Literal["residual-life"]
    observed_until: Date
    """The last day observed."""
    extension: Duration
    """The service sought from then on."""
    margin: Annotated[Number, Field(ge=1, le=1000)] = 1
    """The residual life must reach the extension times this (6.1.2)."""
    significance: Probability = 0.05
    """The level of the tests of the flow."""
    sigma: Duration | None = None
    """The kernel parameter; the standard advises up to 3 years. By default it is found by iteration (B.12)."""
    gamma: Annotated[Number, Field(ge=1, le=99.99)] = 90
    """The percentage of the gamma-percent life."""
    unit_service_until: Date | None = None
    """The end of the unit's service, for the list of 5.2.19. By default, the end of the extension."""
    data: DataFiles
    life_management: LifeManagement = LifeManagement()
    obsolescence: Obsolescence = Obsolescence()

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

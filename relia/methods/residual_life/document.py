"""What the report is called, and its sources and abbreviations."""

from relia.inputs.method import Document
from relia.language import N_

DOCUMENT = Document(
    topic=N_("Residual life at a nuclear plant"),
    decides=N_("Will the control and instrumentation outlast a life extension?"),
    name=N_("Life-management report"),
    of_a_test=False,
    sources=(
        N_(
            "GOST R 58341.13-2022. Elements of the control and management system for nuclear power plants. "
            "Accounting of actually worked out and assessment of residual resource."
        ),
    ),
    abbreviations=(N_("I&C — instrumentation and control"),),
)

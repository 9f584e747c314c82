"""What the report is called, and its sources and abbreviations."""

from relia.inputs.method import Document
from relia.language import N_

DOCUMENT = Document(
    topic=N_("Helicopter flight safety"),
    decides=N_("Do the flights keep to the acceptable risk?"),
    name=N_("Flight safety report"),
    plan_name=N_("Calculation of acceptable risk"),
    of_a_test=False,
    sources=(
        N_(
            "GOST R 56495-2015. Air transport. Safety management system of helicopter activity. Acceptable risk. "
            "Principles and methods of determination. Basic provisions."
        ),
    ),
    abbreviations=(N_("FDM — flight data monitoring"),),
)

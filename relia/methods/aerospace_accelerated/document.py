"""What the report is called, and its sources and abbreviations."""

from relia.inputs.method import Document
from relia.language import N_

DOCUMENT = Document(
    topic=N_("On-board equipment: accelerated test"),
    decides=N_("Does the equipment pass a sequential test under raised loads?"),
    sources=(
        N_(
            "Battulga E., Sidnyaev N. I. Method for planning of normal check and determination tests of aircraft "
            "equipment for failure-free operation. doi 10.25210/jfop-2403-BYYWLX."
        ),
    ),
)

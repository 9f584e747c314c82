"""What the report is called, and its sources and abbreviations."""

from relia.inputs.method import Document
from relia.language import N_

DOCUMENT = Document(
    topic=N_("Relay protection"),
    decides=N_("Do shipments and claims confirm the mean time between failures?"),
    sources=(
        N_(
            "Надёжность, доказанная временем [Reliability proved by time]. An article on the reliability of "
            "digital relay protection, in Russian."
        ),
        N_(
            "GOST 27.410-87. Industrial product dependability. Inspection methods of reliability indices and "
            "plans of check tests on reliability."
        ),
    ),
    abbreviations=(
        N_(
            "[NMS] — a plan in which N units are restored after each failure, and the decision rests on their "
            "total operating time and their failures"
        ),
    ),
)

"""What the report is called, and its sources and abbreviations."""

from relia.inputs.method import Document
from relia.language import N_

DOCUMENT = Document(
    topic=N_("Freight cars"),
    decides=N_("Do the cars meet their reliability norms in an operating test?"),
    sources=(
        N_(
            "Freight cars. Method of operating reliability tests. Draft interstate standard, first edition. "
            "Interstate technical committee MTK 524 “Railway transport”."
        ),
    ),
    abbreviations=(
        N_("[NMt] — a plan in which N cars are restored after each failure, and the test ends at the time t"),
        N_("[NMTΣ] — a plan in which N cars are restored after each failure, and the test ends at the total run TΣ"),
        N_("[NMd] — a plan in which N cars are restored after each failure, and the test ends at d failures"),
        N_(
            "[NM(t,d)] — a plan in which N cars are restored after each failure, and the test ends at the time t "
            "or at d failures"
        ),
    ),
)

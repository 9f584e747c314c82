"""Where a formula, a rule or a value comes from, and the marks that say so."""

from enum import StrEnum


class Origin(StrEnum):
    """Why something in the report is not simply what the source or the user says."""

    DEFAULT = "default"  # a parameter that was left out
    RECONSTRUCTED = "reconstructed"  # †
    OWN_RULE = "own-rule"  # ‡
    DEPARTURE = "departure"  # the source says otherwise


MARKS = {Origin.RECONSTRUCTED: "†", Origin.OWN_RULE: "‡"}

"""The order of names that users number."""

import re


def name_order(name: str) -> tuple[str, str]:
    """Sorts "Rack 2" before "Rack 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold()), name

"""Failure logs in, reliability test reports that an auditor can check out."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from relia.errors import BuildError, InputError, ReliaError
from relia.installation import VERSION
from relia.verdict import Verdict

if TYPE_CHECKING:
    from relia.run.analysing import analyse
    from relia.run.api import report
    from relia.run.verification import verify

__version__ = VERSION
__all__ = ["BuildError", "InputError", "ReliaError", "Verdict", "analyse", "report", "verify"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `import relia.stats` or `relia --help` does not pay for it.
    if name == "analyse":
        return import_module("relia.run.analysing").analyse
    if name == "report":
        return import_module("relia.run.api").report
    if name == "verify":
        return import_module("relia.run.verification").verify
    raise AttributeError(f"module 'relia' has no attribute {name!r}")

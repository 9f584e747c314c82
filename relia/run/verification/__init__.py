"""`relia verify`: compute a report again from what it carries, and say what agrees."""

from relia.run.verification.findings import Finding, Mark, Signer, Verification
from relia.run.verification.procedure import verify

__all__ = ["Finding", "Mark", "Signer", "Verification", "verify"]

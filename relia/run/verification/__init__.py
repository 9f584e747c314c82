"""`relia verify`: compute a report again from what it carries, and say what agrees."""

from relia.run.verification.procedure import Verification, verify

__all__ = ["Verification", "verify"]

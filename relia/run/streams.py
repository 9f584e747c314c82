"""Standard streams for a program that was started with no console."""

import os
import sys


def provide_streams() -> None:
    """Under pythonw they are None, and the first library that flushes one would fail."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: PTH123, SIM115 (it stays open)

"""`python -m benchmarks [pipeline] [scaling] [reading]` prints a Markdown table, and fails if a target is missed."""

import sys
from importlib import import_module

print("| Measure | Ratio | Target | Measured |\n|---|--:|---|---|")
missed = False
for part in sys.argv[1:] or ("pipeline", "scaling", "reading"):
    for found in import_module(f"benchmarks.{part}").measure():
        target = "" if found.target is None else f"{'≥' if found.at_least else '≤'} {found.target:g}"
        print(
            f"| {found.name} | {found.ratio:.2f} | {target}{'' if found.met else ', MISSED'} | {found.detail} |",
            flush=True,
        )
        missed |= not found.met
sys.exit(missed)

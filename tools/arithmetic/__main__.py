"""python -m tools.arithmetic PARAMETER_FILE…: work every printed formula of those reports, in both languages."""

import sys
from pathlib import Path

from ruamel.yaml import YAMLError

from relia.errors import InputError
from relia.language import LANGUAGES
from tools.arithmetic.reports import check_report


def main(paths: list[str]) -> int:
    worked = faults = 0
    for path in paths:
        for language in LANGUAGES:
            try:
                findings = check_report(Path(path), [f"language={language}"])
            except (InputError, YAMLError) as error:
                print(f"{path}: refused: {error}")
                break
            worked += len(findings)
            for finding in findings:
                if finding.fault:
                    faults += 1
                    print(f"{path} ({language}): {finding.latex}\n    {finding.fault}")
    print(f"{worked} comparisons, {faults} faults")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

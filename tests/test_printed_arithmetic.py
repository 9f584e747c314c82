import multiprocessing
import re
from concurrent.futures import ProcessPoolExecutor

import pytest

from relia import installation
from relia.document import Formula, Paragraph, Table, latex, text
from relia.document.numbers import operand
from relia.language import LANGUAGES, speaking
from tools.arithmetic.equations import check
from tools.arithmetic.reports import check_blocks, check_report

EXAMPLES = sorted(installation.EXAMPLES.glob("*/*.yaml"))


def faults(findings):
    return [f"{finding.latex} {finding.fault}" for finding in findings if finding.fault]


def typed(formula):
    """LaTeX from a shorthand in which <1.5 h> is a number that was put in."""
    return re.sub("<(.*?)>", lambda number: latex("@number", number=number[1]), formula)


@pytest.fixture(scope="module")
def worked_examples():
    """The findings by example and language. The notebooks run in a process of their own, as in a real build."""
    runs = [
        (path, language)
        for path in EXAMPLES
        for language in LANGUAGES
        if not path.stem.startswith("example-") or path.stem.endswith(language)
    ]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return {run: pool.submit(check_report, run[0], [f"language={run[1]}"]).result() for run in runs}


def test_every_printed_formula_of_every_example_gives_its_printed_result(worked_examples):
    assert {run: faults(found) for run, found in worked_examples.items() if faults(found)} == {}

    # No formula goes unseen: each method has some, and both languages have as many.
    counts = {path.parent.name: dict.fromkeys(LANGUAGES, 0) for path in EXAMPLES}
    for (path, language), found in worked_examples.items():
        counts[path.parent.name][language] += len(found)
    assert all(count["en"] == count["ru"] > 0 for count in counts.values()), counts

    # And none is passed blindly: a slip in the first digit of any result is caught. A sum that is cut short
    # with an ellipsis bounds its result only from below.
    results = {one.latex for found in worked_examples.values() for one in found if r"\ldots" not in one.latex}
    last_number = re.compile(r"(.*= \\text\{−?[0.,]*)([1-9])")
    planted = [last_number.sub(lambda at: at[1] + str(int(at[2]) % 9 + 1), one, count=1) for one in results]
    uncaught = [one for one in set(planted) - results if not faults(check(one, confidence=0.9))]
    assert len(set(planted) - results) > 300
    assert uncaught == []


@pytest.mark.parametrize(
    ("formula", "right", "wrong"),
    [
        (r"T = \frac{<13 460>}{<6>} = <? h>", "2243", "2244"),
        (r"T = \frac{<13 460>}{<?>} = <2243 h>", "6", "7"),
        (r"\lambda = \frac{<73>}{<27 661 720>} = <?×10⁻⁶ km⁻¹>", "2,6390", "2,6391"),
        (r"\chi^2(<0.9>; <?>) = <170.43>", "148", "146"),
        (r"P = B(<0.1>; <1097>; <2.4552>) = <?>", "0.99586", "0.99587"),
        (r"N = \left\lceil <28 500 000> / (<365> \cdot <192.4>) \right\rceil = <?>", "406", "405"),
        (r"a = <1>, \quad f = <10> \cdot (<110> - <113>) / <100> = <?>", "−0.300", "0.300"),
        (r"\sum_{j=0}^{<1>} C_{<4>}^{j} <0.1>^j <0.9>^{<4> - j} = <?>", "0.9477", "0.9478"),
        (r"\beta = <0.100> + <0.0471> + \ldots = <?>", "0.219", "0.140"),
        (r"T = <?> \cdot <114> = <27 344 159 km>", "239 861.04", "239 861"),
    ],
)
def test_a_planted_wrong_number_is_caught(formula, right, wrong):
    [passed], [caught] = (check(typed(formula.replace("?", number))) for number in (right, wrong))
    assert (passed.fault, bool(caught.fault)) == ("", True)


@pytest.mark.parametrize(
    "formula",
    [
        r"x = \sinh(<2>) = <3.63>",
        r"x = (<2> + <3> = <5>",
        r"x = <3> \cdot t = <6>",
        r"x = \sum <3> = <3>",
        r"x = <1> / <0> = <∞>",
        r"x = <—> + <1> = <1>",
        r"x = \sqrt[3]{<8>} = <2>",
    ],
)
def test_numbers_that_cannot_be_worked_are_a_fault(formula):
    assert "cannot be worked" in " ".join(faults(check(typed(formula))))


def test_formulas_are_found_wherever_they_stand():
    wrong = latex(r"@two \cdot @two = @five", two=2, five=5)
    blocks = [
        Formula([typed("x = <2>"), typed(r"\times <2> = <5>")]),
        Formula(["x"], [("x", text("that is, {sum}", sum=wrong))]),
        Paragraph(text("It is {sum}.", sum=wrong)),
        Paragraph("It is 2 × (1\u00a0h + 1\u00a0h) = 5\u00a0h."),
        Table("Sums", ["Name", "Sum"], [["first", text("{sum}", sum=wrong)]]),
    ]
    assert [len(faults(check_blocks(block.as_json()))) for block in blocks] == [1] * len(blocks)


@pytest.mark.parametrize(
    ("result", "shown"), [("0,00412", "0,33333"), ("174\u00a0201\u00a0км", "0,33333333"), ("1,2345×10⁻⁶", "0,3333333")]
)
def test_an_operand_has_more_digits_than_its_result(result, shown):
    with speaking("ru"):
        assert operand(1 / 3, result) == shown

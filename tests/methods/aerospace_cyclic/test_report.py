import pytest
from pytest import approx

from relia.document.blocks import Caution, Formula, Statement, flattened
from relia.document.rich_text import plain
from relia.methods import aerospace_cyclic as cyclic
from relia.methods.aerospace_cyclic import wording
from relia.methods.aerospace_cyclic.diagram import block_diagram
from tools.simulate.aerospace_cyclic import EXAMPLES


def test_the_finished_test_shows_its_working(build_report):
    built = build_report(EXAMPLES / "example-en.yaml")
    results = built.results
    assert (results["verdict"], built.warnings) == ("complies", ["risk-above-nominal"])
    assert results["fixes"]["Open circuit in the antenna cable"]["not_removed"] == approx(444 / 1097)
    assert results["estimate"]["effective_failures"] == approx(1 + 2 * 27 / 1071 + 444 / 1097)
    assert results["estimate"]["mean_time_variance_h2"] is None
    for shown in (built.pdf_text, built.html_text):
        for words in ("1509 h", "0.40474", "risk is 0.201", "caused by the staff", "Reconstructed", "Cyclogram"):
            assert words in shown


def test_the_russian_report_has_the_same_numbers(build_report):
    english = build_report(EXAMPLES / "example-en.yaml")
    russian = build_report(EXAMPLES / "example-ru.yaml", formats=("html",))
    assert russian.results["estimate"] == english.results["estimate"]
    for words in ("1509 ч", "0,40474", "1183 цикла", "Обрыв антенного кабеля"):
        assert words in russian.html_text


def test_the_plan(build_report):
    built = build_report(EXAMPLES / "plan.yaml", formats=("html",))
    results = built.results
    assert (results["verdict"], built.warnings) == (None, ["norm-lowered"])
    assert results["plan"]["probability"] == approx((170 - 1.775) / 170)
    assert results["determination"] == {"cycles": 396}
    assert results["base_cycle"] == {"cycles": 120, "counts": [[36], [54], [30]]}
    assert "Passing it confirms 170 h" in built.html_text


def test_the_system(build_report):
    built = build_report(EXAMPLES / "system.yaml", formats=("html",))
    assert (built.results["verdict"], built.warnings) == ("complies", [])
    assert built.results["subsystems"]["Computer"] == {"failures": 0, "cycles": 666, "verdict": "complies"}
    assert "identical, in parallel: 2, 3" in built.html_text
    assert "Reliability block diagram" in built.html_text


def test_damage_and_a_users_markup(build_report, written):
    cause = "$a_{x}$ #b <i>"
    rows = [
        f"10,damage,{cause}",
        f"20,fix,{cause}",
        "30,failure,",
        "40,fix,q",
        "50,failure,r",
        "50,fix,r",
        "60,failure,r",
    ]
    keys = {"indicator": {"kind": "with-damage", "norm": "300 h"}, "fixes": {"r": {"not_removed": 0.1}}}
    built = build_report(written(rows, cycles_done=500, max_failures=6, **keys))
    assert built.results["verdict"] == "inconclusive"
    assert built.results["fixes"][cause] == approx({"not_removed": 21 / 498, "damage_not_removed": 21 / 498})
    assert {"fix-without-failure", "agreed-value-not-used"} <= set(built.warnings)
    assert cause in built.pdf_text and cause in built.html_text


def test_a_system_that_cannot_be_reduced_says_so(loaded):
    def pair(*counts):
        return [{"name": "a", "successes": good, "failures": bad} for good, bad in counts]

    groups = [{"parallel": pair((9990, 10), (1, 1)), "identical": True}, {"parallel": pair((0, 500), (500, 0))}]
    subsystems = {"a": {"probability": 0.99}, "b": {"probability": 0.99}}
    inputs = loaded(structure={"series": groups}, subsystems=subsystems)
    params, plan = inputs.params, cyclic.plan(inputs.params)
    system = cyclic.reduce_system(params, inputs.data, plan)
    parts = list(flattened([wording.reduction(params, system), wording.finding(params, system, plan)]))
    assert codes(parts) == ["group-not-reduced", "test-too-short", "subsystem-not-tested", "subsystem-not-passed"]
    # One bound here is a power of ten that is raised again, which only sets in brackets.
    assert all("<math" in part.bundle()["text/html"] for part in parts if isinstance(part, Formula))


def codes(parts):
    return [part.code for part in flattened(parts) if isinstance(part, Caution)]


@pytest.mark.parametrize(
    ("cycles", "done", "words", "warnings"),
    [
        ((), 100, "a further 129 cycles", []),
        ((1, 2, 3, 4), 100, "In cycle 4, before any stage", ["rate-not-constant"]),
        (range(300, 400, 5), 400, "229", ["bound-below-norm", "rate-not-constant"]),
    ],
)
def test_the_statement_gives_its_grounds(loaded, cycles, done, words, warnings):
    inputs = loaded([f"{cycle},failure,a" for cycle in cycles], cycles_done=done, indicator={"probability": 0.99})
    params, plan = inputs.params, cyclic.plan(inputs.params)
    assessment = cyclic.assess(cyclic.tally(inputs.data.log, params.indicator.rules), plan, params)
    parts = list(flattened(wording.finding(params, assessment, plan)))
    [statement] = [part for part in parts if isinstance(part, Statement)]
    assert words in plain(statement.text)
    assert codes(parts) == warnings


def test_gunfire_and_a_profile_of_another_length_are_warned_of(loaded):
    profile = [{"duration": "3 s", "gunfire": True}, {"duration": "59 s"}, {"duration": "1 s", "gunfire": True}]
    params = loaded(missions=[{"name": "a", "share": 1, "profile": profile}]).params
    found = codes(wording.base_cycle(params, cyclic.base_cycle(params, 100)))
    assert found == ["gunfire-burst-too-long", "gunfire-bursts-too-close", "profile-differs-from-flight"]


def test_a_system_too_wide_for_the_page_is_not_drawn(loaded):
    inputs = loaded(structure={"series": [{"name": "a", "successes": 9, "failures": 0}] * 25})
    assert block_diagram(cyclic.reduce_system(inputs.params, inputs.data, cyclic.plan(inputs.params))) is None


def test_a_misspelt_return_of_a_fixed_cause_is_warned_of(loaded):
    def warnings(later):
        inputs = loaded(["5,failure,stuck relay K1", "5,fix,stuck relay K1", f"90,failure,{later}"])
        params, plan = inputs.params, cyclic.plan(inputs.params)
        assessment = cyclic.assess(cyclic.tally(inputs.data.log, params.indicator.rules), plan, params)
        return codes(wording.statistical_data(params, assessment))

    assert warnings("stuk relay K1") == ["similar-names"]
    assert warnings("stuck relay K2") == warnings("broken cable") == []

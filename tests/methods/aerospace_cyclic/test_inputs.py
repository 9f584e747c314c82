import pytest

from relia.errors import InputError
from relia.inputs.loading import load
from relia.methods import aerospace_cyclic as cyclic
from tools.simulate.aerospace_cyclic import EXAMPLES, write_examples

PART = {"name": "a", "successes": 9, "failures": 1}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"indicator": {"kind": "mission"}}, "indicator.norm.*kind with its norm"),
        ({"indicator": {"probability": 0.9, "norm": "3 h"}}, "not both"),
        ({"indicator": {"kind": "with-damage", "norm": "2 h"}}, "indicator.norm.*too short"),
        ({"indicator": {"probability": 0.999999999999}}, "billions"),
        ({"indicator": {"probability": 0.9}, "plan_on_lower_bound": True}, "norm is a probability"),
        ({"cycle": {"flight": "2 h", "operating": "1 h"}}, "cycle.checks.*needs this time"),
        ({"cycle": {"flight": "2 h", "repeat_rate": 0.1}}, "go together"),
        ({"max_failures": 10_001}, "at most 10000"),
        ({"annual_flight_time": "1 h"}, "shorter than one flight"),
        ({"annual_flight_time": "2 years"}, "longer than a year"),
        ({"cycles_done": 100}, "needs the log"),
        ({"fixes": {"a": {"not_removed": 0.1}}}, "goes with a table"),
        ({"conditions": [{"name": "a", "share": 0.5}, {"name": "b", "share": 0.4}]}, "sum to 0.9"),
        ({"missions": [{"name": "a", "share": 0.5}] * 2}, "repeated"),
        (
            {"missions": [{"name": "a", "share": 1, "profile": [{"duration": "1 h", "temperature_in": {"x": 1}}]}]},
            "not among the conditions",
        ),
        ({"structure": {"series": []}}, "group is empty"),
        ({"structure": {"series": [PART], "parallel": [PART]}}, "give one of"),
        ({"structure": {"series": [PART], "identical": True}}, "only a parallel group"),
        ({"structure": {"series": [{"name": "a", "successes": 5}]}}, "structure.series.0.successes.*go together"),
        ({"structure": PART | {"successes": 0, "failures": 0}}, "no cycles"),
        ({"structure": {"successes": 1, "failures": 0}}, "no name"),
        ({"structure": {"name": "a", "events": "events.csv"}}, "needs cycles_done"),
    ],
)
def test_impossible_parameters_are_refused(loaded, keys, words):
    with pytest.raises(InputError, match=words):
        loaded(**keys)


def test_impossible_rows_are_refused_together(loaded):
    with pytest.raises(InputError) as raised:
        loaded(["0,failure,a", "1001,failure,a", "5,fix,"])
    early, late, unnamed = raised.value.problems
    assert "row 2" in early and "numbered from 1" in early
    assert "row 3" in late and "1001 is beyond the cycles done (1000)" in late
    assert "row 4" in unnamed and "no cause" in unnamed


def test_an_agreed_value_needs_its_fix(loaded):
    with pytest.raises(InputError, match=r"fixes\.b.*no fix"):
        loaded(["5,failure,b"], fixes={"b": {"not_removed": 0.1}})


def test_the_russian_example_is_the_english_one():
    def counts(name):
        inputs = load(cyclic.METHOD, EXAMPLES / name)
        tally = cyclic.tally(inputs.data.log, inputs.params.indicator.rules)
        return tally.successes, tally.failures, sorted(tally.events["reason"]), cyclic.plan(inputs.params)

    assert counts("example-ru.yaml") == counts("example-en.yaml")


def test_the_examples_are_what_the_script_writes(tmp_path):
    write_examples(tmp_path)
    written = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert written == {path.name: path.read_bytes() for path in EXAMPLES.glob("*.csv")}

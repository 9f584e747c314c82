"""Lots and Nevada charts, against the same units and claims written out one to a row."""

from datetime import datetime
from pathlib import Path

import pytest

from relia.errors import InputError
from relia.inputs.files import Files
from relia.inputs.tables import TableReader
from relia.methods import relay_mtbf
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.tables import read
from tests.inputs.tables.samples import xlsx

DELAYS = {"commissioning_delay": "0 h", "claimed_delay": "2 days", "repair_time": "5 days"}
PLAN = {"method": "relay-mtbf", "mtbf": "1000 h", "supplier_risk": 0.1, "consumer_risk": 0.1, "failure_limit": 9}
CHART = "Month,Shipped,Jul 2010,Aug 2010\nJun 2010,4,1,2\nJul 2010,2,-,1\nTotal,6,1,3\n"


def judged(end="2010-09-01", **files):
    data = {"returns": {"file": "returns", "type": "A"}} if "returns" in files else {name: name for name in files}
    params = Params.model_validate({**PLAN, "end_date": end, "fallback": DELAYS, "data": data})
    named = {name: text.encode() if isinstance(text, str) else text for name, text in files.items()}
    reader = TableReader(Files(Path(), only=named))
    records = read(params, reader)
    (fleet,) = records.fleets
    found = relay_mtbf.assess(fleet, records, relay_mtbf.plan(params), params)
    doubts = [doubt for reading in reader.readings for doubt in reading.doubts]
    return len(fleet.units), found.failures, round(found.operation.units["operating_h"].sum()), doubts


# Four units for 78 days and two for 48, less a week for each of the four with a claim.
EXPECTED = (6, 4, (4 * 78 + 2 * 48 - 4 * 7) * 24, [])


def test_claims_on_a_lot_are_of_different_units():
    units = "serial,type,shipped,count\nL1,A,2010-06-15,4\nL2,A,2010-07-15,2\n"
    claims = "serial,date,accepted,count\nL1,2010-07-15,yes,\nL1,2010-08-15,yes,2\nL2,2010-08-15,yes,1\n"
    assert judged(units=units, claims=claims) == EXPECTED


def test_a_chart_in_any_dress():
    june, july, august = (datetime(2010, month, 1) for month in (6, 7, 8))
    rows = [["Месяц", "Отгружено, шт.", "Возвращено", ""], ["", "", july, august], [june, 4, 1, 2], [july, 2, "", 1]]
    russian = "Месяц;Отгружено;07.2010;август 2010 г.;Всего\n2010-06;4;1;2;3\nиюл.10;2;;1;1\n"
    for chart in (CHART, russian, xlsx({"S": rows}, merges=[(0, 2, 0, 3)])):
        assert judged(returns=chart) == EXPECTED


def test_months_that_the_chart_does_not_cover_are_doubted():
    assert "no column of returns for 2010-09" in judged(end="2010-12-31", returns=CHART)[-1][0]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("4,1,2", "2,1,2", "came back"),
        ("Jul 2010,2,-", "Aug 2010,2,1", "before the month"),
        ("Jun", "Jnu", "not a month"),
    ],
)
def test_a_chart_that_cannot_be_true_is_refused(old, new, words):
    with pytest.raises(InputError, match=words):
        judged(returns=CHART.replace(old, new))

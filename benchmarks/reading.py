"""Reading a million CSV rows, against pandas reading them as strings and converting the dates and numbers."""

import io
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import Measure
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.files import Files
from relia.inputs.tables import TableReader

ROWS = 1_000_000
TARGET = 3.0
REPEATS = 3
KINDS = {
    "car": Kind.IDENTIFIER,
    "flight": Kind.IDENTIFIER,
    "date": Kind.DATE,
    "time": Kind.TIMESTAMP,
    "part": Kind.TEXT,
    "counted": Kind.YES_NO,
    "run": Kind.NUMBER,
    "restoration": Kind.NUMBER,
    "lateral_m": Kind.NUMBER_OR_CHOICE,
    "oil_c": Kind.NUMBER_OR_CHOICE,
}


@dataclass(frozen=True)
class Form:
    encoding: str = "utf-8"
    separator: str = ","
    decimal: str = "."
    dates: str = "%Y-%m-%d"


RUSSIAN_EXCEL = Form("cp1251", ";", ",", "%d.%m.%Y")


def measure() -> list[Measure]:
    return [_compare(name, frame, form) for name, frame, form in _cases()]


def _cases() -> Iterator[tuple[str, pd.DataFrame, Form]]:
    random = np.random.default_rng(1)
    start = np.datetime64("2020-01-01", "s")
    run = random.uniform(0, 300_000, ROWS).round(1)
    failures = pd.DataFrame(
        {
            "car": 61_000_000 + random.integers(0, 200_000, ROWS),
            "date": start + random.integers(0, 1500, ROWS) * 86_400,
            "run": run,
            "part": random.choice(["Букса", "Колесная пара", "Автосцепка", "Тормоз, кран"], ROWS),
            "restoration": random.exponential(4, ROWS).round(1),
            "counted": random.choice(["да", "нет"], ROWS),
        }
    )
    yield "failure log", failures, Form()
    yield "failure log from Russian Excel", failures, RUSSIAN_EXCEL
    yield "list of cars", pd.DataFrame({"car": 61_000_000 + random.permutation(ROWS), "run": run}), Form()
    states = {
        "flight": np.char.add("FL-", (np.arange(ROWS) // 1000).astype(str)),
        "time": start + np.arange(ROWS),
        "lateral_m": random.normal(6000, 900, ROWS).round(),
        "oil_c": random.normal(80, 9, ROWS).round(2),
    }
    yield "flight states", pd.DataFrame(states), Form(dates="%Y-%m-%d %H:%M:%S")


def _compare(name: str, frame: pd.DataFrame, form: Form) -> Measure:
    text = frame.to_csv(index=False, sep=form.separator, decimal=form.decimal, date_format=form.dates)
    data = text.encode(form.encoding)
    columns = tuple(Column(key, KINDS[key], (key,), (key,)) for key in frame)
    spec = TableSpec("table", "Table", columns, unique=("car",) if len(columns) == 2 else ())
    rounds = [
        (_seconds(partial(_with_relia, data, spec)), _seconds(partial(_with_pandas, data, form)))
        for _round in range(REPEATS)
    ]
    ours, theirs = np.min(rounds, axis=0).tolist()
    detail = f"{ours:.2f} s against {theirs:.2f} s"
    return Measure(f"Reading 1,000,000 CSV rows, against pandas: {name}", ours / theirs, TARGET, detail=detail)


def _with_relia(data: bytes, spec: TableSpec) -> pd.DataFrame:
    return TableReader(Files(Path(), only={"table.csv": data})).read(spec, TableSource(file="table.csv")).frame


def _with_pandas(data: bytes, form: Form) -> pd.DataFrame:
    frame = pd.read_csv(io.BytesIO(data), dtype=str, sep=form.separator, encoding=form.encoding)
    for key in frame:
        if KINDS[key] in (Kind.DATE, Kind.TIMESTAMP):
            frame[key] = pd.to_datetime(frame[key], format=form.dates)
        elif KINDS[key] in (Kind.NUMBER, Kind.NUMBER_OR_CHOICE):
            frame[key] = pd.to_numeric(frame[key] if form.decimal == "." else frame[key].str.replace(",", "."))
    return frame


def _seconds(read: Callable[[], pd.DataFrame]) -> float:
    start = time.process_time()
    frame = read()
    seconds = time.process_time() - start
    assert len(frame) == ROWS
    return seconds

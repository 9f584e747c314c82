"""Simulated failures of a unit's control and instrumentation: `python -m tools.simulate.residual_life`."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from relia.inputs.columns import Kind
from relia.methods.residual_life.columns import CHECKS, CRITERIA, FAILURES, GROUPS, OBSOLESCENCE, SIZES

EXAMPLES = Path(__file__).parents[2] / "params" / "residual-life"
END = pd.Timestamp("2025-12-31")
SEED = 58341
MEAN_RESTORATION_H = 3

Words = tuple[str, str]  # English and Russian

PROTECTION = ("Reactor protection", "Аварийная защита")
CONTROL = ("Process control", "Технологическая автоматика")
# How a failure showed itself, its direct cause, and their share.
FAULTS = (
    (("Output out of tolerance", "Выход сигнала за допуск"), ("Component drift", "Дрейф параметров компонентов"), 0.4),
    (("No output", "Нет выходного сигнала"), ("Dielectric breakdown", "Пробой диэлектрика"), 0.27),
    (("Intermittent signal", "Пропадание сигнала"), ("Contact corrosion", "Коррозия контактов"), 0.2),
    (("Spurious operation", "Ложное срабатывание"), ("Insulation damage", "Повреждение изоляции"), 0.13),
)


@dataclass(frozen=True)
class Population:
    """Weibull lives, renewed at each failure, in the time T·(t/T)^trend."""

    name: Words
    system: Words
    elements: int
    commissioned: str
    scale_years: float
    shape: float = 1
    trend: float = 1
    dated_from: int = 9999  # earlier failures were only counted by year
    named: bool = False
    criteria: tuple[bool | None, ...] = (True, True, True)


RELAYS = ("Intermediate relays", "Реле промежуточные")
CABLES = ("Cabinet wiring", "Внутришкафной монтаж")
BREAKERS = ("Circuit breakers", "Выключатели автоматические")
BOARDS = ("Logic boards", "Платы логики")
SUPPLIES = ("Power supply modules", "Модули питания")
EXAMPLE = (
    Population(RELAYS, PROTECTION, 420, "1996-01-01", 55, dated_from=2024),
    Population(SUPPLIES, CONTROL, 160, "1998-06-15", 21, shape=2.6),
    Population(BOARDS, PROTECTION, 240, "2003-01-01", 24, trend=0.6),
    Population(
        ("Pressure transmitters", "Датчики давления"), CONTROL, 48, "2006-03-01", 26, 1.3, dated_from=0, named=True
    ),
    Population(BREAKERS, CONTROL, 90, "1996-01-01", 900, dated_from=0),
    Population(CABLES, PROTECTION, 64, "1996-01-01", 1e9),
)

# The group, the parameter, its unit, first value, yearly drift, noise, and lower and upper limit.
MEASURED = (
    (RELAYS, ("Contact resistance", "Переходное сопротивление"), ("mΩ", "мОм"), 46, 0.9, 1.2, None, 100),
    (RELAYS, ("Switching time", "Время переключения"), ("ms", "мс"), 21, 0, 0.5, None, 30),
    (SUPPLIES, ("Output ripple", "Пульсации выходного напряжения"), ("mV", "мВ"), 58, 4.5, 2.5, None, 120),
    (CABLES, ("Insulation resistance", "Сопротивление изоляции"), ("MΩ", "МОм"), 410, -7, 9, 20, None),
)
REPLACE = ("Equivalent replacement", "Эквивалентная замена")
COPY = ("Reverse engineering", "Обратное проектирование")
BUY = ("Purchase of a last batch", "Закупка последней партии")
SALVAGE = ("Parts from retired units", "Детали с выведенного оборудования")
# The item, its model, status, number installed, significance, yearly demand, stock, measure and date identified.
ITEMS = (
    (SUPPLIES, "PS-24", "obsolete", 160, 4, 8, 22, REPLACE, "2022-04-11"),
    (BOARDS, "LB-7", "obsolete", 240, 5, 6, 70, COPY, "2023-02-20"),
    (RELAYS, "IR-16", "expected", 420, 3, 7.5, 100, BUY, "2025-05-14"),
    (("Chart recorders", "Регистраторы"), "", "obsolete", 12, 1, 0.5, 4, SALVAGE, "2024-09-02"),
    (("Panel meters", "Щитовые приборы"), "PM-3", "obsolete", 75, 2, 1, 30, ("", ""), "2021-10-05"),
    (("Signal converters", "Нормирующие преобразователи"), "SC-2", "obsolete", 36, 3, 2, 0, REPLACE, "2023-08-01"),
)
DUE = {
    "PS-24": ("2026, the September outage", "2026 г., сентябрьский ремонт"),
    "LB-7": ("2027, second quarter", "II квартал 2027 г."),
    "IR-16": ("2026, fourth quarter", "IV квартал 2026 г."),
    "": ("As needed", "По мере необходимости"),
}
RESOLVED = {"SC-2": "2025-03-17"}


def failure_times(population: Population, years: float, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """The time and the element of each failure. Each round draws the next life of every element."""
    times, elements = [], []
    clock, running = np.zeros(population.elements), np.arange(population.elements)
    while len(running):
        clock = clock + population.scale_years * random.weibull(population.shape, len(running))
        running, clock = running[clock < years], clock[clock < years]
        times.append(years * (clock / years) ** (1 / population.trend))
        elements.append(running)
    return np.concatenate(times), np.concatenate(elements)


def simulate(populations: tuple[Population, ...], language: int = 0, seed: int = SEED) -> dict[str, pd.DataFrame]:
    """The tables of groups and failures; `language` indexes the words."""
    random = np.random.default_rng(seed)
    groups = pd.DataFrame(
        {
            "group": each.name[language],
            "system": each.system[language],
            "safety_class": 2 if each.system == PROTECTION else 3,
            "elements": each.elements,
            "commissioned": pd.Timestamp(each.commissioned),
            "assigned_life_years": 30,
            **dict(zip(CRITERIA, each.criteria, strict=True)),
            "metrology": True,
        }
        for each in populations
    )
    logs = [log for each in populations for log in _logs(each, language, random) if len(log)]
    columns = ["group", "date", "year", "count", "element", "description", "cause", "restoration_h"]
    failures = pd.concat(logs).reindex(columns=columns).astype({"year": "Int64", "count": "Int64"})
    return {"groups": groups, "failures": failures}


def _logs(population: Population, language: int, random: np.random.Generator) -> list[pd.DataFrame]:
    start = pd.Timestamp(population.commissioned)
    times, elements = failure_times(population, (END - start).days / 365.25, random)
    dates = start + pd.to_timedelta((times * 365.25).astype(int), unit="D")
    faults = random.choice(len(FAULTS), len(times), p=[fault[2] for fault in FAULTS])
    log = pd.DataFrame(
        {
            "date": dates,
            "element": [f"PT-{element + 1:02d}" if population.named else "" for element in elements],
            "description": [FAULTS[fault][0][language] for fault in faults],
            "cause": [FAULTS[fault][1][language] for fault in faults],
        }
    ).sort_values("date", kind="stable")
    log["restoration_h"] = (0.2 + np.random.default_rng(len(log)).exponential(MEAN_RESTORATION_H, len(log))).round(1)
    dated = log["date"].dt.year >= population.dated_from
    yearly = log["date"][~dated].dt.year.value_counts().sort_index().rename_axis("year").reset_index()
    return [part.assign(group=population.name[language]) for part in (yearly, log[dated])]


def _checks(language: int) -> pd.DataFrame:
    random = np.random.default_rng(SEED)
    rows = [
        {
            "group": group[language],
            "parameter": parameter[language],
            "date": pd.Timestamp(2019 + year, 9, 15),
            "value": round(first + drift * year + noise * random.standard_normal(), 1),
            "unit": unit[language],
            "lower_limit": lower,
            "upper_limit": upper,
        }
        for group, parameter, unit, first, drift, noise, lower, upper in MEASURED
        for year in range(7)
    ]
    cracks = ("No cracks in the insulation", "Отсутствие трещин изоляции")[language]
    rows.append({"group": CABLES[language], "parameter": cracks, "date": pd.Timestamp(2025, 9, 15), "passed": True})
    return pd.DataFrame(rows)


def _sizes(language: int) -> pd.DataFrame:
    """Some of the circuit breakers were taken out in a modernisation."""
    dates = pd.to_datetime(["1996-01-01", "2012-10-01"])
    return pd.DataFrame({"group": BREAKERS[language], "date": dates, "elements": [104, 90]})


def _obsolescence(language: int) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "item": item[language],
            "manufacturer": ("Example Works", "Завод «Пример»")[language] if model else "",
            "model": model,
            "status": OBSOLESCENCE["status"].choices[status][language],
            "installed": installed,
            "significance": significance,
            "demand": demand,
            "stock": stock,
            "measure": measure[language],
            "due": DUE.get(model, ("", ""))[language],
            "identified": pd.Timestamp(identified),
            "resolved": pd.Timestamp(RESOLVED.get(model, "NaT")),
            "incidents": int(item == SUPPLIES),
            "lost_generation": 0,
            "deferred_maintenance": 2 * (item == SUPPLIES),
            "temporary_modifications": int(not model),
        }
        for item, model, status, installed, significance, demand, stock, measure, identified in ITEMS
    )


def write(tables: dict[str, pd.DataFrame], folder: Path, language: int = 0, suffix: str = "") -> None:
    """In English as a program exports them, and in Russian as Excel saves them."""
    yes_no = {True: ("yes", "да")[language], False: ("no", "нет")[language]}
    for spec in (each for each in (GROUPS, FAILURES, CHECKS, OBSOLESCENCE, SIZES) if each.name in tables):
        table = tables[spec.name]
        table = table.assign(**{key: table[key].map(yes_no) for key in table if spec[key].kind is Kind.YES_NO})
        style = {}
        if language:
            units = {"year": ", лет", "h": ", ч"}
            table = table.rename(columns={key: spec[key].ru[0] + units.get(spec[key].unit, "") for key in table})
            style = {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y"}
        table.to_csv(folder / f"{spec.name}{suffix}.csv", index=False, lineterminator="\n", float_format="%g", **style)


def plant(groups: int, seed: int = SEED) -> tuple[Population, ...]:
    """Groups of every kind, nearly all with enough failures to be estimated in full."""
    random = np.random.default_rng(seed)
    return tuple(
        Population(
            name=(f"Group {number}", f"Группа {number}"),
            system=(PROTECTION, CONTROL)[number % 2],
            elements=int(random.integers(20, 400)),
            commissioned=f"{random.integers(1985, 2010)}-{random.integers(1, 13):02d}-01",
            scale_years=random.uniform(8, 60),
            shape=random.choice([1, 1, 2]),
            trend=random.choice([0.7, 1, 1, 1.5]),
            dated_from=(9999, 9999, 2015, 0)[number % 4],
            named=number % 20 == 3,
        )
        for number in range(1, groups + 1)
    )


def write_case(folder: Path, scale: int = 1) -> Path:
    """Twenty groups for each step of `scale`; a whole plant has about 200."""
    write(simulate(plant(20 * scale)), folder)
    path = folder / "residual-life.yaml"
    path.write_text(
        f"method: residual-life\nobserved_until: {END.date()}\nextension: 15 years\n"
        "data: {groups: groups.csv, failures: failures.csv}\n",
        encoding="utf-8",
    )
    return path


def main() -> None:
    for language, suffix in enumerate(("-en", "-ru")):
        tables = simulate(EXAMPLE, language) | {"checks": _checks(language), "obsolescence": _obsolescence(language)}
        write(tables | {"sizes": _sizes(language)}, EXAMPLES, language, suffix)


if __name__ == "__main__":
    main()

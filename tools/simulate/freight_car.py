"""A simulated fleet: `python -m tools.simulate.freight_car` rewrites the examples' tables."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd

from relia import installation
from relia.methods.freight_car.tables import CLASSES

START, DAYS = pd.Timestamp("2024-01-15"), 365
SEED = 7
MEAN_RUN_KM = 260_000  # between failures of any class
# Its share of failures, the class, and the part and the cause in each language.
FAULTS = [
    (0.22, "manufacturing", "Wheelset", "thin flange", "Колёсная пара", "тонкий гребень"),
    (0.10, "component", "Wheelset", "tread shelling", "Колёсная пара", "выщербина обода"),
    (0.16, "component", "Brake distributor", "worn seal", "Воздухораспределитель", "износ манжеты"),
    (0.12, "manufacturing", "Axle box", "overheating", "Буксовый узел", "нагрев буксы"),
    (0.09, "design", "Hatch lock", "cracked bracket", "Запор люка", "трещина кронштейна"),
    (0.06, "component", "Coupler", "broken lock", "Автосцепка", "излом замка"),
    (0.04, "design", "Bogie spring", "fatigue", "Пружина тележки", "усталость"),
    (0.10, "operator", "Body", "damage in loading", "Кузов", "повреждение при погрузке"),
    (0.06, "external", "Brake pipe", "struck by ballast", "Тормозная магистраль", "удар щебня"),
    (0.05, "dependent", "Wheelset", "wheel flat", "Колёсная пара", "ползун"),
]
RUSSIAN_HEADERS = {
    "car": "Номер вагона",
    "run_km": "Пробег, км",
    "operating_h": "Наработка, ч",
    "date": "Дата отказа",
    "part": "Узел",
    "cause": "Причина отказа",
    "class": "Вид отказа",
    "restoration_h": "Время восстановления, ч",
}


def car_numbers(count: int) -> np.ndarray:
    stems = 6_120_000 + 3 * np.arange(count)
    weighted = (stems[:, None] // 10 ** np.arange(6, -1, -1) % 10) * np.array([2, 1, 2, 1, 2, 1, 2])
    return 10 * stems + -(weighted // 10 + weighted % 10).sum(axis=1) % 10


def simulate(cars: int, language: str = "en", seed: int = SEED) -> tuple[pd.DataFrame, pd.DataFrame]:
    random = np.random.default_rng(seed)
    runs = np.round(random.normal(70_000, 8_000, cars).clip(20_000), -1)
    failed = np.repeat(np.arange(cars), random.poisson(runs / MEAN_RUN_KM))
    progress = random.uniform(0.01, 0.99, len(failed))
    faults = pd.DataFrame(FAULTS).iloc[random.choice(len(FAULTS), len(failed), p=[fault[0] for fault in FAULTS])]
    russian = language == "ru"
    log = pd.DataFrame(
        {
            "car": car_numbers(cars)[failed],
            "date": START + pd.to_timedelta((progress * DAYS).astype(int), "D"),
            "run_km": (progress * runs[failed]).astype(int),
            "part": faults[4 if russian else 2].to_numpy(),
            "cause": faults[5 if russian else 3].to_numpy(),
            "class": [CLASSES[key][russian] for key in faults[1]],
            "restoration_h": np.round(random.exponential(2.8, len(failed)), 1) + 0.1,
        }
    ).sort_values("date", kind="stable")
    hours = DAYS * 24 - np.bincount(failed, log["restoration_h"].sort_index(), cars)
    fleet = pd.DataFrame({"car": car_numbers(cars), "run_km": runs.astype(int), "operating_h": hours})
    return fleet, log


def write_tables(folder: Path, cars: int = 400, language: str = "en", seed: int = SEED) -> None:
    for name, table in zip(("cars", "failures"), simulate(cars, language, seed), strict=True):
        options = {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y", "encoding": "utf-8-sig"}
        table = table.rename(columns=RUSSIAN_HEADERS) if language == "ru" else table
        path = folder / f"{name}-{language}.csv"
        table.to_csv(
            path, index=False, float_format="%.1f", lineterminator="\n", **(options if language == "ru" else {})
        )


def write_case(folder: Path, scale: int = 1, seed: int = SEED) -> Path:
    """The English example, with `scale` times its cars."""
    folder.mkdir(parents=True, exist_ok=True)
    write_tables(folder, 400 * scale, seed=seed)
    return Path(shutil.copy(installation.example("freight-car"), folder / "freight-car.yaml"))


if __name__ == "__main__":
    for language in ("en", "ru"):
        write_tables(installation.EXAMPLES / "freight-car", language=language)

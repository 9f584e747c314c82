"""A simulated log of an accelerated test: `python -m tools.simulate.aerospace_accelerated`."""

import math
from pathlib import Path

import numpy as np
import pandas as pd

from relia.inputs.loading import load
from relia.methods import aerospace_accelerated as accelerated
from relia.methods.aerospace_accelerated.tables import LOG

EXAMPLES = Path(__file__).parents[2] / "params" / "aerospace-accelerated"
SEED = 5
DAYS_BEYOND = 4

# English, Russian, class, and the share of failures.
CAUSES = (
    ("Cracked solder joint", "Трещина паяного соединения", "manufacturing", 0.35),
    ("Pressure sensor drift", "Уход показаний датчика давления", "component", 0.25),
    ("Loss of connector contact", "Потеря контакта в соединителе", "design", 0.20),
    ("Chamber overheated", "Перегрев камеры", "overstress", 0.10),
    ("Cable wrongly connected", "Ошибка при подключении кабеля", "operator", 0.10),
)


def simulate(samples: int, hours: float, hours_per_failure: float, seed: int = SEED) -> pd.DataFrame:
    """The log of `samples` that each run for `hours` on test, with causes in English."""
    random = np.random.default_rng(seed)
    count = random.poisson(samples * hours / hours_per_failure)
    names = np.array([f"{number:04d}" for number in range(101, 101 + samples)])
    causes = pd.DataFrame(CAUSES, columns=["cause", "russian", "class", "share"])
    failures = causes.loc[random.choice(len(causes), count, p=causes["share"]), ["cause", "class"]].assign(
        sample=random.choice(names, count), test_time_h=random.uniform(0, hours, count).round(1), event="failure"
    )
    ends = pd.DataFrame({"sample": names, "test_time_h": hours, "event": "end", "cause": "", "class": ""})
    log = pd.concat([failures, ends], ignore_index=True).sort_values("test_time_h", kind="stable", ignore_index=True)
    return log[[column.key for column in LOG.columns if column.key != "count"]]


def example() -> pd.DataFrame:
    """Equipment near the accept level, tested for a few days beyond the one on which the plan decides."""
    params = load(accelerated.METHOD, EXAMPLES / "example-en.yaml", ["data="]).params
    plan = accelerated.plan(params)
    acceleration = accelerated.schedule_test(params, plan.equivalent_time_h).chosen.acceleration
    log = simulate(params.samples, plan.cut_off_h / params.samples / acceleration, 1500 / acceleration)
    stop_h = 24.0 * (math.ceil(accelerated.assess(log, plan, acceleration).test_time_h / 24) + DAYS_BEYOND)
    log.loc[log["event"] == "end", "test_time_h"] = stop_h
    return log[log["test_time_h"] <= stop_h]


def write_english(log: pd.DataFrame, folder: Path, suffix: str = "") -> None:
    log.to_csv(folder / f"log{suffix}.csv", index=False, lineterminator="\n")


def write_russian(log: pd.DataFrame, folder: Path) -> None:
    words = {key: {choice: names[1] for choice, names in LOG[key].choices.items()} for key in ("event", "class")}
    log = log.replace(words | {"cause": {english: russian for english, russian, *_ in CAUSES}})
    headers = {column.key: column.ru[0] + (", ч" if column.unit else "") for column in LOG.columns}
    log.rename(columns=headers).to_csv(folder / "log-ru.csv", index=False, sep=";", decimal=",", lineterminator="\n")


def write_case(folder: Path, scale: int = 1) -> Path:
    """The example with `scale` times its samples and its log."""
    folder.mkdir(parents=True, exist_ok=True)
    write_english(simulate(4 * scale, 900, 350), folder, "-en")
    example_text = (EXAMPLES / "example-en.yaml").read_text(encoding="utf-8")
    path = folder / "aerospace-accelerated.yaml"
    path.write_text(example_text.replace("\nsamples: 4 ", f"\nsamples: {4 * scale} "), encoding="utf-8")
    return path


def main() -> None:
    log = example()
    write_english(log, EXAMPLES, "-en")
    write_russian(log, EXAMPLES)


if __name__ == "__main__":
    main()

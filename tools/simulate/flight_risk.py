"""Simulated helicopter flights. `python -m tools.simulate.flight_risk` writes the examples' data again."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd

from relia.methods.flight_risk.params import STATE_WORDS

EXAMPLES = Path(__file__).parents[2] / "params" / "flight-risk"
GROUPS = {"Coastal": "Прибрежный", "Mountain": "Горный"}
RUSSIAN_HEADERS = {
    "flight": "Полёт",
    "aircraft": "Вертолёт",
    "group": "Отряд",
    "duration_h": "Продолжительность, ч",
    "time_s": "Время, с",
    "lateral_m": "боковой_интервал",
    "vertical_m": "вертикальный_интервал",
    "oil_c": "температура_масла",
    "rotor_pct": "обороты_винта",
    "icing": "обледенение",
}
INCIDENT_CYCLE = 12  # the same incidents come round once in so many flights


def simulate(flights: int = 12, *, step_s: int = 10, seed: int = 56495) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables of flights and states. A flight lasts 0.9 h on average."""
    generator = np.random.default_rng(seed)
    numbers = np.arange(flights)
    mountain = numbers % 2
    listed = pd.DataFrame(
        {
            "flight": [f"F-{101 + number}" for number in numbers],
            "aircraft": [f"H-{number}" for number in 1 + 2 * mountain + numbers // 2 % 2],
            "group": np.array(list(GROUPS))[mountain],
            "duration_h": generator.integers(6, 13, flights) / 10,
        }
    )
    states = [
        _flight(name, hours, number % INCIDENT_CYCLE, step_s, generator)
        for number, (name, hours) in enumerate(zip(listed["flight"], listed["duration_h"], strict=True))
    ]
    return listed, pd.concat(states, ignore_index=True)


def _flight(name: str, hours: float, incident: int, step_s: int, generator: np.random.Generator) -> pd.DataFrame:
    time_s = np.arange(0, round(hours * 3600) + 1, step_s)

    def drift(mean: float, spread: float) -> np.ndarray:
        periods, phases = generator.uniform(400, 2400, (4, 1)), generator.uniform(0, 2 * np.pi, (4, 1))
        waves = np.sin(2 * np.pi * time_s / periods + phases).mean(axis=0)
        return mean + spread * (waves + generator.normal(0, 0.015, len(time_s)))

    def towards(series: np.ndarray, peak: float, *, at: float, width_s: float) -> np.ndarray:
        return series + (peak - series) * np.exp(-(((time_s - at * time_s[-1]) / width_s) ** 2))

    lateral, vertical, oil, rotor = drift(7500, 1800), drift(430, 220), drift(93, 11), drift(95, 1.3)
    icing = np.where(time_s == 0, "normal", "").astype(object)
    kept = np.ones(len(time_s), dtype=bool)
    if incident == 2:  # the oil warms quickly, and is caught just in time
        oil = towards(oil, 108.2, at=0.3, width_s=60)
    elif incident == 3:  # traffic passes inside both intervals
        lateral, vertical = towards(lateral, 3300, at=0.6, width_s=130), towards(vertical, 235, at=0.6, width_s=240)
    elif incident == 4:  # the recorder stops for four minutes
        kept = (time_s <= 900) | (time_s >= 1140)
    elif incident == 6:  # a brief droop of the rotor
        rotor = towards(rotor, 91.8, at=0.85, width_s=40)
    elif incident == 7:  # the oil overheats on a long climb
        oil = towards(oil, 119, at=0.4, width_s=260)
    elif incident == 9:  # the crew reports icing, and then leaves it
        entered, left = np.searchsorted(time_s, [1200, 1500])
        icing[entered:left], icing[left] = "complicated", "normal"
    columns = {
        "lateral_m": lateral.round().astype(int),
        "vertical_m": vertical.round().astype(int),
        "oil_c": oil.round(1),
        "rotor_pct": rotor.round(1),
    }
    return pd.DataFrame({"flight": name, "time_s": time_s, **columns, "icing": icing})[kept]


def write_english(flights: pd.DataFrame, states: pd.DataFrame, folder: Path) -> None:
    flights.to_csv(folder / "flights-en.csv", index=False, lineterminator="\n")
    states.to_csv(folder / "states-en.csv", index=False, lineterminator="\n")


def write_russian(flights: pd.DataFrame, states: pd.DataFrame, folder: Path) -> None:
    flights = flights.assign(
        aircraft=flights["aircraft"].str.replace("H", "В"), group=flights["group"].map(GROUPS.__getitem__)
    )
    states = states.assign(icing=states["icing"].map({key: words[1] for key, words in STATE_WORDS.items()}))
    for name, table in (("flights", flights), ("states", states)):
        table.assign(flight=table["flight"].str.replace("F", "П")).rename(columns=RUSSIAN_HEADERS).to_csv(
            folder / f"{name}-ru.csv", index=False, sep=";", decimal=",", lineterminator="\n"
        )


def write_case(folder: Path, scale: int = 1) -> Path:
    """`scale` times the example's 3,900 states; 260 gives a million. From 10 on they are recorded each second."""
    write_english(*(simulate(12 * scale) if scale < 10 else simulate(round(1.2 * scale), step_s=1)), folder)
    return Path(shutil.copy(EXAMPLES / "example-en.yaml", folder / "flight-risk.yaml"))


def main() -> None:
    flights, states = simulate()
    write_english(flights, states, EXAMPLES)
    write_russian(flights, states, EXAMPLES)


if __name__ == "__main__":
    main()

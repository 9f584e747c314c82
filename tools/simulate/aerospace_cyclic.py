"""Simulated logs of equivalent-cyclic tests: `python -m tools.simulate.aerospace_cyclic`."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from relia.language import speaking
from relia.methods.aerospace_cyclic.tables import EVENTS

EXAMPLES = Path(__file__).parents[2] / "params" / "aerospace-cyclic"
SEED = 2
GROUND_SHARE = 0.25
LEFT_AFTER_FIX = 0.05


@dataclass(frozen=True)
class Cause:
    """`chance` is per cycle. A cause is fixed after it has shown `fixed_after` times."""

    en: str
    ru: str
    chance: float
    event: str = "failure"
    failure_class: str = "design"
    redundant: bool = False
    fixed_after: int | None = None


ALTIMETER = (
    Cause("Cracked solder joint in the transmitter", "Трещина паяного соединения в передатчике", 0.012, fixed_after=2),
    Cause(
        "Open circuit in the antenna cable", "Обрыв антенного кабеля", 0.003, "failure", "manufacturing", fixed_after=1
    ),
    Cause("Drift of the reference oscillator", "Уход частоты опорного генератора", 0.0008, "failure", "component"),
    Cause("Failure of one power channel", "Отказ одного канала питания", 0.0008, "failure", "component", True),
    Cause("Connector left unlatched", "Не зафиксирован разъём", 0.0008, "failure", "operator"),
    Cause("Overshoot of the shaker", "Выброс уровня вибростенда", 0.0006, "failure", "overstress"),
    Cause("Loose cover screw", "Ослабление винта крышки", 0.0012, "damage", "manufacturing"),
)
COMPUTER = (
    Cause("Memory module works loose", "Нарушение контакта модуля памяти", 0.01, fixed_after=2),
    Cause("Wrong supply voltage set", "Неверно задано напряжение питания", 0.0015, "failure", "operator"),
)


def simulate(causes: tuple[Cause, ...], cycles: int, seed: int = SEED, language: str = "en") -> pd.DataFrame:
    """The log, with the keys of the table's choices."""
    random = np.random.default_rng(seed)
    rows = []
    for cause in causes:
        name, cycle, shown, chance = getattr(cause, language), 0, 0, cause.chance
        while (cycle := cycle + int(random.geometric(chance))) <= cycles:
            phase = "ground" if random.random() < GROUND_SHARE else "flight"
            rows.append((cycle, cause.event, name, phase, "yes" if cause.redundant else "no", cause.failure_class))
            shown += 1
            if shown == cause.fixed_after:
                rows.append((cycle, "fix", name, "", "", ""))
                chance *= LEFT_AFTER_FIX
    log = pd.DataFrame(rows, columns=[column.key for column in EVENTS.columns if column.key != "count"])
    return log.sort_values("cycle", kind="stable", ignore_index=True)


def in_russian(log: pd.DataFrame) -> pd.DataFrame:
    with speaking("ru"):
        words = {column.key: {key: column.choice_title(key) for key in column.choices} for column in EVENTS.columns}
        words["redundant"] = {"yes": "да", "no": "нет"}
        titles = {column.key: column.title for column in EVENTS.columns}
    return log.replace({key: spellings for key, spellings in words.items() if spellings}).rename(columns=titles)


def write_examples(folder: Path = EXAMPLES) -> None:
    logs = {
        "events-en.csv": simulate(ALTIMETER, 1100),
        "events-ru.csv": in_russian(simulate(ALTIMETER, 1100, language="ru")),
        "computer-events.csv": simulate(COMPUTER, 700),
    }
    for name, log in logs.items():
        log.to_csv(folder / name, index=False, lineterminator="\n")


def write_case(folder: Path, scale: int = 1) -> Path:
    """The English example with `scale` times the cycles, the events and the failures allowed."""
    folder.mkdir(parents=True, exist_ok=True)
    simulate(ALTIMETER, 1100 * scale).to_csv(folder / "events-en.csv", index=False)
    text = (EXAMPLES / "example-en.yaml").read_text(encoding="utf-8")
    text = text.replace("cycles_done: 1100", f"cycles_done: {1100 * scale}")
    path = folder / "case.yaml"
    path.write_text(text.replace("max_failures: 3", f"max_failures: {3 * scale}"), encoding="utf-8")
    return path


if __name__ == "__main__":
    write_examples()

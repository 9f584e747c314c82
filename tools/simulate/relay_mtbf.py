"""Simulated shipments of protection relays and claims on them: `python -m tools.simulate.relay_mtbf`."""

import math
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from relia.methods.relay_mtbf.tables import CLAIMS, UNITS

EXAMPLES = Path(__file__).parents[2] / "params" / "relay-mtbf"
END = pd.Timestamp("2024-12-31")
SEED = 27410
MOST_COPIES = 12
MEAN_WAIT_DAYS, MEAN_REPAIR_DAYS = 150, 55
NOTIFIED_SHARE, RETIRED_SHARE, FALSE_CLAIMS_PER_HOUR = 0.2, 0.02, 1e-6

# English, Russian, and the share of claims.
FAULTS = (
    ("Power supply", "Блок питания", 0.36),
    ("Output relay", "Выходное реле", 0.24),
    ("Binary input", "Дискретный вход", 0.17),
    ("Display", "Дисплей", 0.13),
    ("Processor board", "Плата процессора", 0.10),
)
NO_FAULTS = (
    ("No fault found", "Дефект не подтвердился", 0.5),
    ("Wrong settings", "Ошибка в уставках", 0.3),
    ("Overvoltage on site", "Перенапряжение на объекте", 0.2),
)


@dataclass(frozen=True)
class Product:
    name: str
    units: int
    years: float  # of shipments
    mtbf_h: float


EXAMPLE = (Product("RP-100", 240, 7, 330_000), Product("RP-200", 150, 5, 62_000), Product("RP-300", 60, 2.5, 300_000))


def simulate(products: tuple[Product, ...], seed: int = SEED) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables of units and claims, with `cause` and `site` in English."""
    random = np.random.default_rng(seed)
    units = pd.concat([_shipments(product, random) for product in products], ignore_index=True)
    units = units.sort_values(["shipped", "type"], ignore_index=True, kind="stable")
    units["serial"] = [f"{number:06d}" for number in range(1001, 1001 + len(units))]
    claims = _claims(units, random)
    notified = (random.random(len(units)) < NOTIFIED_SHARE) | units["serial"].isin(claims["serial"])
    units["commissioned"] = units["commissioned"].where(notified & (units["commissioned"] <= END))
    sites = "Substation " + pd.Series(random.integers(1, 40, len(units))).astype(str)
    units["site"] = sites.where(units["commissioned"].notna(), "")
    return units[[column.key for column in UNITS.columns if column.key != "count"]], claims


def _days(values: np.ndarray) -> pd.TimedeltaIndex:
    return pd.to_timedelta(np.ceil(values), unit="D")


def _shipments(product: Product, random: np.random.Generator) -> pd.DataFrame:
    shipped = END - _days(random.uniform(0, 365 * product.years, product.units))
    commissioned = shipped + _days(random.gamma(4, MEAN_WAIT_DAYS / 4, product.units))
    retired = commissioned + _days(random.uniform(300, 1500, product.units))
    retired = retired.where((random.random(product.units) < RETIRED_SHARE) & (retired <= END))
    dates = {"shipped": shipped, "commissioned": commissioned, "retired": retired}
    return pd.DataFrame({"type": product.name, "mtbf_h": product.mtbf_h, **dates})


def _claims(units: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Each round draws the next claim of every unit that is still running."""
    rounds = []
    running = units.assign(since=units["commissioned"], until=units["retired"].fillna(END))
    while len(running):
        rate = 1 / running["mtbf_h"].to_numpy() + FALSE_CLAIMS_PER_HOUR
        running = running.assign(
            date=running["since"] + _days(np.minimum(random.exponential(1 / rate) / 24, 10_000)),
            accepted=random.random(len(running)) > FALSE_CLAIMS_PER_HOUR / rate,
        ).query("date <= until")
        running = running.assign(since=running["date"] + _days(random.gamma(9, MEAN_REPAIR_DAYS / 9, len(running))))
        rounds.append(running.assign(returned=running["since"].where(running["since"] <= END)))
    claims = pd.concat(rounds).sort_values(["date", "serial"], ignore_index=True)
    fault, no_fault = (
        random.choice([cause[0] for cause in causes], len(claims), p=[cause[2] for cause in causes])
        for causes in (FAULTS, NO_FAULTS)
    )
    return claims[["serial", "date", "accepted", "returned"]].assign(
        cause=np.where(claims["accepted"], fault, no_fault)
    )


def write_english(units: pd.DataFrame, claims: pd.DataFrame, folder: Path) -> None:
    units.to_csv(folder / "units-en.csv", index=False, lineterminator="\n")
    claims = claims.assign(accepted=np.where(claims["accepted"], "yes", "no"))
    claims.to_csv(folder / "claims-en.csv", index=False, lineterminator="\n")


def write_russian(units: pd.DataFrame, claims: pd.DataFrame, folder: Path) -> None:
    units = units.assign(type=units["type"].str.replace("RP", "РЗ"), site=units["site"].str.replace("Substation", "ПС"))
    claims = claims.assign(
        accepted=np.where(claims["accepted"], "да", "нет"),
        cause=claims["cause"].map({english: russian for english, russian, _ in FAULTS + NO_FAULTS}),
    )
    for spec, table in ((UNITS, units), (CLAIMS, claims)):
        table.rename(columns={column.key: column.ru[0] for column in spec.columns}).to_csv(
            folder / f"{spec.name}-ru.csv", index=False, sep=";", date_format="%d.%m.%Y", lineterminator="\n"
        )


def write_case(folder: Path, scale: int = 1) -> Path:
    """`scale` times the example's 450 units, of up to 36 types: 223 gives 100,000 units."""
    copies = min(math.isqrt(scale), MOST_COPIES)
    products = tuple(
        replace(product, name=f"{product.name}-{copy}" if copy else product.name, units=product.units * scale // copies)
        for copy in range(copies)
        for product in EXAMPLE
    )
    folder.mkdir(parents=True, exist_ok=True)
    write_english(*simulate(products), folder)
    return Path(shutil.copy(EXAMPLES / "example-en.yaml", folder / "relay-mtbf.yaml"))


def main() -> None:
    units, claims = simulate(EXAMPLE)
    write_english(units, claims, EXAMPLES)
    write_russian(units, claims, EXAMPLES)


if __name__ == "__main__":
    main()

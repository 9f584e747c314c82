"""The parameters, and the table of lots."""

from collections.abc import Iterator

import pandas as pd

from relia import plugin
from relia.plugin import N_, Column, Kind, _

LOTS = plugin.TableSpec(
    "lots",
    N_("Lots tested"),
    (
        Column("lot", Kind.IDENTIFIER, ("Lot", "Batch"), ("Партия",), required=True),
        Column("trials", Kind.COUNT, ("Trials",), ("Опытов", "Число опытов"), required=True),
        Column("failures", Kind.COUNT, ("Failures",), ("Отказов", "Число отказов"), required=True),
    ),
    unique=("lot",),
)


class Tables(plugin.Section):
    lots: plugin.TableSource
    """Lots — one row for each lot, with its trials and its failures."""


class Params(plugin.CommonParams):
    norm: plugin.Probability
    """Norm — the least chance of success that is acceptable."""
    confidence: plugin.Probability
    """Confidence — of each one-sided bound."""
    data: Tables

    def conflicts(self) -> Iterator[plugin.Conflict]:
        if self.confidence <= 0.5:
            yield "confidence", _("a bound at this confidence shows nothing. Give more than 0.5, such as 0.9.")


def read(params: Params, reader: plugin.TableReader) -> pd.DataFrame:
    table = reader.read(LOTS, params.data.lots)
    lots = table.frame
    table.require(lots["trials"] > 0, "trials", _("this lot has no trials. Leave its row out."))
    table.require(lots["failures"] <= lots["trials"], "failures", _("{value} is more than the trials. Correct it."))
    return lots.astype({"trials": int, "failures": int})

"""Reads the tables that a parameter file names."""

import io

import pandas as pd

from relia.errors import InputError, Problems
from relia.inputs.columns import Kind, TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.files import Files, display_name
from relia.inputs.quantities import conversion, parse_unit
from relia.inputs.tables.reading import ColumnReading, Reading
from relia.inputs.tables.table import Table
from relia.language import _


class TableReader:
    def __init__(self, files: Files) -> None:
        self.files = files
        self.readings: list[Reading] = []

    def read(self, spec: TableSpec, source: TableSource) -> Table:
        name = display_name(source.file)
        raw = pd.read_csv(io.BytesIO(self.files.read(source.file)), dtype=object, na_filter=False)
        raw.index += 2
        problems, frame, headers = Problems(), {}, {}
        for column in spec.columns:
            names = {name.casefold(): 1.0 for name in (column.key, *column.en, *column.ru)}
            for header in raw if column.unit else ():
                stem, _comma, written = header.rpartition(", ")
                if (
                    stem.casefold() in names
                    and (unit := parse_unit(written))
                    and (unit.unit == "km") == (column.unit == "km")
                ):
                    names[header.casefold()] = unit.value * conversion(unit.unit, column.unit or "")
            header = next((header for header in raw if header.casefold() in names), None)
            if header:
                headers[column.key] = header
            elif column.required:
                problems.add(f"{name}: {column.key}?")
            cells = raw[header] if header else pd.Series("", index=raw.index, dtype=object)
            words = {word.casefold(): key for key, said in column.choices.items() for word in (key, *said)}
            chosen = cells.str.casefold().map(lambda cell, words=words: words.get(cell, ""))
            if column.kind in (Kind.IDENTIFIER, Kind.TEXT):
                frame[column.key] = cells
            elif column.kind is Kind.CHOICE:
                frame[column.key] = chosen
            elif column.kind in (Kind.DATE, Kind.TIMESTAMP):
                frame[column.key] = pd.to_datetime(cells, format="ISO8601").astype("datetime64[ns]")
            elif column.kind is Kind.YES_NO:
                said = chosen.where(chosen != "", cells)
                frame[column.key] = said.map({"yes": True, "да": True, "no": False, "нет": False}).astype("boolean")
            else:
                factor = names[header.casefold()] if header else 1.0
                frame[column.key] = pd.to_numeric(cells, errors="coerce").astype(float) * factor
                if column.kind is Kind.NUMBER_OR_CHOICE:
                    frame[f"{column.key}:choice"] = chosen
        problems.raise_any()
        columns = tuple(ColumnReading(header, key, spec[key].title, "") for key, header in headers.items())
        self.readings.append(Reading(spec.name, _(spec.title), name, "CSV", (1, 1), columns, len(raw)))
        return Table(pd.DataFrame(frame), name, headers, {key: raw[h].to_numpy() for key, h in headers.items()})

    def read_together(self, *tables: tuple[TableSpec, TableSource | None]) -> list[Table | None]:
        """Read several tables, and report the problems of them all at once. A table with no source is None."""
        problems = Problems()
        read: list[Table | None] = []
        for spec, source in tables:
            try:
                read.append(self.read(spec, source) if source else None)
            except InputError as error:
                problems.absorb(error)
        problems.raise_any()
        return read

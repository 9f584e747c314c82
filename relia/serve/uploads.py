"""Files that are dropped on the page: they are put beside the parameter file, and matched to its tables."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from relia.errors import InputError
from relia.inputs.fields import TableSource
from relia.inputs.files import Files
from relia.inputs.tables import TableReader
from relia.language import _
from relia.serve.checking import Checked, Slot, has_files
from relia.serve.report_file import DATA_SUFFIXES, PROGRAM_KEYS, TABLE_SUFFIXES, ReportFile
from relia.serve.workspace import safe_name, write_whole

MAX_UPLOAD_BYTES = 200_000_000
REPLACED = ".replaced"

Fit = tuple[bool, int]  # whether a header has all that a table needs, and how much of it is known


def too_large() -> str:
    message = _("The page takes up to {limit} MB at a time. Copy a larger file into the report's folder yourself.")
    return message.format(limit=MAX_UPLOAD_BYTES // 1_000_000)


def name_for(report: ReportFile, sent: str) -> str:
    """The name that an uploaded file will have. Only data are taken."""
    name = safe_name(sent.replace("\\", "/").rpartition("/")[2])
    path = report.files().path(name).resolve()
    values = report.values()
    programs = [report.files().path(values[key]).resolve() for key in PROGRAM_KEYS if isinstance(values.get(key), str)]
    if Path(name).suffix.lower() not in DATA_SUFFIXES or any(map(path.is_relative_to, programs)):
        message = _("{file} was not taken. The page takes tables, pictures and text, and no programs: {kinds}.")
        raise InputError(message.format(file=name, kinds=" ".join(DATA_SUFFIXES)))
    return name


def store(report: ReportFile, name: str, content: bytes) -> Path | None:
    """Returns where the file that had this name was moved to, if it differed."""
    path, kept = report.files().path(name), None
    with report.workspace.lock:
        if path.exists() and path.read_bytes() != content:
            folder = report.workspace.inside(path.parent / REPLACED)
            folder.mkdir(exist_ok=True)
            kept = next(each for n in count(1) if not (each := folder / f"{path.stem} ({n}){path.suffix}").exists())
            write_whole(kept, path.read_bytes())
        write_whole(path, content)
    return kept


def assignments(checked: Checked, names: Sequence[str], files: Files) -> dict[str, list[str]]:
    """The files among `names` that each table should be read from, by its slot's key."""
    slots = [slot for slot in checked.slots if slot.spec]
    names = [name for name in names if name.lower().endswith(TABLE_SUFFIXES)]
    reader, chosen = TableReader(files), dict[str, list[str]]()
    for name in names:
        for key in set(_tables_in(name, slots, reader)):
            chosen.setdefault(key, []).append(name)
    # So that the user sees the sheet, and can say what its columns are.
    unplaced = [name for name in names if not any(name in taken for taken in chosen.values())]
    for slot in slots:
        if slot.is_needed and slot.key not in chosen and not has_files(slot, checked):
            offered = unplaced or [name for name in names if _may_share(slot, name, reader)]
            if offered:
                chosen[slot.key] = [max(offered, key=lambda name: _best_fit(slot, name, reader))]
                unplaced = [name for name in unplaced if name not in chosen[slot.key]]
    return chosen


def _tables_in(name: str, slots: Sequence[Slot], reader: TableReader) -> Iterator[str]:
    """Each sheet goes to the one table that it fits best: a log of failures has the columns of a list of cars too."""
    for sheet in _sheets(name, reader):
        fits = {slot.key: _fit(slot, name, sheet, reader) for slot in slots}
        if complete := [key for key, (is_complete, _score) in fits.items() if is_complete]:
            yield max(complete, key=fits.__getitem__)


def _may_share(slot: Slot, name: str, reader: TableReader) -> bool:
    return len(_sheets(name, reader)) > 1 or _best_fit(slot, name, reader)[0]


def _best_fit(slot: Slot, name: str, reader: TableReader) -> Fit:
    return max(_fit(slot, name, sheet, reader) for sheet in _sheets(name, reader))


def _fit(slot: Slot, name: str, sheet: str | None, reader: TableReader) -> Fit:
    assert slot.spec is not None
    ranks = [(False, 0)]
    # Next year's file may need the same matches as this year's.
    for columns in ({}, slot.source.columns) if slot.source and slot.source.columns else ({},):
        with suppress(InputError):
            source = TableSource(file=name, sheet=sheet, columns=columns)
            ranks += (located.rank for located in reader.search(slot.spec, source))
    return max(ranks)


def _sheets(name: str, reader: TableReader) -> Sequence[str | None]:
    return reader.sheet_names(name) or [None]

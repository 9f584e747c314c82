"""What a parameter file holds that is valid, but may not be what its author meant."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from relia.inputs.files import Files, display_name
from relia.inputs.method import Method
from relia.inputs.parameter_file import ParameterFile, read_parameter_file
from relia.inputs.yaml_tree import KeyPath, leaves
from relia.language import LANGUAGES, _

STARTER_SCHEMA = "relia.schema.json"
_FREE_TEXT = {"report", "name", "title", "columns", "ignore", "where", "values", "sheet", "accepted_reservations"}
_NOT_FREE_TEXT = {"date", "start", "end", "role"}
# These say what was observed, so they cannot stay as they are once the tables are the user's own.
OBSERVATION = {"start_date", "end_date", "observed_until", "cycles_done", "samples", "totals", "period"}
_CONFIRMED = re.compile(r"#\s*(?:ok|ок|checked|проверено)\s*$", re.IGNORECASE)


@dataclass(frozen=True)
class Notice:
    code: str  # of the report's warning
    message: str
    could_change_verdict: bool = False


def notices(method: Method[Any, Any], file: ParameterFile, files: Files) -> tuple[Notice, ...]:
    return (*_texts_cut_at_hash(file), *_example_data(method, file, files))


def _texts_cut_at_hash(file: ParameterFile) -> Iterator[Notice]:
    message = _('"{rest}" was taken for a comment and left out. If it is part of the text, put the text in quotes.')
    for path, rest in file.cut_at_hash.items():
        if _FREE_TEXT.intersection(path) and path[-1] not in _NOT_FREE_TEXT and not file.is_overridden(path):
            yield Notice("text-cut-at-hash", str(file.problem(path, message.format(rest=rest))))


def _example_data(method: Method[Any, Any], file: ParameterFile, files: Files) -> Iterator[Notice]:
    for language in sorted(LANGUAGES, key=lambda each: each != file.language):
        path = method.example(language)
        if path.is_file() and file.name != path.name and _began_as(file.text, path.read_text(encoding="utf-8")):
            originals = Files(path.parent)
            yield from _left_in(file, files, read_parameter_file(originals, path.name), originals)
            return


def _began_as(text: str, example: str) -> bool:
    """Whether `relia new` wrote the file. Its user may have deleted the first line, but seldom every comment."""
    comments = [set(re.findall(r"# (\S.{15,}\S)", each)) for each in (text, example)]
    shared = len(comments[0] & comments[1])
    is_edited = shared > len(comments[1]) / 2 and text.splitlines() != example.splitlines()
    return is_edited or (f"$schema={STARTER_SCHEMA}" in text and shared > 0)


def _left_in(file: ParameterFile, files: Files, example: ParameterFile, originals: Files) -> Iterator[Notice]:
    given = dict(leaves(example.values))
    simulated = {_lines(originals.read(name)) for name in _file_names(given) if originals.path(name).is_file()}
    used = {name: content for name, content in files.used.items() if name != file.name}
    tables = [name for name, content in used.items() if len(content) < 1 << 22 and _lines(content) in simulated]
    same = [path for path, value in leaves(file.values) if given.get(path) == value and not _confirmed(file, path)]
    observed = [path for path in same if OBSERVATION.intersection(path)]
    described = [path for path in same if path[0] == "report" and path[-1] not in ("role", "position")]
    is_mixed = len(tables) < len(used)
    if tables:
        message = _("These files hold the simulated data of the example: {files}. Put your own records in their place.")
        yield Notice("example-data", message.format(files=", ".join(map(display_name, tables))), is_mixed)
    if keys := dict.fromkeys(".".join(path[:2]) for path in (*observed, *described)):
        message = _(
            "{file} still has the example's values of {keys}. Replace them, and check the norms too. Where a value "
            "is right, end its line with # ok."
        )
        cuts_records = is_mixed and any(path[0] != "report" for path in observed)
        yield Notice("example-data", message.format(file=file.name, keys=", ".join(keys)), cuts_records)


def _file_names(values: Mapping[KeyPath, Any]) -> Iterator[str]:
    return (value for value in values.values() if isinstance(value, str) and value.endswith((".csv", ".xlsx")))


def _lines(content: bytes) -> bytes:
    return content.replace(b"\r\n", b"\n")


def _confirmed(file: ParameterFile, path: KeyPath) -> bool:
    lines = file.text.splitlines()
    numbers = (file.lines.get(path[:depth], 0) for depth in range(1, len(path) + 1))
    return file.is_overridden(path) or any(0 < n <= len(lines) and _CONFIRMED.search(lines[n - 1]) for n in numbers)

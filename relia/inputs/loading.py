"""Everything that a report is made from, read and checked."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic

from pydantic import BaseModel

from relia.errors import InputError, Problems
from relia.inputs.fields import InputFile, ParameterError, TableSource
from relia.inputs.files import Files
from relia.inputs.logo import read_logo
from relia.inputs.method import DataT, Method, ParamsT
from relia.inputs.notices import Notice, notices
from relia.inputs.parameter_file import ParameterFile, read_parameter_file
from relia.inputs.tables import Reading, TableReader
from relia.inputs.validation import validate
from relia.language import _, speaking


@dataclass(frozen=True)
class Inputs(Generic[ParamsT, DataT]):
    file: ParameterFile
    files: Files
    params: ParamsT
    data: DataT
    readings: tuple[Reading, ...]
    notices: tuple[Notice, ...] = ()  # all that the report must warn of, the tables' doubts among them


_handed_over: list[Inputs[Any, Any]] = []


@contextmanager
def handing_over(inputs: Inputs[Any, Any]) -> Iterator[None]:
    """Let a notebook in this process have what was just checked, so that no table is read twice."""
    _handed_over.append(inputs)
    try:
        yield
    finally:
        _handed_over.pop()


def load(method: Method[ParamsT, DataT], path: str | Path, overrides: Sequence[str] = ()) -> Inputs[ParamsT, DataT]:
    for inputs in _handed_over:
        same_request = (str(path), tuple(overrides)) == (inputs.file.name, inputs.file.overrides)
        if same_request and inputs.params.method == method.name:
            return inputs
    files = Files(Path(path).parent)
    return load_file(method, read_parameter_file(files, Path(path).name, overrides), files)


def load_file(
    method: Method[ParamsT, DataT], file: ParameterFile, files: Files, reader: TableReader | None = None
) -> Inputs[ParamsT, DataT]:
    with speaking(file.language, method.name):
        if file.values.get("method") != method.name:
            message = _("this notebook is for the method {method}. Use the notebook of the file's own method.")
            raise InputError(file.problem("method", message.format(method=method.name)))
        params = validate(file, method.params)
        read_named_files(file, params, files)
        if logo := params.report.organisation.logo:
            read_logo(files, logo.file)
        reader = reader or TableReader(files)
        try:
            data = method.read(params, reader)
        except ParameterError as error:
            raise located(error, file) from None
        readings = tuple(reader.readings)
        doubts = [Notice("table-doubt", str(doubt), doubt.matters) for each in readings for doubt in each.doubts]
        return Inputs(file, files, params, data, readings, (*notices(method, file, files), *dict.fromkeys(doubts)))


def located(error: ParameterError, file: ParameterFile) -> InputError:
    return InputError(*(file.problem(key, message) for key, message in error.conflicts))


def read_named_files(file: ParameterFile, params: BaseModel, files: Files) -> None:
    problems = Problems()
    for path, named in _named_files(params, ()):
        try:
            for name in files.matching(named.file) if isinstance(named, TableSource) else [named.file]:
                files.read(name)
        except InputError as error:
            problems.add(file.problem(path, str(error)))
    problems.raise_any()


def _named_files(value: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], InputFile]]:
    if isinstance(value, InputFile):
        yield path, value
    elif isinstance(value, BaseModel | dict | list | tuple):
        for key, item in dict(value).items() if isinstance(value, BaseModel | dict) else enumerate(value):
            yield from _named_files(item, (*path, str(key)))

"""Reads a report's inputs as a build would, and keeps all that the page can show even where some are wrong."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import ValidationError

from relia.errors import InputError, Problem
from relia.inputs.columns import TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.loading import Inputs, load_file
from relia.inputs.method import Method
from relia.inputs.parameter_file import ParameterFile, read_parameter_file
from relia.inputs.tables import TableReader
from relia.inputs.validation import validate
from relia.language import current_language, speaking
from relia.run.check import review
from relia.run.opening import method_of
from relia.serve.report_file import ReportFile
from relia.serve.shapes import Shape, shape_of
from relia.serve.yaml_edit import Place, value_at


@dataclass(frozen=True)
class Slot:
    """The place of a table in the parameter file."""

    place: Place
    shape: Shape
    spec: TableSpec | None  # None while its columns depend on parameters that are not yet right
    source: TableSource | None  # None while there is no file, or the options are wrong

    is_needed: bool  # by any report that has records

    @property
    def key(self) -> str:
        return ".".join(map(str, self.place))


@dataclass
class Checked:
    reader: TableReader
    values: dict[str, Any] = field(default_factory=dict)
    method: Method[Any, Any] | None = None  # None for a file that does not parse, or names no known method
    params: Any = None  # None while any is wrong
    inputs: Inputs[Any, Any] | None = None  # None while anything is wrong
    problems: list[Problem] = field(default_factory=list)
    unlisted: int = 0  # further problems
    warnings: list[str] = field(default_factory=list)

    @property
    def shape(self) -> Shape:
        assert self.method is not None
        return shape_of(self.method.params)

    @property
    def slots(self) -> list[Slot]:
        specs = {spec.name: spec for spec in self._specs()}
        tables = sorted(self.shape.tables(), key=lambda table: -len(table[0]))
        # Where one table may stand for several, the model can require none of them.
        is_any_required = any(shape.required for _place, shape in tables)
        slots = []
        for place, shape in tables:
            spec, source = specs.get(shape.key), _source(shape, value_at(self.values, place))
            slots.append(Slot(place, shape, spec, source, shape.required or not is_any_required))
        return slots

    def _specs(self) -> Iterator[TableSpec]:
        assert self.method is not None
        # With defaults alone, a method whose columns depend on its parameters finds those missing.
        with suppress(AttributeError):
            yield from self.method.tables(self.params or self.method.params.model_construct())

    def note(self, error: InputError) -> None:
        self.problems += [problem for problem in error.problems if problem not in self.problems]
        self.unlisted += error.total - len(error.problems)


def check(report: ReportFile) -> Checked:
    """Its messages are in the page's language, whatever that of the report."""
    checked, language = Checked(TableReader(report.files())), current_language()
    try:
        with speaking(language):
            file = _parameter_file(report, checked.reader, language)
            checked.values = file.values
            checked.method = method_of(file)
    except InputError as error:
        checked.note(error)
        return checked
    with speaking(language, checked.method.name):
        try:
            checked.params = validate(file, checked.method.params)
            inputs = load_file(checked.method, file, checked.reader.files, checked.reader)
            checked.warnings = [notice.message for notice in review(inputs, report.files())]
            checked.inputs = inputs
        except InputError as error:
            checked.note(error)
            if not checked.reader.previews(1) and not any(one.file != file.name for one in error.problems if one.file):
                _read_tables_alone(checked)
    return checked


def shape_for(report: ReportFile) -> Shape:
    """With no table read."""
    with speaking(current_language()):
        return shape_of(method_of(_parameter_file(report, TableReader(report.files()), current_language())).params)


def _parameter_file(report: ReportFile, reader: TableReader, language: str) -> ParameterFile:
    try:
        return replace(read_parameter_file(reader.files, report.path.name), language=language)
    except InputError:
        return read_parameter_file(reader.files, report.path.name, [f"language={language}"])


def _read_tables_alone(checked: Checked) -> None:
    """So that the user may begin with the records, before the norms are filled in."""
    tables = []
    for slot in checked.slots:
        with suppress(InputError):  # a missing file is told of once the parameters are right
            if slot.spec and slot.source and all(map(checked.reader.files.read, files_of(slot, checked))):
                tables.append((slot.spec, slot.source))
    try:
        checked.reader.read_together(*tables)
    except InputError as error:
        checked.note(error)


def files_of(slot: Slot, checked: Checked) -> list[str]:
    with suppress(InputError):
        return checked.reader.files.matching(slot.source.file) if slot.source else []
    return []


def has_files(slot: Slot, checked: Checked) -> bool:
    with suppress(InputError):
        return any(checked.reader.files.path(name).is_file() for name in files_of(slot, checked))
    return False


def _source(shape: Shape, value: Any) -> TableSource | None:
    if isinstance(value, dict):  # a method's own keys are checked with its other parameters
        value = {key: item for key, item in value.items() if key in TableSource.model_fields or key not in shape.fields}
    with suppress(ValidationError):
        return TableSource.model_validate(value)
    return None

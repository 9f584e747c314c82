"""The list of cars and the failure log (form G.1), and the checks between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from relia.errors import Problems
from relia.inputs import columns
from relia.inputs.columns import Column, TableSpec
from relia.inputs.failure_classes import FAILURE_COUNT
from relia.inputs.fields import ParameterError
from relia.inputs.tables import Table, TableReader
from relia.language import N_, _
from relia.methods.freight_car.params import Params

_IDENTIFIER, _TEXT, _NUMBER = columns.Kind.IDENTIFIER, columns.Kind.TEXT, columns.Kind.NUMBER

COUNTED_CLASSES = ("design", "manufacturing", "component")  # 6.1.2
CLASSES = {
    "design": ("design", "конструктивный", "конструкционный"),
    "manufacturing": ("manufacturing", "производственный", "production"),
    "component": ("component", "отказ комплектующего", "комплектующие", "комплектующего", "комплектующих"),
    "dependent": ("dependent", "зависимый"),
    "external": ("external", "внешнее воздействие", "внешний"),
    "operator": ("operator", "эксплуатационный", "нарушение правил эксплуатации", "ошибка персонала"),
    "preventive": ("preventive", "устранён при обслуживании", "профилактический", "предупреждённый"),
}
_CAR = Column(
    "car",
    _IDENTIFIER,
    ("Car number", "Wagon", "Wagon number", "Car No."),
    ("Сетевой № вагона", "Номер вагона", "№ вагона", "Вагон", "Сетевой номер вагона", "Сетевой номер"),
    N_("The car's network number, or any other identifier"),
    required=True,
)
_SERIAL = Column(
    "serial",
    _IDENTIFIER,
    ("Serial number",),
    ("Заводской № вагона", "Заводской номер", "Заводской номер вагона", "Заводской №"),
    N_("The maker's number"),
)
_SINCE_START = "Фактическая наработка с даты начала эксплуатационных испытаний"
_RUN, _TIME = ("Run", "Mileage", "Distance"), ("Operating time", "Operating", "Time in service")
_BEFORE_TEST = ("Наработка до испытаний", "Наработка до начала испытаний")
_BEFORE_RUN = ("Run before the test", "Prior run"), ("Пробег до испытаний", "Пробег до начала испытаний", *_BEFORE_TEST)
_BEFORE_TIME = ("Time before the test", "Prior operating time", "Age at the start"), _BEFORE_TEST

CARS = TableSpec(
    "cars",
    N_("Cars"),
    (
        _CAR,
        Column(
            "run_km",
            _NUMBER,
            _RUN,
            ("Пробег", "Наработка", _SINCE_START),
            N_("Its run in the test"),
            "km",
            adds_up=True,
        ),
        Column(
            "operating_h",
            _NUMBER,
            _TIME,
            ("Наработка", _SINCE_START),
            N_("Its operating time in the test"),
            "h",
            adds_up=True,
        ),
        Column("prior_run_km", _NUMBER, *_BEFORE_RUN, N_("Its run before the test. Empty for a new car"), "km"),
        Column("prior_operating_h", _NUMBER, *_BEFORE_TIME, N_("The same as an operating time"), "h"),
        _SERIAL,
        Column("model", _TEXT, ("Model",), ("Модель", "Модель вагона"), N_("The car's model")),
        Column("built", _TEXT, ("Built", "Build date"), ("Дата постройки", "Год постройки"), N_("When it was built")),
        Column("depot", _TEXT, ("Depot",), ("Депо", "Депо приписки"), N_("Its home depot")),
    ),
    any_of=(("run_km", "operating_h"),),
    unique=("car",),
)
FAILURES = TableSpec(
    "failures",
    N_("Failures"),
    (
        _SERIAL,
        _CAR,
        Column(
            "date",
            columns.Kind.DATE,
            ("Date of failure", "Failure date"),
            ("Дата возникновения отказа", "Дата отказа", "Дата", "Дата возникновения отказа (неисправности)"),
            N_("The day of the failure"),
        ),
        Column("symptom", _TEXT, ("Symptom",), ("Внешнее проявление отказа", "Проявление"), N_("How it showed")),
        Column(
            "lifetime",
            _TEXT,
            ("Run since entering service",),
            ("Фактическая наработка с начала эксплуатации",),
            N_("A field of form G.1; not used in the calculation"),
        ),
        Column(
            "run_km",
            _NUMBER,
            _RUN,
            (_SINCE_START, "Пробег", "Наработка"),
            N_("The car's run from the start of the test to the failure"),
            "km",
        ),
        Column("operating_h", _NUMBER, _TIME, ("Наработка", _SINCE_START), N_("The same as an operating time"), "h"),
        Column(
            "restoration_h",
            _NUMBER,
            ("Restoration time", "Restoration", "Repair time"),
            (
                "Фактическое время восстановления",
                "Время восстановления",
                "Восстановление",
                "Фактическое время восстановления (без учета времени на подготовительные работы)",
            ),
            N_("With fault-finding, but without preparation and transport (6.1.5)"),
            "h",
            adds_up=True,
        ),
        Column(
            "returned",
            _TEXT,
            ("Back in service",),
            ("Фактическая дата ввода в эксплуатацию восстановленного вагона",),
            N_("A field of form G.1; not used in the calculation"),
        ),
        Column("cause", _TEXT, ("Cause",), ("Причина отказа", "Причина"), N_("Its cause, in words")),
        Column(
            "counted",
            columns.Kind.YES_NO,
            ("Counted", "Assessment"),
            ("Оценка отказа", "Учитываемый", "Учитывается"),
            N_("The manufacturer's assessment. It overrides the class"),
            choices={
                "yes": ("yes", "учитываемый", "counted"),
                "no": ("no", "не учитываемый", "неучитываемый", "not counted", "excluded"),
            },
            overrides="class",
        ),
        Column("part", _TEXT, ("Part", "Assembly"), ("Узел", "Составная часть", "Деталь"), N_("The part that failed")),
        Column(
            "class",
            columns.Kind.CHOICE,
            ("Class", "Failure class"),
            ("Вид отказа", "Класс отказа", "Класс"),
            N_("Design, manufacturing and component failures count; the others do not (6.1.2)"),
            choices=CLASSES,
        ),
        Column(
            "limit_state",
            columns.Kind.YES_NO,
            ("Limit state",),
            ("Предельное состояние", "Ресурсный отказ"),
            N_("Whether it was a limit state. Only these count for a life"),
        ),
        FAILURE_COUNT,
    ),
    any_of=(("class", "counted"),),
    expands=True,
    may_be_empty=True,
)
AGE_COLUMNS = {"run_km": "km", "operating_h": "h"}


@dataclass(frozen=True)
class Data:
    cars: Table
    failures: Table
    counts: pd.Series  # for each failure, whether it counts

    @property
    def counted(self) -> pd.DataFrame:
        return self.failures.frame[self.counts]

    def of_counted(self, key: str) -> np.ndarray:
        """A column of numbers from `counted`, without copying the others."""
        return _numbers(self.failures.frame, key)[self.counts.to_numpy(dtype=bool)]

    def of_cars(self, key: str) -> np.ndarray:
        return _numbers(self.cars.frame, key)

    @cached_property
    def owners(self) -> np.ndarray:
        """For each counted failure, the position of its car."""
        return pd.Index(self.cars.frame["car"]).get_indexer(self.counted["car"])

    @property
    def excluded(self) -> pd.DataFrame:
        return self.failures.frame[~self.counts]


def _numbers(frame: pd.DataFrame, key: str) -> np.ndarray:
    return frame[key].to_numpy(dtype=float)


def age_column(unit: str) -> str:
    return "run_km" if unit == "km" else "operating_h"


def read_tables(params: Params, reader: TableReader) -> Data | None:
    if params.data is None:
        return None
    cars, failures = reader.read_together((CARS, params.data.cars), (FAILURES, params.data.failures))
    assert cars is not None and failures is not None
    log = failures.frame
    data = Data(cars, failures, log["counted"].fillna(log["class"].isin(COUNTED_CLASSES)).astype(bool))
    _require_columns(params, data)
    problems = Problems()
    needed = {age_column(one.total_unit) for one in params.indicators if not one.kind.of_restorations}
    for key in sorted(needed):
        cars.refuse(problems, cars.frame[key].isna(), key, _("the cell is empty. Enter the car's total in the test."))
    _check_failures(cars, failures, problems)
    problems.raise_any()
    return data


def _require_columns(params: Params, data: Data) -> None:
    cars, failures = data.cars, data.failures
    conflicts = []
    for n, indicator in enumerate(params.indicators):
        key = age_column(indicator.total_unit)
        if not indicator.kind.of_restorations and not cars.frame[key].sum() > 0:
            message = _('this indicator needs the column "{column}" in {file}, with a total above zero. Add it.')
            conflicts.append((f"indicators.{n}", message.format(column=key, file=cars.name)))
        # Taking a missing column for "no limit states" would pass any life.
        if indicator.kind.of_limit_states and data.counts.any() and failures.frame["limit_state"].isna().all():
            message = _('a life counts only limit states. Fill in the column "limit_state" in {file}.')
            conflicts.append((f"indicators.{n}", message.format(file=failures.name)))
    if conflicts:
        raise ParameterError(*conflicts)


def _check_failures(cars: Table, failures: Table, problems: Problems) -> None:
    log = failures.frame
    fleet = cars.frame.set_index("car").reindex(log["car"]).set_axis(log.index)
    unknown = _("{value} is not in {file}. Add the car there, or correct the number.").replace("{file}", cars.name)
    failures.refuse(problems, ~log["car"].isin(cars.frame["car"]), "car", unknown)
    for key in AGE_COLUMNS:
        beyond = _("{value} is beyond this car's total in {file}. Correct one of the two.").replace("{file}", cars.name)
        failures.refuse(problems, log[key] > fleet[key] * (1 + 1e-12), key, beyond)
    failures.refuse(
        problems,
        log["counted"].isna() & (log["class"] == ""),
        "counted" if failures.has("counted") else "class",
        _("the failure has neither a class nor an assessment. Enter one of them."),
    )

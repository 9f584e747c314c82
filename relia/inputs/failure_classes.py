"""The classes of failure in the log of a bench test."""

from relia.inputs.columns import Column, Kind
from relia.language import N_

EXCLUDED_CLASSES = ("dependent", "operator", "overstress")

FAILURE_CLASS = Column(
    "class",
    Kind.CHOICE,
    ("Class", "Failure class"),
    ("Вид отказа", "Класс", "Класс отказа"),
    N_("Dependent, operator and overstress failures do not count. A failure with no class counts."),
    choices={
        "design": ("design", "конструктивный", "конструкционный"),
        "manufacturing": ("manufacturing", "производственный"),
        "component": ("component", "отказ комплектующего", "комплектующего изделия", "комплектующие", "комплектующее"),
        "independent": ("independent", "независимый", "relevant", "учитываемый"),
        "dependent": ("dependent", "зависимый"),
        "operator": (
            "operator",
            "по вине персонала",
            "ошибка персонала",
            "ошибка оператора",
            "персонал",
            "эксплуатационный",
        ),
        "overstress": (
            "overstress",
            "превышение воздействий",
            "превышение режима",
            "превышение уровней ВВФ",
            "перегрузка",
        ),
    },
)

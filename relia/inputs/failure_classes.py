"""The columns that failure logs share: the classes of a bench test, and the count."""

from relia.inputs.columns import Column, Kind, count_column
from relia.language import N_

EXCLUDED_CLASSES = ("dependent", "operator", "overstress")

FAILURE_COUNT = count_column(
    N_("How many like failures the row stands for; 1 if empty."),
    ("Number of failures", "Failures", "Failure count", "Occurrences"),
    ("Количество отказов", "Число отказов", "Кол-во отказов", "Отказов", "Количество случаев", "Число случаев"),
)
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

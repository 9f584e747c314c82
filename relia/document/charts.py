"""The style of figures: the report's font, language and decimal mark, and lines that read in greyscale."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from textwrap import wrap
from typing import Any, Self

import matplotlib
from matplotlib import dates, figure, font_manager, rcsetup, ticker
from matplotlib.axis import Axis

from relia import installation
from relia.document.blocks import Figure
from relia.document.numbers import SUPERSCRIPTS, day, fixed, given
from relia.document.rich_text import Inline
from relia.language import current_language

INK, ACCENT, GREY, SHADE = "#111111", "#1f4e79", "#777777", "#dce4ec"
WIDTH_CM = 16.5
_CM = 1 / 2.54
STYLE: dict[Any, Any] = {
    "font.family": ["STIXGeneral", "STIX Two Math", "DejaVu Sans"],
    "font.size": 10,
    "mathtext.fontset": "stix",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.prop_cycle": rcsetup.cycler(color=[ACCENT, INK, "#a5481b", GREY], linestyle=["-", "--", "-.", ":"]),
    "grid.color": "#dddddd",
    "grid.linewidth": 0.4,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "hatch.linewidth": 0.5,
    "figure.figsize": (WIDTH_CM * _CM, 8 * _CM),
    "svg.fonttype": "path",
    "svg.hashsalt": "relia",
    "timezone": "UTC",
}


@cache
def add_fonts() -> None:
    """Leave matplotlib only its own fonts and ours, so that a machine's fonts cannot change a figure."""
    own = matplotlib.get_data_path()
    manager = font_manager.fontManager
    ours = set(STYLE["font.family"])
    manager.ttflist = [font for font in manager.ttflist if font.fname.startswith(own) or font.name not in ours]
    manager.addfont(installation.math_font())


@contextmanager
def blank_figure(height: float, margins: Sequence[float] | None) -> Iterator[figure.Figure]:
    """With no axes. The report's style holds until the block ends. Sizes are as for `Chart`."""
    add_fonts()
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(STYLE | {"text.parse_math": False})
        drawing = figure.Figure((WIDTH_CM * _CM, height * _CM), layout=None if margins else "constrained")
        if margins:
            left, bottom, right, top = margins
            drawing.subplots_adjust(left / WIDTH_CM, bottom / height, 1 - right / WIDTH_CM, 1 - top / height)
        yield drawing


class Chart:
    """`with Chart(caption) as chart:` draw on `chart.axes`; after the block, `chart.block` is the figure.

    Sizes are in centimetres. `margins` (left, bottom, right, top) take the place of automatic layout, which
    draws everything twice. Other keywords go to `Figure.subplots`. Text is never read as mathematics.
    """

    block: Figure

    def __init__(
        self, caption: Inline, *, height: float = 7.5, margins: Sequence[float] | None = None, **subplots: Any
    ) -> None:
        self._caption, self._height, self._margins, self._subplots = caption, height, margins, subplots
        self._contexts = ExitStack()

    def __enter__(self) -> Self:
        self.figure = self._contexts.enter_context(blank_figure(self._height, self._margins))
        self.axes: Any = self.figure.subplots(**self._subplots)
        return self

    def legend(self, columns: int = 3) -> None:
        """One legend of all the labelled lines, above the axes, where it hides no data."""
        pairs = (zip(*axes.get_legend_handles_labels(), strict=True) for axes in self.figure.axes)
        entries = {label: handle for pair in pairs for handle, label in pair}
        place: Any = "upper center" if self._margins else "outside upper center"
        self.figure.legend(entries.values(), entries.keys(), loc=place, ncols=columns, borderaxespad=0.1)

    def __exit__(self, error: object, *_details: object) -> None:
        with self._contexts:
            if error is None:
                self.block = Figure(self._caption, as_svg(self.figure))


def as_svg(drawing: figure.Figure, **options: Any) -> str:
    for axes in drawing.axes:
        _localise(axes.xaxis)
        _localise(axes.yaxis)
    output = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "relia", "svg.fonttype": "path"}):
        drawing.savefig(output, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")), **options)
    svg = output.getvalue()
    # The comments repeat each label, and a control character there would make the XML invalid.
    return re.sub(r">\s+<", "><", re.sub(r"<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.DOTALL))


def short_label(label: str, width: int = 28, lines: int = 2) -> str:
    """A user's name, wrapped to fit beside an axis. A leading underscore would hide it from a legend."""
    shown = "\n".join(wrap(label, width, max_lines=lines, placeholder="…"))
    return " " + shown if shown.startswith("_") else shown


class NumberTicks(ticker.Formatter):
    def __call__(self, value: float, pos: int | None = None) -> str:
        return given(value)

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        step = abs(values[1] - values[0]) if len(values) > 1 else 0
        cleaned = [0.0 if abs(value) < step * 1e-6 else float(f"{value:.11g}") for value in values]
        largest = max(map(abs, cleaned), default=0)
        if not 1e-3 <= largest < 1e12:
            return [given(value) for value in cleaned]
        places = next((n for n in range(12) if all(round(value, n) == value for value in cleaned)), 3)
        return [fixed(value, places) for value in cleaned]


def round_ticks(low: float, high: float, *, bins: int, steps: Sequence[float]) -> list[tuple[float, str]]:
    """The value and label of each tick from `low` to `high`, for a scale that is drawn without matplotlib's axes."""
    slack = 1e-9 * (high - low)
    candidates = ticker.MaxNLocator(bins, steps=steps).tick_values(low, high)
    values = [float(value) for value in candidates if low - slack <= value <= high + slack]
    return list(zip(values, NumberTicks().format_ticks(values), strict=True))


def _logarithmic_tick(value: float, _position: int | None) -> str:
    exponent = math.log10(value) if value > 0 else 0.5
    if abs(exponent - round(exponent)) > 1e-9 or 1e-2 <= value <= 1e4:
        return given(value)
    return "10" + str(round(exponent)).translate(SUPERSCRIPTS)


class _DateTicks(ticker.Formatter):
    def __call__(self, value: float, pos: int | None = None) -> str:
        return day(dates.num2date(value))

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        moments = [dates.num2date(value) for value in values]
        if any(moment.hour or moment.minute for moment in moments):
            return [f"{day(moment)}\n{moment:%H:%M}" for moment in moments]
        if any(moment.day != 1 for moment in moments):
            return [day(moment) for moment in moments]
        monthly = "%m.%Y" if current_language() == "ru" else "%Y-%m"
        return [moment.strftime(monthly if any(m.month != 1 for m in moments) else "%Y") for moment in moments]


def _localise(axis: Axis) -> None:
    """Replace matplotlib's default formatters; one that the author chose stays."""
    formatter = axis.get_major_formatter()
    if isinstance(formatter, ticker.ScalarFormatter):
        axis.set_major_formatter(NumberTicks())
    elif isinstance(formatter, ticker.LogFormatter):
        low, high = sorted(axis.get_view_interval())
        if high < 30 * low:
            axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(ticker.FuncFormatter(_logarithmic_tick))
        axis.set_minor_locator(ticker.NullLocator())
    elif isinstance(formatter, dates.AutoDateFormatter | dates.ConciseDateFormatter):
        if axis.isDefault_majloc:
            axis.set_major_locator(dates.AutoDateLocator(minticks=3, maxticks=8))
        axis.set_major_formatter(_DateTicks())

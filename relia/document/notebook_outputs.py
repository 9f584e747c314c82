"""Makes a user's own DataFrames and pyplot figures display as blocks, in any IPython kernel."""

import itertools
import sys
from typing import Any
from weakref import WeakKeyDictionary

import matplotlib
import pandas as pd
from IPython.core.formatters import JSONFormatter
from IPython.core.getipython import get_ipython
from IPython.display import display
from IPython.utils.dir2 import get_real_method
from matplotlib import figure
from matplotlib.backend_bases import FigureManagerBase

from relia.document import charts
from relia.document.blocks import MIME_TYPE, Block, Figure, Place
from relia.document.frames import from_frame
from relia.document.previews import result_html
from relia.document.templating import lab_view

_serials = itertools.count(1)
_drawings: WeakKeyDictionary[figure.Figure, int] = WeakKeyDictionary()


def show_frames_and_plots() -> None:
    shell = get_ipython()
    if shell is None or shell.display_formatter is None:
        return
    charts.add_fonts()
    matplotlib.rcParams.update(charts.STYLE)
    formatter = JSONFormatter(parent=shell.display_formatter)
    formatter.format_type, formatter.print_method = MIME_TYPE, "_repr_relia_block_"
    formatter.for_type(pd.DataFrame, lambda frame: _payload(from_frame(frame)))
    formatter.for_type(pd.Series, lambda series: _payload(from_frame(_as_frame(series))))
    # By the base class, because pyplot drops every formatter of Figure itself when it is imported.
    formatter.for_type(figure.FigureBase, _plot_payload)
    shell.display_formatter.formatters[MIME_TYPE] = formatter
    shell.display_formatter.formatters["text/html"].for_type(object, _html)
    # A backend with no window, such as Agg, would show nothing: neither at `plt.show()` nor when the cell ends.
    FigureManagerBase.show = _show  # type: ignore[method-assign, assignment]
    if _show_open_figures not in shell.events.callbacks["post_run_cell"]:
        shell.events.register("post_run_cell", _show_open_figures)


def _html(value: object) -> Any:
    """IPython asks this of every value that has no formatter of its own, before the value's own method."""
    if own := get_real_method(value, "_repr_html_"):
        return own()
    return result_html(value)


def _as_frame(series: pd.Series) -> pd.DataFrame:
    frame = series.to_frame("" if series.name is None else series.name)
    frame.attrs = series.attrs
    return frame


def _show(manager: FigureManagerBase) -> None:
    drawing = manager.canvas.figure
    if drawing.axes or drawing.texts or drawing.images or drawing.artists:
        payload = _plot_payload(drawing)
        display({MIME_TYPE: payload, "text/html": lab_view(payload["block"])}, raw=True)
    sys.modules["matplotlib.pyplot"].close(drawing)


def _show_open_figures(_result: Any) -> None:
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        for number in pyplot.get_fignums():
            _show(pyplot.figure(number).canvas.manager)


def _plot_payload(drawing: figure.Figure) -> dict[str, Any]:
    """`drawing` tells the exporters which outputs show one figure."""
    if drawing not in _drawings:
        _drawings[drawing] = next(_serials)
    block = Figure(_caption(drawing), charts.as_svg(drawing, bbox_inches="tight"))
    return _payload(block) | {"drawing": _drawings[drawing]}


def _caption(drawing: figure.Figure) -> str:
    """The figure's label, as in `plt.figure("caption")`; or else its title."""
    titles = [drawing.get_suptitle(), "; ".join(filter(None, (axes.get_title() for axes in drawing.axes)))]
    return str(drawing.get_label()) or next((title for title in titles if title and "$" not in title), "")


def _payload(block: Block) -> dict[str, Any]:
    return {"place": Place.BODY.value, "block": block.as_json()}

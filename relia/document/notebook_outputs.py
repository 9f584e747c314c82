"""Makes a user's own DataFrames and pyplot figures display as blocks, in any IPython kernel."""

import matplotlib
import pandas as pd
from IPython.core.formatters import JSONFormatter
from IPython.core.getipython import get_ipython
from matplotlib import figure

from relia.document import charts
from relia.document.blocks import MIME_TYPE, Block, Figure, Place
from relia.document.listing import from_frame


def show_frames_and_plots() -> None:
    shell = get_ipython()
    if shell is None or shell.display_formatter is None:
        return
    charts.add_fonts()
    matplotlib.rcParams.update(charts.STYLE)
    formatter = JSONFormatter(parent=shell.display_formatter)
    formatter.format_type, formatter.print_method = MIME_TYPE, "_repr_relia_block_"
    formatter.for_type(pd.DataFrame, lambda frame: _payload(from_frame(frame)))
    formatter.for_type(pd.Series, lambda series: _payload(from_frame(series.to_frame(series.name or ""))))
    # By the base class, because pyplot drops every formatter of Figure itself when it is imported.
    formatter.for_type(figure.FigureBase, lambda drawing: _payload(_from_plot(drawing)))
    shell.display_formatter.formatters[MIME_TYPE] = formatter


def _from_plot(drawing: figure.Figure) -> Figure:
    """Its caption is the figure's label: `plt.figure("caption")`."""
    return Figure(str(drawing.get_label()), charts.as_svg(drawing, bbox_inches="tight"))


def _payload(block: Block) -> dict[str, object]:
    return {"place": Place.BODY.value, "block": block.as_json()}

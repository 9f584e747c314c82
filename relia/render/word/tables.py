"""Ruled tables, with the PDF's column widths."""

from collections.abc import Iterator, Sequence
from typing import Any

from relia.render.column_widths import PADDING, TableLayout, lay_out, lowest_titles
from relia.render.outputs import Json
from relia.render.word.markup import Format, cell, paragraph, row, table
from relia.render.word.styles import table_text
from relia.render.word.text import Text, unstyled

_MOST_COLUMNS = 63  # Word does not open a file with a wider table
_SIDES = {"l": "left", "c": "center", "r": "right"}


class Tables:
    """`sizes` gathers the sizes of type used, each of which needs its style."""

    def __init__(self, text: Text) -> None:
        self._text = text
        self.sizes: set[float] = set()

    def ruled(self, block: Json, note: str) -> str:
        """`note` is the ready content of the last row. Columns past Word's limit go on in a table below."""
        columns, parts = len(block["align"]), []
        for start in range(0, columns, _MOST_COLUMNS):
            band = slice(start, start + _MOST_COLUMNS)
            rows = [cells[band] for cells in block["rows"]]
            last = band.stop >= columns
            tiers = block.get("tiers", ()) if columns <= _MOST_COLUMNS else ()
            header = lowest_titles(block) if tiers else block["header"][band]
            parts.append(self._table(header, tiers, rows, block["align"][band], note if last else ""))
        return paragraph("Normal").join(parts)

    def _table(
        self, header: Sequence[Any], tiers: Sequence[list[Json]], rows: Sequence[Sequence[Any]], align: str, note: str
    ) -> str:
        layout = lay_out(header, rows)
        size = int(layout.size * 2) / 2  # Word has only half points
        self.sizes.add(size)
        style = table_text(size)
        only_tier = [{"title": title, "column": n, "columns": 1, "rows": 1} for n, title in enumerate(header)]
        written = list(self._header(tiers or [only_tier], layout, style)) if header else []
        written += self._rows(rows, align, layout, style, noted=bool(note))
        if note:
            written.append(row([cell(paragraph(style, note), sum(layout.widths), span=len(align))], whole=False))
        # A little less padding than the PDF's, since a word that Times New Roman sets wider must still fit.
        return table(written, layout.widths, style="TableGrid", padding=(0.2 * size, 0.4 * PADDING * size))

    def _header(self, tiers: Sequence[list[Json]], layout: TableLayout, style: str) -> Iterator[str]:
        form = Format(keep_next=True, align="center")
        from_above: list[Json] = []
        for tier in tiers:
            cells = []
            for one in sorted([*from_above, *tier], key=lambda one: one["column"]):
                merge = "continue" if one in from_above else "restart" if one["rows"] > 1 else None
                title = paragraph(style, self._text.inline("" if one in from_above else one["title"], "bold"), form)
                width = sum(layout.widths[one["column"] :][: one["columns"]])
                cells.append(cell(title, width, span=one["columns"], merge=merge, fill="F0F0F0", align="center"))
            from_above += [one for one in tier if one["rows"] > 1]
            yield row(cells, header=True)

    def _rows(
        self, rows: Sequence[Sequence[Any]], align: str, layout: TableLayout, style: str, *, noted: bool
    ) -> Iterator[str]:
        short = len(rows) <= 10 and layout.height(rows) < 260
        free, kept = ([Format(keep_next=keep, align=_SIDES[side]) for side in align] for keep in (None, True))
        for number, values in enumerate(rows, 1):
            forms = kept if short and (noted or number < len(rows)) else free
            cells = (
                cell(paragraph(style, self._text.inline(value), form), width)
                for value, form, width in zip(values, forms, layout.widths, strict=True)
            )
            # Word cuts off a row that may not be split and is taller than the page.
            low = max(len(unstyled(value)) for value in values) < 40 or layout.height([values]) < 300
            yield row(cells, whole=low)

"""Signs that a row which was read is not meant to count: it is hidden, struck through, or said to be cancelled."""

import re
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from relia.inputs.columns import Kind
from relia.inputs.tables.header import Located
from relia.inputs.tables.reading import listed_rows
from relia.inputs.tables.sheet import in_yaml, quoted, text_of
from relia.inputs.tables.spelling import fold, folded_words
from relia.language import _

_CANCELLED = re.compile(
    r"(?:пометка|помечен\w*) (?:на )?удалени\w|удал[её]н[аоы]?|сторно|сторнирован[ао]?|аннулирован[ао]?|"
    r"отмен[её]н[ао]?|дубль|дубликат|ошибочная запись|"
    r"deleted|deletion (?:flag|indicator)|cancell?ed|reversed|void|duplicate|dlfl",
    re.IGNORECASE,
)
_YES = folded_words("да истина x v 1 yes y true")


def of_rows_read(located: Located, numbers: np.ndarray) -> tuple[list[tuple[str, str]], list[str]]:
    """Lines for the account of the table, and doubts. `numbers` are the rows that were read."""
    marks = located.sheet.marks
    values = {placed.index for placed in located.layout.placed.values() if placed.column.kind is not Kind.TEXT}
    hidden = np.intersect1d(numbers, list(marks.hidden)) if marks.hidden else numbers[:0]
    crossed = [row for row, column in marks.struck if column in values]
    struck = np.intersect1d(numbers, crossed) if crossed else numbers[:0]
    facts, doubts = [], []
    if len(hidden):
        facts.append((_("Hidden rows that were read"), listed_rows(hidden)))
    if len(unexplained := np.setdiff1d(hidden, list(marks.folded))):
        message = _(
            "rows that are hidden or filtered out in the file were read like all others: {rows}. If they belong, show "
            'them and save the file. If not, delete them, or select the others with "where".'
        )
        doubts.append(message.format(rows=listed_rows(unexplained)))
    if len(struck):
        facts.append((_("Struck-through rows that were read"), listed_rows(struck)))
        message = _(
            "rows with struck-through values were read like all others: {rows}. If they belong, remove the line. If "
            "not, delete them."
        )
        doubts.append(message.format(rows=listed_rows(struck)))
    return facts, doubts


def about_cancelled(ignored: Mapping[int, str], sample: np.ndarray) -> Iterator[str]:
    """An accounting system keeps a cancelled record, and says so in a column."""
    for index, header in ignored.items():
        texts = [text_of(cell) for cell in pd.unique(sample[:, index])]
        is_a_flag = _CANCELLED.fullmatch(header) is not None
        found = [text for text in texts if _CANCELLED.fullmatch(text) or (is_a_flag and fold(text) in _YES)]
        if not found:
            continue
        message = _(
            'the column "{header}" was ignored, though "{value}" in it may cancel a row. Delete such rows, or list the '
            "values of the rows that count, as in {setting}."
        )
        others = [text for text in texts if text not in found]
        name, wanted = in_yaml(header), [text or "-" for text in others] if len(others) < 10 else ["…"]
        setting = f"where: {{{name}: {in_yaml(wanted or ['…'])}}}"
        if "" in others:
            setting += f', values: {{{name}: {{"": "-"}}}}'
        yield message.format(header=quoted(header), value=quoted(found[0]), setting=setting)
        return

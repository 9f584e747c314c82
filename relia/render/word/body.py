"""Each kind of block as Word's paragraphs and tables."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from typing import Any

from relia.document.templating import figure_text
from relia.language import _
from relia.render.column_widths import TEXT_WIDTH
from relia.render.outputs import Json
from relia.render.word.markup import AS_STYLED, TAB, Format, cell, paragraph, row, run, table
from relia.render.word.pictures import Pictures
from relia.render.word.styles import FORMULA_WIDTH, INDENT, PARAGRAPH_STYLES, VERDICT_COLOURS, frame
from relia.render.word.tables import Tables
from relia.render.word.text import Text
from relia.render.word.title_page import signatures

_BELOW_TABLE = 10.0


class Body:
    """`words` holds the macros of words.j2. `lists` gathers, for each list written, whether it is numbered.

    An appendix starts a page if its anchor is among `page_starts`, as it does in the PDF.
    """

    def __init__(self, words: Any, text: Text, tables: Tables, pictures: Pictures, page_starts: Set[str]) -> None:
        self._words, self._text, self._tables, self._pictures = words, text, tables, pictures
        self._page_starts = page_starts
        self.lists: list[bool] = []
        self._framed = 0
        # What the next paragraph owes to the block before it: a table has no space below it, and no page break.
        self._space_owed, self._page_owed = 0.0, False

    def from_new_page(self, blocks: Sequence[Json]) -> str:
        self._page_owed = True
        return self.running_on(blocks)

    def running_on(self, blocks: Sequence[Json]) -> str:
        self._page_owed |= blocks[0].get("anchor") in self._page_starts
        return "".join(xml for block in blocks for xml in self._block(block))

    def _block(self, block: Json) -> Iterator[str]:
        kept = Format(keep_next=block["keep_with_next"] or None)
        match block["kind"]:
            case "heading":
                yield self._heading(block)
            case "paragraph":
                yield self._paragraph("BodyText", self._text.inline(block["text"]), kept)
            case "items":
                self.lists.append(block["numbered"])
                form = replace(kept, list_number=len(self.lists))
                yield from (self._paragraph("ListParagraph", self._text.inline(item), form) for item in block["items"])
            case "preformatted":
                yield self._paragraph("Preformatted", run(block["content"].expandtabs()), kept)
            case "formula":
                yield from self._formula(block)
            case "table":
                yield self._paragraph("Caption", self._caption(_("Table"), block), Format(keep_next=True))
                note = block["note"] and self._text.inline(block["note"]) + run(self._words.list_note(block))
                yield self._tables.ruled(block, note or "")
                self._space_owed = _BELOW_TABLE
            case "figure":
                yield self._paragraph("Picture", self._pictures.drawing(block, figure_text(block)))
                form = Format(before=3, after=9, align="center")
                yield self._paragraph("Caption", self._caption(_("Figure"), block), form)
            case "statement":
                yield self._statement(block, kept)
            case "notice":
                yield self._set_off("Notice", self._text.inline(block["text"]))
            case "signatures":
                yield self._paragraph("Normal", run(_("Prepared by")), Format(keep_next=True, before=15))
                yield signatures(block["signers"])

    def _paragraph(self, style: str, content: str, form: Format = AS_STYLED) -> str:
        own_space = PARAGRAPH_STYLES[style].form.before if style in PARAGRAPH_STYLES else None
        if self._page_owed:
            form = replace(form, new_page=True, before=0)
        elif self._space_owed > (form.before or own_space or 0):
            form = replace(form, before=self._space_owed)
        self._space_owed, self._page_owed = 0.0, False
        return paragraph(style, content, form)

    def _heading(self, block: Json) -> str:
        number = self._text.marked("Ref", block, run(block["number"]))
        centred = block["level"] == 1 and (block["appendix"] or not block["number"])
        if block["appendix"]:
            self._page_owed = block["anchor"] in self._page_starts
            words = run(_("Appendix") + " ", "capitals") + number + run(" \n") + self._text.inline(block["text"])
        else:
            title = self._text.inline(block["text"], "capitals" if centred else None)
            words = number + run(block["number"] and " ") + title
        form = Format(left=0, align="center") if centred else AS_STYLED
        return self._paragraph(f"Heading{min(block['level'], 3)}", self._text.marked("Toc", block, words), form)

    def _caption(self, word: str, block: Json) -> str:
        before, _number, after = self._words.caption_start(word, block).partition(block["number"])
        return run(before) + self._text.counted(word, block) + run(after) + self._text.inline(block["caption"])

    def _formula(self, block: Json) -> Iterator[str]:
        """In a table with no rules: on one line with its number, Word would set a formula small, as in running text."""
        source = self._text.inline(block["source"]) + run(self._words.origin_note(block))
        form = Format(keep_next=bool(block["legend"] or source) or None)
        place = self._text.formulas.place
        lines = "".join(self._paragraph("Formula", place(line, display=True), form) for line in block["lines"])
        number = run("(") + self._text.counted("Formula", block) + run(")")
        widths = (FORMULA_WIDTH, TEXT_WIDTH - FORMULA_WIDTH)
        contents = (lines or paragraph("Formula"), paragraph("Formula", number, replace(form, align="right")))
        yield table([row(cell(*pair, align="center") for pair in zip(contents, widths, strict=True))], widths)
        for position, (symbol, meaning) in enumerate(block["legend"], 1):
            last = position == len(block["legend"])
            entry = place(symbol) + run(" — ") + self._text.inline(meaning) + run("." if last else ";")
            form = Format(first_line=-INDENT if position == 1 else None)
            form = replace(form, keep_next=bool(source), after=3) if last else form
            yield self._paragraph("Legend", run(_("where")) + TAB + entry if position == 1 else entry, form)
        if source:
            yield self._paragraph("FormulaSource", source)

    def _statement(self, block: Json, form: Format) -> str:
        title = block["title"] and [[style, content.upper() + "\n"] for style, content in block["title"]]
        form = replace(form, borders=frame(VERDICT_COLOURS[block["tone"]]) if block["tone"] else "")
        return self._set_off("Statement", self._text.inline(title) + self._text.inline(block["text"]), form)

    def _set_off(self, style: str, content: str, form: Format = AS_STYLED) -> str:
        # Word draws one border round neighbours whose indents are equal, so every other one is a hair narrower.
        self._framed += 1
        right = (PARAGRAPH_STYLES[style].form.right or 0) + 0.1 * (self._framed % 2)
        return self._paragraph(style, content, replace(form, right=right))

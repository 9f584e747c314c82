"""Text with its symbols and references, and the numbers that references point to."""

from typing import Any

from relia.render.outputs import Json
from relia.render.word.formulas import Formulas
from relia.render.word.markup import field, run


def bookmark_name(purpose: str, anchor: str) -> str:
    """Named as Word names its own, `_Ref…` and `_Toc…`, which it hides from the reader."""
    return f"_{purpose}{int(anchor.rpartition('-')[2]):09d}"


class Text:
    def __init__(self) -> None:
        self.formulas = Formulas()
        self._bookmarks = 0

    def inline(self, value: Any, plain: str | None = None) -> str:
        """`plain` is the character style of text that has none of its own."""
        return run(value, plain) if isinstance(value, str) else "".join(self._span(span, plain) for span in value)

    def _span(self, span: list[str], plain: str | None) -> str:
        style, content, *anchor = span
        if style == "math":
            return self.formulas.place(content)
        if style == "reference":
            return field(rf"REF {bookmark_name('Ref', anchor[0])} \h", content)
        return run(content, plain if style == "plain" else style)

    def bookmark(self, name: str) -> tuple[str, str]:
        """Its start and its end."""
        self._bookmarks += 1
        identity = f'w:id="{self._bookmarks}"'
        return f'<w:bookmarkStart {identity} w:name="{name}"/>', f"<w:bookmarkEnd {identity}/>"

    def marked(self, purpose: str, block: Json, content: str) -> str:
        return content.join(self.bookmark(bookmark_name(purpose, block["anchor"])))

    def counted(self, sequence: str, block: Json) -> str:
        """The number of a table, figure or formula, as Word's own counter. Each appendix counts by itself."""
        letter, dot, count = block["number"].rpartition(".")
        counter = field(rf"SEQ {sequence}{letter and '_'}{letter} \* ARABIC", count)
        return self.marked("Ref", block, run(letter + dot) + counter)


def unstyled(value: Any) -> str:
    return value if isinstance(value, str) else "".join(span[1] for span in value)

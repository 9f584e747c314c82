"""The Word file: the PDF's content, numbering and page layout, in a form that can be edited."""

from relia.render.word.document import render_word

__all__ = ["render_word"]

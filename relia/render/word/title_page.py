"""The title page, and the blanks that people sign in."""

from collections.abc import Sequence
from itertools import zip_longest

from relia.language import _
from relia.render.column_widths import TEXT_WIDTH, TableLayout
from relia.render.outputs import Json
from relia.render.word.markup import Format, cell, paragraph, row, run, table
from relia.render.word.pictures import Pictures
from relia.render.word.styles import LINE, MM, TEXT_HEIGHT

Signer = Sequence[str]  # position and name

_GUTTER, _GAP = 18 * MM, 7.2
_SIDE = (TEXT_WIDTH - _GUTTER) / 2
_SIGNATURE, _NAME = 0.4 * (_SIDE - _GAP), 0.6 * (_SIDE - _GAP)


def title_page(title: Json, pictures: Pictures) -> str:
    logo = title["logo"] and pictures.drawing(title["logo"], title["organisation"], logo=True)
    pieces = (
        paragraph("Organisation", logo) if logo else "",
        paragraph("Organisation", run(title["organisation"])),
        paragraph(
            "TitleNote",
            run(_lines(title, "address", "accreditation", between="\n")),
            Format(after=12 * MM, left=0, right=0),
        ),
        _approvals(title["agreed"], title["approved"]),
        paragraph("Title", run(title["name"]), Format(before=round(max(12, 0.4 * _spare_height(title))))),
        paragraph("TitleNote", run(title["supersedes"]), Format(after=14)) if title.get("supersedes") else "",
        paragraph("Subtitle", run(title["title"])),
        paragraph("Subtitle", run(title["subject"], "bold")),
        paragraph("TitleNote", run(title["source"])),
        paragraph("Draft", run(_("DRAFT"))) if title["draft"] else "",
        # A frame stands on the page of the paragraph after it.
        paragraph("Normal", run(_lines(title, "city", "date", between=", ")), Format(at_page_foot=True, align="center"))
        + paragraph("Normal"),
    )
    return "".join(pieces)


def _lines(title: Json, *keys: str, between: str) -> str:
    return between.join(filter(None, map(title.get, keys)))


def signatures(signers: Sequence[Signer]) -> str:
    position, signature, name = (share * (TEXT_WIDTH - 24) / 12 for share in (5, 3, 4))
    rows = [
        row(
            [
                _blank(position, _("position"), signer[0]),
                _space(12),
                _blank(signature, _("signature")),
                _space(12),
                _blank(name, _("name"), signer[1]),
            ]
        )
        for signer in signers
    ]
    return table(rows, [position, 12, signature, 12, name]) if rows else ""


def _approvals(agreed: Sequence[Signer], approved: Sequence[Signer]) -> str:
    left, right = (cell(paragraph("Normal", run(word, "bold")), _SIDE, span=3) for word in (_("AGREED"), _("APPROVED")))
    rows = [row([left, _space(_GUTTER), right])]
    for pair in zip_longest(agreed, approved):
        rows += [row([left, _space(_GUTTER), right]) for left, right in zip(*map(_approval, pair), strict=True)]
    side = [_SIGNATURE, _GAP, _NAME]
    return table(rows, [*side, _GUTTER, *side])


def _approval(signer: Signer | None) -> list[str]:
    """The cells of its three rows."""
    if signer is None:
        return [_space(_SIDE, span=3)] * 3
    position, name = signer
    return [
        _blank(_SIDE, _("position"), position, span=3),
        _blank(_SIGNATURE, _("signature")) + _space(_GAP) + _blank(_NAME, _("name"), name),
        _blank(_SIGNATURE, _("date")) + _space(_GAP + _NAME, span=2),
    ]


def _blank(width: float, hint: str, value: str = "", span: int = 1) -> str:
    return cell(paragraph("Blank", run(value)) + paragraph("BlankHint", run(hint)), width, span=span, align="bottom")


def _space(width: float, span: int = 1) -> str:
    return cell(paragraph("Normal"), width, span=span)


def _spare_height(title: Json) -> float:
    """Word has no space that stretches, so the room left around the title is estimated."""
    sizes = {"organisation": 12, "address": 11, "name": 18, "title": 14, "subject": 14, "source": 11, "date": 12}
    sizes |= {key: 12 for key in ("accreditation", "supersedes") if title.get(key)}
    words = sum(TableLayout(size, [TEXT_WIDTH]).height([[title[key]]]) for key, size in sizes.items())
    sides = (
        sum(TableLayout(12, [_SIDE]).height([[position]]) + 66 for position, _name in title[key])
        for key in ("agreed", "approved")
    )
    extras = 12 * (MM + 2 * LINE) + 20 * MM * bool(title["logo"]) + 54 * title["draft"]
    return float(TEXT_HEIGHT - words - max(sides) - extras)

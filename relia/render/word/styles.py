"""The page and the styles. Sizes and gaps follow templates/style.typ.j2, so that pages break much as in the PDF."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from relia.render.column_widths import TEXT_WIDTH
from relia.render.word.markup import AS_STYLED, Format, borders, paragraph_properties, part, setting, twips

MM = 72 / 25.4
INDENT = 12.5 * MM
TEXT_HEIGHT = 257 * MM
FORMULA_WIDTH = TEXT_WIDTH - 38  # the rest is for its number
LINE = 1.35  # ems
LOCALES = {"en": "en-GB", "ru": "ru-RU"}
VERDICT_COLOURS = {"complies": "14602B", "inconclusive": "7A5200", "does-not-comply": "A11616"}
PAGE = (
    f'<w:pgSz w:w="{twips(210 * MM)}" w:h="{twips(297 * MM)}"/>'
    f'<w:pgMar w:top="{twips(20 * MM)}" w:right="{twips(15 * MM)}" w:bottom="{twips(20 * MM)}" '
    f'w:left="{twips(30 * MM)}" w:header="{twips(10 * MM)}" w:footer="{twips(10 * MM)}" w:gutter="0"/>'
)


@dataclass(frozen=True)
class Style:
    """A name in lower case is one of Word's own, which it shows in the reader's language."""

    name: str
    form: Format = AS_STYLED
    size: float | None = None
    bold: bool | None = None
    italic: bool | None = None
    capitals: bool | None = None
    colour: str | None = None
    font: str | None = None
    followed_by: str | None = None


def frame(colour: str = "000000") -> str:
    return borders("top left bottom right", 1.25, space=6, colour=colour)


def table_text(size: float) -> str:
    return f"TableText{int(size * 2)}"


def _right_tab(leader: str) -> str:
    return f'<w:tab w:val="right" w:leader="{leader}" w:pos="{twips(TEXT_WIDTH)}"/>'


def _heading(level: int, size: float, before: float) -> Style:
    form = Format(keep_next=True, keep_lines=True, before=before, after=5.4, left=INDENT, outline_level=level - 1)
    return Style(f"heading {level}", form, size, bold=True, followed_by="BodyText")


def _contents_line(level: int) -> Style:
    form = Format(tabs=_right_tab("dot"), after=1.8, left=18 + 14.4 * (level - 1), first_line=-18)
    return Style(f"toc {level}", form)


_PROSE = Format(after=3, first_line=INDENT, align="both")
_CENTRED = Format(after=3, align="center")
PARAGRAPH_STYLES = {
    "BodyText": Style("Body Text", _PROSE),
    "ListParagraph": Style("List Paragraph", _PROSE),
    "Heading1": _heading(1, 14, 13.1),
    "Heading2": _heading(2, 12, 9),
    "Heading3": _heading(3, 12, 9),
    "TOCHeading": Style("TOC Heading", Format(keep_next=True, new_page=True, after=5.4, align="center"), 14, True),
    "TOC1": _contents_line(1),
    "TOC2": _contents_line(2),
    "Caption": Style("caption", Format(keep_lines=True, before=7.8, after=3), followed_by="BodyText"),
    "Picture": Style("Picture", Format(keep_next=True, before=12, align="center")),
    "Preformatted": Style("Preformatted", Format(before=6, after=6, left=INDENT), 10, font="Courier New"),
    "Formula": Style("Formula", Format(before=4, after=4, align="center")),
    "Legend": Style("Legend", Format(left=INDENT)),
    "FormulaSource": Style("Formula Source", Format(before=1.3, after=6.6, left=INDENT), 10),
    "Statement": Style("Statement", Format(keep_lines=True, borders=frame(), before=9, after=8, left=7.5, right=7.5)),
    "Notice": Style("Notice", Format(borders=borders("left", 2.5, space=6), before=7, after=6, left=8.5), 11),
    "Blank": Style("Blank", Format(keep_next=True, borders=borders("bottom", 0.5), before=3, line=13.8)),
    "BlankHint": Style("Blank Hint", Format(align="center"), 8),
    "Organisation": Style("Organisation", _CENTRED, bold=True),
    "TitleNote": Style("Title Note", replace(_CENTRED, left=INDENT, right=INDENT), 11),
    "Title": Style("Title", replace(_CENTRED, after=9), 18, bold=True),
    "Subtitle": Style("Subtitle", replace(_CENTRED, after=10), 14),
    "Draft": Style("Draft", Format(borders=frame(), before=22, left=180, right=180, align="center"), 14, bold=True),
    "LastLine": Style("Last Line", Format(borders=borders("top", 0.5, space=3), before=16, align="center"), bold=True),
    "Footer": Style("footer", Format(tabs=_right_tab("none"), line=11.5), 10),
}
# The keys are the styles of spans.
CHARACTER_STYLES = {
    "bold": Style("Strong", bold=True),
    "italic": Style("Emphasis", italic=True),
    "code": Style("Code", font="Courier New"),
    "capitals": Style("Capitals", capitals=True),
    **{verdict: Style(f"Verdict {verdict}", bold=True, colour=colour) for verdict, colour in VERDICT_COLOURS.items()},
}


def styles_part(language: str, table_sizes: Iterable[float]) -> str:
    in_tables = {
        table_text(size): Style(f"Table Text {size:g}", Format(line=1.15 * size), size) for size in sorted(table_sizes)
    }
    text = _run_properties(Style("", size=12, font="Times New Roman"), setting("lang", LOCALES[language]))
    return part(
        "styles",
        f"<w:docDefaults><w:rPrDefault>{text}</w:rPrDefault>"
        f"<w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault></w:docDefaults>"
        f'<w:style w:type="paragraph" w:default="1" w:styleId="Normal">{setting("name", "Normal")}<w:qFormat/>'
        f"{paragraph_properties(None, Format(line=12 * LINE))}</w:style>"
        + "".join(_paragraph_style(key, style) for key, style in (PARAGRAPH_STYLES | in_tables).items())
        + "".join(
            _style("character", key, style.name, _run_properties(style)) for key, style in CHARACTER_STYLES.items()
        )
        + f'<w:style w:type="table" w:default="1" w:styleId="TableNormal">{setting("name", "Normal Table")}</w:style>'
        + _style("table", "TableGrid", "Table Grid", _RULES),
    )


_RULES = f"<w:tblPr><w:tblBorders>{borders('top left bottom right insideH insideV', 0.5)}</w:tblBorders></w:tblPr>"


def _paragraph_style(key: str, style: Style) -> str:
    form = replace(style.form, line=style.form.line or (style.size and style.size * LINE))
    relatives = setting("basedOn", "Normal") + setting("next", style.followed_by) + "<w:qFormat/>"
    return _style("paragraph", key, style.name, relatives + paragraph_properties(None, form) + _run_properties(style))


def _style(kind: str, key: str, name: str, content: str) -> str:
    return f'<w:style w:type="{kind}" w:styleId="{key}">{setting("name", name)}{content}</w:style>'


def _run_properties(style: Style, language: str = "") -> str:
    half_points = style.size and int(style.size * 2)
    properties = (
        f'<w:rFonts w:ascii="{style.font}" w:hAnsi="{style.font}" w:cs="{style.font}"/>' if style.font else "",
        setting("b", style.bold),
        setting("i", style.italic),
        setting("caps", style.capitals),
        setting("color", style.colour),
        setting("sz", half_points),
        setting("szCs", half_points),
    )
    return f"<w:rPr>{''.join(properties)}{language}</w:rPr>"


def numbering_part(lists: Iterable[bool]) -> str:
    """A definition for each list, numbered or not, so that each starts from 1."""
    definitions, instances = [], []
    for number, numbered in enumerate(lists, 1):
        kind, mark = ("decimal", "%1)") if numbered else ("bullet", "–")
        level = setting("start", 1) + setting("numFmt", kind) + setting("suff", "space") + setting("lvlText", mark)
        definitions.append(
            f'<w:abstractNum w:abstractNumId="{number}"><w:lvl w:ilvl="0">{level}{setting("lvlJc", "left")}'
            f"{paragraph_properties(None, Format(left=0, first_line=INDENT))}</w:lvl></w:abstractNum>"
        )
        instances.append(f'<w:num w:numId="{number}">{setting("abstractNumId", number)}</w:num>')
    return part("numbering", "".join(definitions + instances))

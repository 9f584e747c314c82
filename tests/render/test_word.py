"""The Word file, read back with python-docx, compared with the HTML and the PDF, and opened in LibreOffice."""

import base64
import html
import re
import shutil
import subprocess
import zipfile
from dataclasses import replace
from functools import cache
from io import BytesIO

import docx
import pytest
from docx.oxml.ns import qn
from lxml import etree
from nbformat.v4 import new_code_cell, new_notebook, new_output
from PIL import ExifTags, Image
from pypdf import PdfReader
from pytest import approx

from relia import installation
from relia.document import blocks
from relia.document.blocks import Figure, Formula, Heading, Items, Notice, Origin, Paragraph, Place, Table
from relia.errors import BuildError
from relia.render.column_widths import lay_out
from relia.render.outline import assemble
from relia.render.pdf import render_pdf
from relia.render.word import render_word
from relia.render.word.formulas import Formulas
from relia.render.word.markup import NAMESPACES, part
from relia.verdict import Verdict

TITLE = blocks.TitlePage(
    "en", "Report No. 7", "Tests", "A standard", "A car", "2025", "", False, "Lab", "", None, (), ()
)
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="144pt" height="72pt"><rect width="999" height="999"/></svg>'
FORMULAS = [
    r"\sum_j (t_j - 1)^2",
    r"= \frac{\text{1,5}}{|x|} \in [0, 1)",
    r"P^* \approx \left\lceil \sqrt[3]{x} \right\rceil \qquad \text{5 < 6 km}",
    r"\begin{cases} a & b \\ c & d \end{cases}",
]
# ECMA-376, part 1: the order of the children that these files use.
ORDER = {
    "w:pPr": "pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr pBdr tabs spacing ind jc outlineLvl",
    "w:rPr": "rStyle rFonts b i caps color sz szCs lang",
    "w:pBdr": "top left bottom right",
    "w:p": "pPr *",
    "w:tbl": "tblPr tblGrid tr",
    "w:tblPr": "tblStyle tblW tblBorders tblLayout tblCellMar",
    "w:tr": "trPr tc",
    "w:tc": "tcPr p",
    "w:tcPr": "tcW gridSpan vMerge shd vAlign",
    "w:style": "name basedOn next qFormat pPr rPr tblPr",
    "w:numbering": "abstractNum num",
    "w:lvl": "start numFmt suff lvlText lvlJc pPr",
    "w:sectPr": "footerReference pgSz pgMar",
    "m:mcPr": "count mcJc",
    "m:dPr": "begChr sepChr endChr grow",
}


def notebook_of(*body, title=TITLE):
    bundles = [title.bundle(Place.TITLE), *(block.bundle() for block in body), blocks.Results({}).bundle()]
    return new_notebook(cells=[new_code_cell(outputs=[new_output("display_data", data) for data in bundles])])


def written(*body, title=TITLE, templates=None):
    notebook = notebook_of(*body, title=title)
    return render_word(notebook, assemble(notebook), templates or {})


def opened(content):
    return docx.Document(BytesIO(content))


def found(element, path):
    return etree.XPath(path, namespaces=NAMESPACES)(element)


def words(element):
    return "".join(found(element, ".//w:t/text()"))


def squeezed(text):
    return re.sub(r"[\s\u200b]", "", text)


def picture(kind, size, **options):
    content = BytesIO()
    Image.new("RGB", size, "navy").save(content, kind, **options)
    return Figure("", base64.b64encode(content.getvalue()).decode(), f"image/{kind.lower()}")


def converted(*sources):
    formulas = Formulas()
    return etree.fromstring(part("body", formulas.filled_in("".join(map(formulas.place, sources)))))


@pytest.fixture(scope="module")
def report(build_report):
    return build_report(installation.example("freight-car", "ru"), formats=("pdf", "html", "docx"))


@pytest.fixture(scope="module")
def document(report):
    return opened(report.files["report.docx"])


@pytest.fixture(scope="module")
def sampler():
    """An English draft with what the example lacks."""
    title = replace(TITLE, draft=True, logo=picture("PNG", (300, 100)), agreed=[("Chief", "")] * 2, approved=[("", "")])
    return written(
        Heading("Method"),
        Formula(FORMULAS, [("x", "a length")], "Clause 1.", Origin.RECONSTRUCTED),
        Items(["first", "second"], numbered=True),
        Items(["again first"], numbered=True),
        Notice("Mind this."),
        Figure("Drawn", SVG),
        picture("JPEG", (40, 20), exif=_turned()),
        Table("Long", ["Row"], [["1"], ["tall " * 3000]], note="Only the first rows.", full_list="Row\n1\n2\n"),
        title=title,
    )


def _turned():
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    return exif


def test_the_page_is_laid_out_after_gost(report, document):
    (page,) = document.sections
    lengths = (page.page_width, page.page_height, page.left_margin, page.right_margin, page.top_margin)
    assert [length.mm for length in lengths] == approx([210, 297, 30, 15, 20], abs=0.02)
    assert document.styles["Body Text"].paragraph_format.first_line_indent.cm == approx(1.25, abs=0.002)
    defaults = found(document.styles.element, "//w:rPrDefault//@w:ascii | //w:rPrDefault//@w:val")
    assert defaults == ["Times New Roman", "24", "24", "ru-RU"]
    footer = page.footer.paragraphs[0]
    assert [code.strip() for code in found(footer._p, ".//w:instrText/text()")] == ["PAGE", "NUMPAGES"]
    assert footer.text.endswith(f"17/2025\tСтраница 1 из {len(report.pdf.pages)}")


def test_it_has_the_words_and_numbers_of_the_html_in_their_order(report, document):
    page = report.files["report.html"].decode()
    page = page[page.index('<section class="summary">') :]
    page = re.sub(r"<nav .*?</nav>|<a download.*?</a>", "", page, flags=re.DOTALL)
    page, formulas = re.subn(r"(?:<math .*?</math>)+", "", page, flags=re.DOTALL)  # a line stands in pieces
    page = re.sub(r'(class="appendix">\w+ \w)\.', r"\1", page)
    expected = squeezed(html.unescape(re.sub("<[^>]+>", "", page))).lower()
    shown = squeezed("".join(found(document.element, "//w:t[not(ancestor::w:sdt)]/text()"))).lower()
    assert len(expected) > 10_000
    assert shown[shown.index(expected[:20]) :] == expected
    assert len(found(document.element, "//m:oMath[not(ancestor::w:sdt)]")) == formulas > 30


def test_the_contents_list_is_a_filled_field_that_leads_to_real_headings(report, document):
    assert found(document.element, "//w:sdt//w:instrText/text()")[0].startswith(r' TOC \o "1-2"')
    assert not found(document.element, "//@w:dirty") and not found(document.settings.element, "//w:updateFields")
    pages = report.pdf.pages
    printed = cache(lambda page: squeezed(pages[int(page) - 1].extract_text()).lower())
    links = found(document.element, "//w:sdt//w:hyperlink")
    assert len(links) > 15
    for link in links:
        (heading,) = found(document.element, f"//w:p[w:bookmarkStart/@w:name='{link.get(qn('w:anchor'))}']")
        assert document.styles.get_by_id(heading.style, 1).name in ("Heading 1", "Heading 2")
        *title, page = found(link, ".//w:t/text()")
        assert squeezed(title[-1]) in squeezed(words(heading))
        assert squeezed(words(heading)).lower() in printed(page)


def test_each_reference_shows_what_updating_it_would_give(document):
    references = found(document.element, "//w:r[starts-with(w:instrText, ' REF ')]")
    assert len(references) > 10
    for reference in references:
        name = found(reference, "string(w:instrText)").split()[1]
        (start,) = found(document.element, f"//w:bookmarkStart[@w:name='{name}']")
        inside = found(start, f"following-sibling::w:r[following-sibling::w:bookmarkEnd/@w:id={start.get(qn('w:id'))}]")
        assert words(found(reference, "following-sibling::w:r[2]")[0]) == "".join(map(words, inside)) != ""


def test_each_counter_shows_what_updating_it_would_give(document):
    counts = {}
    for counter in found(document.element, "//w:r[starts-with(w:instrText, ' SEQ ')]"):
        name = found(counter, "string(w:instrText)").split()[1]
        counts[name] = counts.get(name, 0) + 1
        assert words(found(counter, "following-sibling::w:r[2]")[0]) == str(counts[name])
    assert {"Таблица", "Таблица_А", "Рисунок", "Formula"} <= set(counts)


@pytest.mark.parametrize("which", ["example", "sampler"])
def test_the_xml_keeps_the_rules_that_word_enforces(which, report, sampler):
    content = report.files["report.docx"] if which == "example" else sampler
    with zipfile.ZipFile(BytesIO(content)) as archive:
        names = [name for name in archive.namelist() if re.fullmatch(r"word/\w+\.xml", name)]
        parts = {name: etree.fromstring(archive.read(name)) for name in names}
    styles = set(found(parts["word/styles.xml"], "//@w:styleId"))
    for root in parts.values():
        for parent, order in ORDER.items():
            known = order.split()
            for element in found(root, f"//{parent}"):
                children = (etree.QName(child).localname for child in element)
                places = [known.index(name if name in known else "*") for name in children]
                assert places == sorted(places), parent
        assert set(found(root, "//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val")) <= styles
    body = parts["word/document.xml"]
    for path in ("//w:bookmarkStart/@w:id", "//w:bookmarkStart/@w:name", "//wp:docPr/@id"):
        assert len(set(found(body, path))) == len(found(body, path))
    assert set(found(body, "//@r:embed | //@r:id")) <= set(opened(content).part.rels)
    assert len({len(found(body, f"//*[@w:fldCharType='{kind}']")) for kind in ("begin", "separate", "end")}) == 1
    assert not found(body, "//w:tc[not(w:p)] | //w:tbl[not(w:tr)] | //m:rPr[m:nor and m:sty]")


def test_a_table_is_ruled_repeats_its_header_and_has_the_widths_of_the_pdf():
    header, rows = ["Car", "What happened"], [[str(n), "a worn flange " * (n % 4)] for n in range(60)]
    table = opened(written(Table("Log", header, rows))).tables[-1]
    assert table.style.name == "Table Grid"
    assert [[cell.text for cell in row.cells] for row in table.rows] == [header, *rows]
    assert [words(row) for row in found(table._tbl, "w:tr[w:trPr/w:tblHeader]")] == ["CarWhat happened"]
    assert [column.width.pt for column in table.columns] == approx(lay_out(header, rows).widths, abs=0.05)


def test_a_table_wider_than_word_allows_goes_on_below():
    header = [str(n) for n in range(70)]
    first, second = opened(written(Table("Wide", header, [header]))).tables[-2:]
    assert len(first.columns) == 63
    assert [cell.text for table in (first, second) for cell in table.rows[1].cells] == header


def test_a_row_taller_than_a_page_may_split_and_the_note_names_the_whole_list(sampler):
    rows = opened(sampler).tables[-1].rows
    assert [bool(found(row._tr, "w:trPr/w:cantSplit")) for row in rows[:3]] == [True, True, False]
    assert rows[-1].cells[0].text == "Only the first rows. The whole list is attached as list-1.csv."


def test_pictures_keep_their_size_and_a_drawing_has_a_png_beside_it(sampler):
    document = opened(sampler)
    logo, drawn, photograph = document.inline_shapes
    assert (logo.width.mm, logo.height.mm) == approx((60, 20), abs=0.01)
    assert (drawn.width.pt, drawn.height.pt) == approx((144, 72), abs=0.5)
    assert (photograph.width.pt, photograph.height.pt) == approx((20, 40))
    fallback, vector = (document.part.related_parts[name] for name in found(drawn._inline, ".//@r:embed"))
    assert (vector.content_type, vector.blob.decode()) == ("image/svg+xml", SVG)
    assert Image.open(BytesIO(fallback.blob)).convert("L").getpixel((200, 100)) == 0


def test_formulas_are_structures_that_word_can_edit():
    total, fraction = converted(*FORMULAS[:2])
    assert "".join(found(total, "m:nary/m:e/m:sSup/m:e//m:t/text()")) == "(tj−1)"
    assert squeezed("".join(found(fraction, "m:f/m:num//m:t/text()"))) == "1,5"
    assert squeezed("".join(found(fraction, ".//m:t/text()"))) == "=1,5|x|∈[0,1)"


def test_brackets_grow_round_a_fraction_and_one_without_a_pair_is_text():
    tall, half_open = converted(r"(1 + \frac{a}{b})^2", "[0, 1)")
    assert "".join(found(tall, "m:sSup/m:e/m:d/m:e//m:t/text()")) == "1+ab"
    assert found(half_open, "m:r[m:rPr/m:nor]/m:t/text()") == ["[", ")"]


def test_a_formula_wider_than_the_page_is_broken_at_a_sign_that_is_then_repeated():
    terms = [f"({n}−1)" for n in range(1000, 1016)]
    (formula,) = converted("+".join(terms).replace("−", "-"))
    lines = [squeezed("".join(found(line, ".//m:t/text()"))) for line in found(formula, "m:eqArr/m:e")]
    assert len(lines) == 3
    assert " ".join(lines).replace("+ +", "+") == "+".join(terms)


def test_a_formula_that_cannot_be_converted_is_named():
    with pytest.raises(BuildError, match=r"the formula \\nonsense x cannot be typeset: Unknown command"):
        converted("x", r"\nonsense x")


def test_users_text_stays_text():
    typed = '</w:t> & "$x$" <formula 0> {page} _x0041_  東京 \x00\x0b\u202e\ufffe\nnext'
    shown = '</w:t> & "$x$" <formula 0> {page} _x0041_  東京 [U+0000][U+000B][U+202E][U+FFFE]\nnext'
    body = [
        *(kind(typed) for kind in (Heading, Paragraph, Notice, blocks.Preformatted)),
        Items([typed]),
        Table(typed, [typed], [[typed]], note=typed),
        Figure(typed, SVG),
        Formula(["x"], [("x", typed)], typed),
        blocks.Statement(Verdict.COMPLIES, typed),
        blocks.Signatures([(typed, typed)]),
    ]
    document = opened(written(*body, title=replace(TITLE, name=typed, organisation=typed, agreed=[(typed, typed)])))
    places = [paragraph.text for paragraph in found(document.element, "//w:p")]
    assert sum(shown in text for text in places) == 20  # with the heading's line in the contents
    assert document.sections[0].footer.paragraphs[0].text.startswith(shown)
    assert document.core_properties.author == shown


def test_a_users_own_words_are_used():
    own = (installation.TEMPLATES / "words.j2").read_text(encoding="utf-8").replace('" — "', '". "')
    document = opened(written(Table("Log", ["Car"], [["1"]]), templates={"words.j2": own.encode()}))
    assert [line.text for line in document.paragraphs if line.style.name == "Caption"] == ["Table 1. Log"]


def test_the_same_inputs_give_the_same_bytes_with_or_without_a_ready_pdf_and_a_path(monkeypatch):
    notebook = notebook_of(Heading("Method"), Formula(["x^2"]), Figure("Drawn", SVG))
    outline = assemble(notebook)
    first = render_word(notebook, outline, {})
    monkeypatch.setenv("PATH", "")
    assert render_word(notebook, outline, {}, render_pdf(notebook, outline, {"a.csv": b"1"}, {})) == first
    with zipfile.ZipFile(BytesIO(first)) as archive:
        assert {entry.date_time for entry in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}
    assert opened(first).core_properties.created is None


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_shows_the_pages(sampler, tmp_path):
    (tmp_path / "sampler.docx").write_bytes(sampler)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "sampler.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)
    pages = [squeezed(page.extract_text()) for page in PdfReader(tmp_path / "sampler.pdf").pages]
    for number, page in enumerate(pages, 1):
        assert squeezed(f"Report No. 7 — DRAFT Page {number} of {len(pages)}") in page
    title, summary, contents, first, *_rest = pages
    assert all(word in title for word in ("AGREED", "APPROVED", "Chief", "2025")) and title.count("DRAFT") == 2
    assert "SUMMARYOFRESULTS" in summary
    assert re.search(r"CONTENTS1Method\.+4", contents)
    assert "(1)" in first and "Clause1.†Reconstructed" in first and "1)first2)second1)againfirst" in first
    assert "¿" not in first  # its mark of a formula that it cannot read
    assert "".join(pages).count("tall") == 3000
    assert "Endofthedocument" in pages[-1]

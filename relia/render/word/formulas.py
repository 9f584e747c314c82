"""LaTeX as Word's own editable formulas (OMML), through one call of pandoc."""

import io
import json
import re
import shutil
import subprocess
import zipfile
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import pypandoc

from relia.document.mathml import mathml, parsed
from relia.document.tex import Dialect, refused
from relia.errors import BuildError
from relia.language import _
from relia.render.word.formula_lines import break_lines
from relia.render.word.formula_repairs import M, mend, pair_brackets
from relia.render.word.markup import NAMESPACES, escaped
from relia.render.word.styles import FORMULA_WIDTH

# Users' text cannot produce this, since its brackets are escaped.
_PLACE = re.compile(r"<formula (\d+)>")


class Formulas:
    """Gives a placeholder for each formula, and at the end converts them all."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[str, bool], int] = {}

    def place(self, source: str, *, display: bool = False) -> str:
        return f"<formula {self._numbers.setdefault((source, display), len(self._numbers))}>"

    def filled_in(self, xml: str) -> str:
        converted = _convert(list(self._numbers)) if self._numbers else []
        return _PLACE.sub(lambda found: converted[int(found[1])], xml)


def _convert(formulas: Sequence[tuple[str, bool]]) -> list[str]:
    for source, display in formulas:
        parsed(source, display)  # so that every format refuses the same formulas, in the same words
    # As pandoc's own tree, no formula can end early and be read as markup.
    styles = {True: {"t": "DisplayMath"}, False: {"t": "InlineMath"}}
    paragraphs = [
        {"t": "Para", "c": [{"t": "Math", "c": [styles[display], Dialect().plain(source)]}]}
        for source, display in formulas
    ]
    tree = json.dumps({"pandoc-api-version": [1, 23], "meta": {}, "blocks": paragraphs})
    written = dict(zip(formulas, _through_pandoc("json", tree), strict=True))
    # pandoc knows fewer commands than the other formats do. It gets the rest as MathML.
    if unknown := [formula for formula, found in written.items() if found is None]:
        page = "".join(f"<p>{mathml(source)}</p>" for source, _display in unknown)
        written |= zip(unknown, _through_pandoc("html", page), strict=True)
    converted = []
    for (source, display), formula in written.items():
        if formula is None:
            raise refused(source, _("Word has no form for it"))
        pair_brackets(formula)
        break_lines(formula, FORMULA_WIDTH / 12)
        mend(formula)
        xml = _serialised(formula)
        converted.append(f"<m:oMathPara>{xml}</m:oMathPara>" if display else xml)
    return converted


def _through_pandoc(form: str, content: str) -> list[Element | None]:
    """The formula of each paragraph, where pandoc could read it."""
    command = [_pandoc(), "--sandbox", f"--from={form}", "--to=docx", "--output=-"]
    done = subprocess.run(command, input=content.encode(), capture_output=True, check=False)
    if done.returncode:
        raise BuildError(f"pandoc: {done.stderr.decode(errors='replace').strip() or done.returncode}")
    with zipfile.ZipFile(io.BytesIO(done.stdout)) as archive:
        written = ElementTree.fromstring(archive.read("word/document.xml")).findall("w:body/w:p", NAMESPACES)
    return [paragraph.find(f".//{M}oMath") for paragraph in written]


def _pandoc() -> str:
    """The extra's own copy comes first: pypandoc would take a newer one from PATH, and the bytes would change."""
    return shutil.which("pandoc", path=Path(pypandoc.__file__).parent / "files") or str(pypandoc.get_pandoc_path())


def _serialised(element: Element) -> str:
    name = _prefixed(element.tag)
    if name == "m:t":
        return f'<m:t xml:space="preserve">{escaped(element.text or "")}</m:t>'
    attributes = "".join(f' {_prefixed(key)}="{escaped(value)}"' for key, value in element.items())
    return f"<{name}{attributes}>{''.join(map(_serialised, element))}</{name}>"


def _prefixed(name: str) -> str:
    return ("m:" if name.startswith(M) else "w:") + name.rpartition("}")[2]

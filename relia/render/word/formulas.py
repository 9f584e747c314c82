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
    # As pandoc's own tree, no formula can end early and be read as markup.
    paragraphs = [
        {"t": "Para", "c": [{"t": "Math", "c": [{"t": "DisplayMath" if display else "InlineMath"}, source]}]}
        for source, display in formulas
    ]
    tree = json.dumps({"pandoc-api-version": [1, 23], "meta": {}, "blocks": paragraphs})
    command = [_pandoc(), "--sandbox", "--from=json", "--to=docx", "--output=-"]
    done = subprocess.run(command, input=tree.encode(), capture_output=True, check=False)
    complaints = done.stderr.decode(errors="replace").strip()
    if done.returncode:
        raise _refused(formulas[0][0], complaints or f"pandoc: {done.returncode}")
    with zipfile.ZipFile(io.BytesIO(done.stdout)) as archive:
        written = ElementTree.fromstring(archive.read("word/document.xml")).findall("w:body/w:p", NAMESPACES)
    converted = []
    for (source, display), paragraph in zip(formulas, written, strict=True):
        formula = paragraph.find(f".//{M}oMath")
        if formula is None:
            reason = re.search(r"^\s*(unexpected .*)", complaints, re.MULTILINE)
            raise _refused(source, reason[1] if reason else complaints)
        pair_brackets(formula)
        break_lines(formula, FORMULA_WIDTH / 12)
        mend(formula)
        xml = _serialised(formula)
        converted.append(f"<m:oMathPara>{xml}</m:oMathPara>" if display else xml)
    return converted


def _pandoc() -> str:
    """The extra's own copy comes first: pypandoc would take a newer one from PATH, and the bytes would change."""
    return shutil.which("pandoc", path=Path(pypandoc.__file__).parent / "files") or str(pypandoc.get_pandoc_path())


def _refused(source: str, reason: str) -> BuildError:
    return BuildError(_("the formula {formula} cannot be typeset: {reason}").format(formula=source, reason=reason))


def _serialised(element: Element) -> str:
    name = _prefixed(element.tag)
    if name == "m:t":
        return f'<m:t xml:space="preserve">{escaped(element.text or "")}</m:t>'
    attributes = "".join(f' {_prefixed(key)}="{escaped(value)}"' for key, value in element.items())
    return f"<{name}{attributes}>{''.join(map(_serialised, element))}</{name}>"


def _prefixed(name: str) -> str:
    return ("m:" if name.startswith(M) else "w:") + name.rpartition("}")[2]

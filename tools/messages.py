"""Bring the Russian catalogues up to date: `python -m tools.messages [CATALOGUE...]`.

A catalogue is named as its file is, such as `inputs` or `methods/freight-car`.
"""

import ast
import inspect
import io
import json
import sys
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import read_po, write_po

from relia.inputs.descriptions import as_message
from relia.language import CATALOGUES
from relia.run.starter import paragraphs_of

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "relia"
HEADER = (
    'msgid ""\nmsgstr ""\n"Language: ru\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n'
    '"Plural-Forms: nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : '
    'n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);\\n"\n\n'
)

Message = tuple[str | tuple[str, ...], str | None]  # its text or texts, and its context


def sources() -> dict[str, list[Path]]:
    """Each catalogue's source files, the core's first."""
    workbook = PACKAGE / "inputs" / "blank_workbook.py"
    found = {"inputs": [*sorted(set(PACKAGE.glob("inputs/*.py")) - {workbook}), PACKAGE / "errors.py"]}
    found["tables"] = [*sorted(PACKAGE.glob("inputs/tables/**/*.py")), *PACKAGE.glob("inputs/blank_workbook.py")]
    found["document"] = sorted([*PACKAGE.glob("document/**/*.py"), *PACKAGE.glob("render/**/*.py")])
    found["document"] += [PACKAGE / "verdict.py", *sorted(ROOT.glob("templates/*.j2"))]
    found["run"] = sorted([*PACKAGE.glob("run/**/*.py"), PACKAGE / "cli.py", PACKAGE / "help_text.py"])
    found["run"].append(PACKAGE / "methods" / "__init__.py")
    for folder in sorted(path.parent for path in PACKAGE.glob("methods/*/__init__.py")):
        name = folder.name.replace("_", "-")
        found[f"methods/{name}"] = [*sorted(folder.rglob("*.py")), *ROOT.glob(f"notebooks/{name}.ipynb")]
    found["browser/page"] = sorted([*PACKAGE.glob("serve/**/*.py"), *PACKAGE.glob("serve/templates/*.j2")])
    return found


def messages_in(path: Path) -> Iterator[Message]:
    source = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        cells = json.loads(source)["cells"]
        for cell in (cell for cell in cells if cell["cell_type"] == "markdown"):
            paragraphs = paragraphs_of("".join(cell["source"]))
            yield from ((paragraph, None) for paragraph in paragraphs if not paragraph.startswith("$$"))
        source = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    extractor = "jinja2.ext:babel_extract" if path.suffix == ".j2" else "python"
    if extractor == "python":
        # Before Python 3.12 an f-string is one token, and Babel does not look into it.
        fields = (node.value for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FormattedValue))
        source = "\n".join([source, *map(ast.unparse, fields)])
    if path.name == "cli.py":
        yield from ((text, None) for text in _help_in(source))
    if path.suffix == ".py":
        yield from ((as_message(text), None) for text in _field_docstrings(source))
    for _line, text, _comments, context in extract(extractor, io.BytesIO(source.encode()), DEFAULT_KEYWORDS):
        yield text, context


def _field_docstrings(source: str) -> Iterator[str]:
    """The descriptions of parameters. A class with a decorator is a dataclass, and holds none."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ClassDef) and node.bases and not node.decorator_list:
            for field, after in pairwise(node.body):
                if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr):
                    yield inspect.cleandoc(ast.literal_eval(after.value))


def _help_in(source: str) -> Iterator[str]:
    """The docstrings of the commands, and the help of their options."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef) and node.decorator_list and (text := ast.get_docstring(node)):
            yield text
        elif isinstance(node, ast.keyword) and node.arg == "help" and isinstance(node.value, ast.Constant):
            yield node.value.value


@cache
def _messages_once(path: Path) -> tuple[Message, ...]:
    return tuple(messages_in(path))


def wanted(name: str) -> list[Message]:
    """The messages that belong in a catalogue: those of its sources that no earlier core catalogue has."""
    taken: set[Message] = set()
    for other, paths in sources().items():
        if other == name:
            return [
                message
                for message in dict.fromkeys(m for p in paths for m in _messages_once(p))
                if message not in taken
            ]
        if not other.startswith("methods/"):
            taken.update(message for path in paths for message in _messages_once(path))
    raise SystemExit(f"no catalogue {name}; there are {', '.join(sources())}")


def load(name: str) -> Catalog:
    path = CATALOGUES / f"{name}.po"
    return read_po(io.BytesIO(path.read_bytes() if path.exists() else HEADER.encode()), locale="ru")


def save(name: str, catalogue: Catalog) -> None:
    for message in catalogue:
        message.flags.clear()
    body = io.BytesIO()
    write_po(body, catalogue, width=0, omit_header=True, no_location=True)
    path = CATALOGUES / f"{name}.po"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(HEADER.encode() + body.getvalue().rstrip() + b"\n")


def update(name: str) -> Catalog:
    # A message that moved into or out of the core takes its translation along. Another method's may not fit.
    others = [other for other in sources() if not (name.startswith("methods/") and other.startswith("methods/"))]
    known = [load(name), *map(load, others)]
    catalogue = Catalog(locale="ru")
    for text, context in wanted(name):
        earlier = (found.string for old in known if (found := old.get(text, context)) and found.id == text)
        catalogue.add(text, next(filter(is_translated, earlier), None), context=context)
    return catalogue


def is_translated(string: str | tuple[str, ...] | list[str] | None) -> bool:
    return bool(string) and all(string or ())


if __name__ == "__main__":
    for name, catalogue in {name: update(name) for name in sys.argv[1:] or sources()}.items():
        save(name, catalogue)
        print(f"{name}: {sum(not is_translated(m.string) for m in catalogue if m.id)} to translate")

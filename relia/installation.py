"""Where the installed notebooks, templates, examples and fonts are, and which versions are running."""

import hashlib
import platform
from functools import cache
from importlib import metadata, util
from pathlib import Path

PACKAGE = Path(__file__).parent
# A wheel carries these folders inside the package; a checkout has them beside it.
_BUNDLE = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent
NOTEBOOKS = _BUNDLE / "notebooks"
TEMPLATES = _BUNDLE / "templates"
EXAMPLES = _BUNDLE / "params"

# Those that can change a number or a byte of a report.
_LIBRARIES = (
    "babel jinja2 latex2mathml matplotlib mistune nbconvert numpy pandas papermill pydantic python-calamine "
    "ruamel.yaml scipy tex2typst typst uharfbuzz xlrd ziamath"
)


@cache
def versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in _LIBRARIES.split()}
    return {"relia": metadata.version("relia"), "python": platform.python_version(), **libraries}


@cache
def source_digest() -> str:
    """Tells apart two states of relia that carry one version number, as installs from git do."""
    sources = {path.relative_to(PACKAGE): path for pattern in ("*.py", "*.po") for path in PACKAGE.rglob(pattern)}
    sources |= {path.relative_to(_BUNDLE): path for path in (*NOTEBOOKS.glob("*.ipynb"), *TEMPLATES.glob("[!.]*.*"))}
    total = hashlib.sha256()
    for name in sorted(sources, key=Path.as_posix):
        total.update(name.as_posix().encode() + b"\0" + sources[name].read_bytes() + b"\0")
    return total.hexdigest()


def pandoc_version() -> str | None:
    """Of the package that brings it; None without the `word` extra."""
    try:
        return metadata.version("pypandoc-binary")
    except metadata.PackageNotFoundError:
        return None


def software_names() -> dict[str, str]:
    """As a report's last page gives them."""
    return versions() | {"relia-code": source_digest()[:12]}


def notebook(method: str) -> Path:
    return NOTEBOOKS / f"{method}.ipynb"


def example(method: str, language: str = "en") -> Path:
    return EXAMPLES / method / f"example-{language}.yaml"


def text_fonts() -> list[Path]:
    """STIXGeneral, which has Times metrics, and then the faces that fill its gaps."""
    names = "STIXGeneral STIXGeneralBol STIXGeneralItalic STIXGeneralBolIta DejaVuSans DejaVuSansMono"
    return [_folder_of("matplotlib") / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf" for name in names.split()]


def math_font() -> Path:
    return _folder_of("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf"


def _folder_of(package: str) -> Path:
    spec = util.find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(package)
    return Path(spec.origin).parent

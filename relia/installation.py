"""Where the installed notebooks, templates, examples and fonts are, and which versions are running."""

import hashlib
import platform
from dataclasses import dataclass
from functools import cache
from importlib import metadata, util
from pathlib import Path

VERSION = "0.2.0"
PACKAGE = Path(__file__).parent
# A wheel carries these folders inside the package; a checkout has them beside it.
_BUNDLE = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent
NOTEBOOKS = _BUNDLE / "notebooks"
TEMPLATES = _BUNDLE / "templates"
EXAMPLES = _BUNDLE / "params"

# Those that can change a number or a byte of a report.
_LIBRARIES = (
    "babel jinja2 math-core matplotlib mistune nbconvert numpy pandas papermill pillow pydantic python-calamine "
    "ruamel.yaml scipy typst uharfbuzz xlrd"
)


@dataclass(frozen=True)
class Software:
    """What a report says that it was built with."""

    versions: dict[str, str]
    source_digest: str


_stand_in: Software | None = None


def stand_in_for(software: Software) -> None:
    """From now on this process names `software` as its own, so that a report built again has the same last page."""
    global _stand_in
    _stand_in = software


def versions() -> dict[str, str]:
    return _stand_in.versions if _stand_in else _installed_versions()


def source_digest() -> str:
    """Tells apart two states of relia that carry one version number, as installs from git do."""
    return _stand_in.source_digest if _stand_in else _installed_digest()


def build_name() -> str:
    return source_digest()[:12]


@cache
def _installed_versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in _LIBRARIES.split()}
    return {"relia": VERSION, "python": platform.python_version(), **libraries}


@cache
def _installed_digest() -> str:
    sources = {path.relative_to(PACKAGE): path for pattern in ("*.py", "*.po") for path in PACKAGE.rglob(pattern)}
    sources |= {path.relative_to(_BUNDLE): path for path in (*NOTEBOOKS.glob("*.ipynb"), *TEMPLATES.glob("[!.]*.*"))}
    total = hashlib.sha256()
    for name in sorted(sources, key=Path.as_posix):
        content = sources[name].read_bytes().replace(b"\r\n", b"\n")  # git on Windows changes the line ends
        total.update(name.as_posix().encode() + b"\0" + content + b"\0")
    return total.hexdigest()


def pandoc_version() -> str | None:
    """Of the package that brings it; None without the `word` extra."""
    try:
        return metadata.version("pypandoc-binary")
    except metadata.PackageNotFoundError:
        return None


def software_names() -> dict[str, str]:
    """As a report's last page gives them."""
    return versions() | {"relia-code": build_name()}


def notebook(method: str) -> Path:
    return NOTEBOOKS / f"{method}.ipynb"


def example(method: str, language: str = "en") -> Path:
    return EXAMPLES / method / f"example-{language}.yaml"


def text_fonts() -> list[Path]:
    """STIXGeneral, which has Times metrics, and then the faces that fill its gaps."""
    names = "STIXGeneral STIXGeneralBol STIXGeneralItalic STIXGeneralBolIta DejaVuSans DejaVuSansMono"
    return [_folder_of("matplotlib") / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf" for name in names.split()]


def math_font() -> Path:
    return PACKAGE / "fonts" / "STIXTwoMath-Regular.ttf"


def _folder_of(package: str) -> Path:
    spec = util.find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(package)
    return Path(spec.origin).parent

"""A parameter file before any method has looked at it: its values as text, and where each stands."""

import codecs
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from relia.errors import InputError, Problem
from relia.inputs.files import Files, is_pattern
from relia.inputs.yaml_tree import KeyPath, YamlError, leaves, parse_yaml
from relia.language import LANGUAGES, _, speaking, system_language

MAX_BYTES = 1_000_000


@dataclass(frozen=True)
class ParameterFile:
    name: str
    overrides: tuple[str, ...]
    language: str
    values: dict[str, Any]
    lines: dict[KeyPath, int]
    problems: tuple[str, ...]  # found while reading; they are reported with the rest
    text: str = ""
    cut_at_hash: dict[KeyPath, str] = field(default_factory=dict)

    def is_overridden(self, path: KeyPath) -> bool:
        dotted = ".".join(path)
        return any(f"{dotted}.".startswith(override.partition("=")[0].strip() + ".") for override in self.overrides)

    def problem(self, key: str | KeyPath, message: str) -> Problem:
        path = tuple(filter(None, key.split("."))) if isinstance(key, str) else key
        dotted = ".".join(path)
        value = next((value for at, value in leaves(self.values) if at == path), None)
        if self.is_overridden(path):
            text = f"{self.name}, --set {dotted}: {message}"
            return Problem(text, message=message, file=self.name, column=dotted, value=value)
        line = next((self.lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self.lines), 1)
        return _at(self.name, line, dotted, message, value)


def nearest(word: str, known: Iterable[str]) -> str | None:
    return next(iter(get_close_matches(word.casefold(), list(known), n=1, cutoff=0.5)), None)


def language_of_messages(path: Path, overrides: Sequence[str] = ()) -> str:
    """The language that a parameter file states, or else the system's. The file need not be valid, or be there."""
    content = b""
    with suppress(InputError):
        content = Files(path.parent).read(path.name, limit=MAX_BYTES)
    return _language_of(content, overrides) or system_language()


def read_parameter_file(
    files: Files, name: str, overrides: Sequence[str] = (), *, default_language: str = "en"
) -> ParameterFile:
    """`overrides` are `key.path=value`, as `--set` takes them."""
    with speaking(_language_of(b"", overrides) or default_language):
        content = files.read(name, limit=MAX_BYTES)
    language = _language_of(content, overrides) or default_language
    with speaking(language):
        text = decode(content, name)
        try:
            tree = parse_yaml(text)
        except YamlError as error:
            raise InputError(_at(name, error.line, "", str(error))) from error
        if not isinstance(tree.value, dict):
            message = _("this is not a parameter file: it has no keys such as `method:`. `relia new` writes one.")
            raise InputError(Problem(f"{name}: {message}", message=message, file=name))
        for override in overrides:
            _override(tree.value, override)
        twice = _("this key is given twice. Remove one.")
        problems = tuple(_at(name, line, ".".join(path), twice) for path, line in tree.repeated)
    if tree.value.get("language") in LANGUAGES:
        language = tree.value["language"]
    return ParameterFile(name, tuple(overrides), language, tree.value, tree.lines, problems, text, tree.cut_at_hash)


def files_by_pattern(files: Files, name: str, overrides: Sequence[str] = ()) -> set[str]:
    """The files that names like `depot-*.csv` stand for now. A report is out of date once there is a new one."""
    if not is_pattern(" ".join([files.read(name, limit=MAX_BYTES).decode("latin-1"), *overrides])):
        return set()
    found: set[str] = set()
    for path, value in leaves(read_parameter_file(files, name, overrides).values):
        keys = [key for key in path if not key.isdigit()]
        is_table = keys[-1:] in (["file"], ["events"], ["boundaries"]) or (len(keys) == 2 and keys[0] == "data")
        if is_table and isinstance(value, str) and is_pattern(value):
            found.update(files.matching(value))
    return found


def _at(file: str, line: int, key: str, message: str, value: str | None = None) -> Problem:
    place = _('{file}, line {line}, "{key}"') if key else _("{file}, line {line}")
    text = f"{place.format(file=file, line=line, key=key)}: {message}"
    return Problem(text, message=message, file=file, row=line, column=key or None, value=value)


def _language_of(content: bytes, overrides: Sequence[str]) -> str | None:
    """By a search, so that even a file that does not parse is answered in its own language."""
    text = content.replace(b"\0", b"").decode("ascii", "ignore")
    stated = re.findall(r"^language\s*[:=]\s*[\"']?(en|ru)\b", "\n".join([text, *overrides]), re.MULTILINE)
    return stated[-1] if stated else None


def decode(content: bytes, name: str) -> str:
    try:
        return content.decode("utf-16" if content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeDecodeError as error:
        if _is_russian_ansi(content):
            return content.decode("cp1251")
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(_at(name, line, "", _("the file is not UTF-8 text. Save it as UTF-8."))) from error


def _is_russian_ansi(content: bytes) -> bool:
    """Whether the text reads as well in Russian Notepad's code page as in any other."""
    from relia.inputs.tables.encoding import CLEAR_LEAD, candidates

    try:
        pages = candidates(content, "", None)
    except InputError:
        return False
    return any(page.codec == "cp1251" and page.likelihood > pages[0].likelihood - CLEAR_LEAD for page in pages)


def _override(values: dict[str, Any], override: str) -> None:
    dotted, equals, text = (part.strip() for part in override.partition("="))
    keys = dotted.split(".")
    if not equals or not all(keys):
        raise InputError(_("--set {text}: write it as key.path=value.").format(text=override))
    try:
        value = parse_yaml(text).value if text in ("", "null") or text[0] in "[{\"'" else text
    except YamlError as error:
        raise InputError(f"--set {dotted}: {error}") from error
    holder: Any = values
    for depth, key in enumerate(keys, 1):
        place: str | int = key
        if isinstance(holder, dict):
            holder.setdefault(key, None)
        elif isinstance(holder, list) and key.isdecimal() and int(key) < len(holder):
            place = int(key)
        else:
            message = _('--set {key}: "{parent}" has no item "{item}". Items of a list are numbered from 0.')
            raise InputError(message.format(key=dotted, parent=".".join(keys[: depth - 1]), item=key))
        if depth == len(keys):
            holder[place] = value
        elif holder[place] is None:
            holder[place] = {}
        elif isinstance(holder[place], str) and keys[0] == "data":
            holder[place] = {"file": holder[place]}
        holder = holder[place]

"""A parameter file before any method has looked at it: its values as text, and where each stands."""

import codecs
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from relia.errors import InputError
from relia.inputs.files import Files
from relia.inputs.yaml_tree import KeyPath, YamlError, parse_yaml
from relia.language import LANGUAGES, _, speaking

MAX_BYTES = 1_000_000


@dataclass(frozen=True)
class ParameterFile:
    name: str
    overrides: tuple[str, ...]
    language: str
    values: dict[str, Any]
    lines: dict[KeyPath, int]
    problems: tuple[str, ...]  # found while reading; they are reported with the rest

    def problem(self, key: str | KeyPath, message: str) -> str:
        path = tuple(filter(None, key.split("."))) if isinstance(key, str) else key
        dotted = ".".join(path)
        if any(f"{dotted}.".startswith(override.partition("=")[0].strip() + ".") for override in self.overrides):
            return f"{self.name}, --set {dotted}: {message}"
        line = next((self.lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self.lines), 1)
        return _at(self.name, line, dotted, message)


def nearest(word: str, known: Iterable[str]) -> str | None:
    return next(iter(get_close_matches(word.casefold(), list(known), n=1, cutoff=0.5)), None)


def read_parameter_file(files: Files, name: str, overrides: Sequence[str] = ()) -> ParameterFile:
    """`overrides` are `key.path=value`, as `--set` takes them."""
    with speaking(_language_of("", overrides)):
        text = _decode(files.read(name, limit=MAX_BYTES), name)
    language = _language_of(text, overrides)
    with speaking(language):
        try:
            tree = parse_yaml(text)
        except YamlError as error:
            raise InputError(_at(name, error.line, "", str(error))) from error
        if not isinstance(tree.value, dict):
            message = _("this is not a parameter file: it has no keys such as `method:`. `relia new` writes one.")
            raise InputError(f"{name}: {message}")
        for override in overrides:
            _override(tree.value, override)
        twice = _("this key is given twice. Remove one.")
        problems = tuple(_at(name, line, ".".join(path), twice) for path, line in tree.repeated)
    if tree.value.get("language") in LANGUAGES:
        language = tree.value["language"]
    return ParameterFile(name, tuple(overrides), language, tree.value, tree.lines, problems)


def _at(file: str, line: int, key: str, message: str) -> str:
    place = _('{file}, line {line}, "{key}"') if key else _("{file}, line {line}")
    return f"{place.format(file=file, line=line, key=key)}: {message}"


def _language_of(text: str, overrides: Sequence[str]) -> str:
    """By a search, so that even a file that does not parse is answered in its own language."""
    stated = re.findall(r"^language\s*[:=]\s*[\"']?(en|ru)\b", "\n".join([text, *overrides]), re.MULTILINE)
    return stated[-1] if stated else "en"


def _decode(content: bytes, name: str) -> str:
    try:
        return content.decode("utf-16" if content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeDecodeError as error:
        # Russian Notepad's "ANSI" is taken only if it gives words: all Cyrillic, and mostly in lower case.
        text = content.decode("cp1251", errors="replace")
        words = not re.search("\ufffd|[a-z][а-я]|[а-я][a-z]|[а-я][А-Я]|[ЂЃЉЊЌЋЏђљњќћџЎўҐґ]", text)
        if words and len(re.findall("[а-я]", text)) > len(re.findall("[А-Я]", text)):
            return text
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(_at(name, line, "", _("the file is not UTF-8 text. Save it as UTF-8."))) from error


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

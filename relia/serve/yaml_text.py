"""Writes values as YAML that a person would have typed. All scalars are text, as the reader takes them."""

import json
import re
from typing import Any

_PLAIN = re.compile(r"(?!(?:~|null|Null|NULL|<<|---|\.\.\.)$)(?:[^\s\-?:,\[\]{}#&*!|>'\"%@`]|-\w).*(?<![\s:])")
_WIDTH = 100


def inline(value: Any, *, in_brackets: bool = False) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(pair(key, item, in_brackets=True) for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(inline(item, in_brackets=True) for item in value) + "]"
    if value is None:
        return "null" if in_brackets else ""
    if not value.replace("\u00a0", " ").isprintable():
        return '"' + "".join(map(_escaped, value)) + '"'
    has_signs = ": " in value or " #" in value or (in_brackets and re.search(r"[,\[\]{}:?]", value))
    return value if _PLAIN.fullmatch(value) and not has_signs else "'" + value.replace("'", "''") + "'"


def pair(key: str, value: Any, *, in_brackets: bool = False) -> str:
    return f"{inline(key, in_brackets=in_brackets)}: {inline(value, in_brackets=in_brackets)}".rstrip()


def block(value: Any, *, brief: bool = False) -> list[str]:
    """Its lines, with no indent. With `brief`, a short collection of scalars takes one line."""
    if not _is_filled_collection(value):
        return [inline(value)]
    lines = []
    if isinstance(value, list):
        for item in value:
            first, *others = [inline(item)] if brief and _is_short(item) else block(item, brief=brief)
            lines += [f"- {first}".rstrip(), *(f"  {line}" for line in others)]
        return lines
    for key, item in value.items():
        if _is_filled_collection(item) and not (brief and _is_short(item)):
            lines += [f"{inline(key)}:", *(f"  {line}" for line in block(item, brief=brief))]
        else:
            lines.append(pair(key, item))
    return lines


def _is_filled_collection(value: Any) -> bool:
    return isinstance(value, dict | list) and bool(value)


def _is_short(value: Any) -> bool:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return not any(map(_is_filled_collection, items)) and len(inline(value)) <= _WIDTH


def _escaped(sign: str) -> str:
    if sign == "\\":
        return r"\u005c"  # a doubled one might be taken for a Windows path
    return json.dumps(sign, ensure_ascii=not sign.isprintable())[1:-1] if ord(sign) <= 0xFFFF else f"\\U{ord(sign):08x}"

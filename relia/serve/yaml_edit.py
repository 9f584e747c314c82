"""Changes one value in the text of a parameter file, and leaves every other byte and comment alone.

A library's round trip would lay the whole file out anew. Here each edit is made in the text and then read back, so
one that did not come out as meant, as through an alias, is refused.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode

from relia.errors import InputError
from relia.inputs.yaml_tree import YamlError, parse_yaml, regular_text
from relia.language import _
from relia.serve.yaml_text import block, inline, pair

Key = str | int  # an int is a place in a list
Place = tuple[Key, ...]


def value_at(values: Any, place: Place) -> Any:
    for key in place:
        if not _has(values, key):
            return None
        values = values[key]
    return values


def put(text: str, place: Place, value: Any, *, comment: str = "") -> str:
    """Set a value, with any collections that lead to it. A key that is new at the top level gets `comment`."""
    values = parse_yaml(text).value
    depth = next((n for n in range(len(place)) if not _has(value_at(values, place[:n]), place[n])), len(place))
    holder = value_at(values, place[:depth])
    if depth < len(place) and _can_take(holder, place[depth]):
        key, nested = place[depth], _nested(place[depth + 1 :], value)
        grown = {**holder, key: nested} if isinstance(holder, dict) else [*holder, nested]
        remark = "" if depth else comment
        return _checked(text, place[:depth], grown, lambda source: source.add(place[:depth], key, nested, remark))
    return _merge(text, place[:depth], holder, _nested(place[depth:], value))


def remove(text: str, place: Place) -> str:
    holder = value_at(parse_yaml(text).value, place[:-1])
    if not _has(holder, place[-1]):
        return text
    del holder[place[-1]]
    if not holder and place[:-1]:
        return _checked(text, place[:-1], holder, lambda source: source.replace(place[:-1], holder))
    return _checked(text, place[:-1], holder, lambda source: source.cut(place))


def clear(text: str, place: Place) -> str:
    """Remove a key. One whose line has a comment stays, with no value."""
    with suppress(LookupError, YAMLError):
        if _Source(regular_text(text)).has_comment(place):
            return put(text, place, None)
    return remove(text, place)


def rename(text: str, place: Place, name: str) -> str:
    holder = value_at(parse_yaml(text).value, place[:-1])
    if name == place[-1] or not _has(holder, place[-1]):
        return text
    if name in holder:
        raise InputError(_('The name "{name}" is taken. Choose another.').format(name=name))
    renamed = {name if key == place[-1] else key: item for key, item in holder.items()}
    return _checked(text, place[:-1], renamed, lambda source: source.rename(place, name))


def _merge(text: str, place: Place, old: Any, new: Any) -> str:
    """Item by item where it can, since the items that stay may have comments."""
    if old == new:
        return text
    if not (old and new and type(old) is type(new) and isinstance(old, dict | list)):
        return _checked(text, place, new, lambda source: source.replace(place, new))
    for key, item in new.items() if isinstance(new, dict) else enumerate(new):
        text = put(text, (*place, key), item)
    for key in reversed(old if isinstance(old, dict) else range(len(old))):
        text = text if _has(new, key) else remove(text, (*place, key))
    return text


def _has(holder: Any, key: Key) -> bool:
    if isinstance(key, int):
        return isinstance(holder, list) and 0 <= key < len(holder)
    return isinstance(holder, dict) and key in holder


def _can_take(holder: Any, key: Key) -> bool:
    return bool(holder) and isinstance(holder, list if isinstance(key, int) else dict)


def _nested(place: Place, value: Any) -> Any:
    for key in reversed(place):
        value = [value] if isinstance(key, int) else {key: value}
    return value


def _checked(text: str, place: Place, value: Any, edit: Callable[["_Source"], str]) -> str:
    """The edited text, if it differs from `text` only in having `value` at `place`."""
    expected = [deepcopy(parse_yaml(text).value)]
    value_at(expected, (0, *place)[:-1])[(0, *place)[-1]] = value
    with suppress(LookupError, YAMLError, YamlError):
        edited = edit(_Source(regular_text(text)))
        if parse_yaml(edited).value == expected[0]:
            return edited
    raise InputError(_("The form cannot change this part of the file. Change it in the file's text."))


@dataclass(frozen=True)
class _Entry:
    key: Node | None  # None in a list
    value: Node
    holder: Any
    in_brackets: bool


class _Source:
    """Each edit returns a new text."""

    def __init__(self, text: str) -> None:
        self._text = text if text.endswith("\n") else text + "\n"
        self._root = YAML(typ="base", pure=True).compose(self._text)

    def replace(self, place: Place, value: Any) -> str:
        entry = self._entry(place)
        start, end = entry.value.start_mark.index, self._end(entry.value, entry.key)
        lines = [inline(value, in_brackets=True)] if entry.in_brackets else block(value)
        if entry.in_brackets and entry.value.value != "":
            return self._splice(start, end, lines[0])
        opening = self._after_sign(entry)
        is_block = isinstance(value, dict | list) and bool(value) and not entry.in_brackets
        if not is_block and "\n" not in self._text[opening:end]:
            return self._splice_before_comment(opening, end, f" {lines[0]}".rstrip())
        indent = " " * (self._column(self._start(entry)) + 2)
        first_end, last_end = self._line_end(opening), self._line_end(end)
        remark = re.search(r"\s+#.*", self._text[opening if end > first_end else end : first_end])
        head = ("" if is_block else f" {lines[0]}".rstrip()) + (remark[0] if remark else "")
        kept = self._comment_lines(first_end, last_end) if not isinstance(entry.value, ScalarNode) else []
        if is_block and entry.key is None and not remark:
            head, lines = f" {lines[0]}", lines[1:]
        body = [indent + line for line in lines] if is_block else []
        return self._splice(opening, last_end, "\n".join([head, *kept, *body]))

    def add(self, place: Place, key: Key, value: Any, comment: str) -> str:
        last = self._entries(self._entry(place).value if place else self._root)[-1]
        end = self._end(last.value, last.key)
        if last.in_brackets:
            item = inline(value, in_brackets=True) if isinstance(key, int) else pair(key, value, in_brackets=True)
            return self._splice_before_comment(end, end, f", {item}")
        indent = " " * self._column(self._start(last))
        lines = [f"# {comment}"] * bool(comment) + block([value] if isinstance(key, int) else {key: value})
        addition = "\n" * bool(comment) + "".join(f"\n{indent}{line}" for line in lines)
        # A comment at the end of the file may be about what is above it.
        at = self._line_end(end) if place else len(self._text.rstrip("\n"))
        return self._splice(at, at, addition)

    def cut(self, place: Place) -> str:
        entry = self._entry(place)
        entries = self._entries(entry.holder)
        index = next(n for n, each in enumerate(entries) if each.value is entry.value)
        start, end = self._start(entry), self._end(entry.value, entry.key)
        if entry.in_brackets and index:
            before = entries[index - 1]
            return self._splice_before_comment(self._end(before.value, before.key), end, "")
        line_start = start - self._column(start)
        if entry.in_brackets or self._text[line_start:start].strip():  # it shares its line with a dash
            following = self._start(entries[index + 1])
            kept = "".join(f"{line}\n" for line in self._comment_lines(self._line_end(end), following))
            return self._text[:line_start] + kept + self._text[line_start:start] + self._text[following:]
        # At the entry's own indent, where no text above can take them for its next lines.
        comments = self._comment_lines(self._line_end(start), self._line_end(end))
        kept = "".join(f"{self._text[line_start:start]}{line.lstrip()}\n" for line in comments)
        return self._splice(line_start, self._line_end(end) + 1, kept)

    def rename(self, place: Place, name: str) -> str:
        entry = self._entry(place)
        assert entry.key is not None
        written = inline(name, in_brackets=entry.in_brackets)
        return self._splice(entry.key.start_mark.index, entry.key.end_mark.index, written)

    def has_comment(self, place: Place) -> bool:
        entry = self._entry(place)
        opening, end = self._after_sign(entry), self._end(entry.value, entry.key)
        rest = self._text[end if end <= self._line_end(opening) else opening :]
        return not entry.in_brackets and re.match(r"[ \t]+#", rest) is not None

    def _entry(self, place: Place) -> _Entry:
        entry = _Entry(None, self._root, None, False)
        for key in place:
            entries = self._entries(entry.value)
            entry = entries[key] if isinstance(key, int) else {e.key.value: e for e in entries if e.key}[key]
        return entry

    @staticmethod
    def _entries(node: Any) -> list[_Entry]:
        if isinstance(node, ScalarNode):
            raise LookupError
        pairs = node.value if isinstance(node, MappingNode) else [(None, item) for item in node.value]
        return [_Entry(key, value, node, bool(node.flow_style)) for key, value in pairs]

    def _start(self, entry: _Entry) -> int:
        """Of its key, or of its dash."""
        if entry.key is not None or entry.in_brackets:
            return int((entry.key or entry.value).start_mark.index)
        end = entry.value.start_mark.index
        while end >= 0:  # the value may begin some lines below its dash
            start = end - self._column(end)
            if (line := self._text[start:end].partition("#")[0].rstrip()).endswith("-"):
                return int(start + len(line) - 1)
            end = start - 1
        raise LookupError

    def _after_sign(self, entry: _Entry) -> int:
        """Just after its colon or its dash."""
        if entry.key is None:
            return self._start(entry) + 1
        return self._text.index(":", entry.key.end_mark.index) + 1

    def _end(self, node: Any, key: Node | None) -> int:
        """Of a value's last sign. The parser's own mark runs on to the next key."""
        if not isinstance(node, ScalarNode) and not node.flow_style:
            last = self._entries(node)[-1]
            return self._end(last.value, last.key)
        if key is not None and node.value == "" and not node.style:
            return self._text.index(":", key.end_mark.index) + 1
        return len(self._text[: node.end_mark.index].rstrip())

    def _column(self, index: int) -> int:
        return index - self._text.rfind("\n", 0, index) - 1

    def _line_end(self, index: int) -> int:
        return self._text.index("\n", index)

    def _comment_lines(self, start: int, end: int) -> list[str]:
        return re.findall(r"(?<=\n) *#.*", self._text[start:end])

    def _splice(self, start: int, end: int, new: str) -> str:
        return self._text[:start] + new + self._text[end:]

    def _splice_before_comment(self, start: int, end: int, new: str) -> str:
        """A comment after it keeps its column, where there is room."""
        if gap := re.match(r" {2,}(?=#)| (?=# )", self._text[end:]):
            return self._splice(start, end + len(gap[0]), new + " " * max(1, end - start + len(gap[0]) - len(new)))
        return self._splice(start, end, new)

"""YAML as plain dicts, lists and text, with the line of each key. No scalar is given a type here."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from relia.language import N_, _

MAX_DEPTH = 32
MAX_NODES = 100_000
_EMPTY = ("", "~", "null", "Null", "NULL")
_QUOTED_PATH = re.compile(r"""(?<=[\s\[,])"([^"\n]*\\[^"\n]*\.[A-Za-z]{3,5}|[A-Za-z]:\\[^"\n]*)"(?=[\s,\]}]|$)""")
_MEANT_ESCAPE = re.compile(r"(?<!^)\\\\|\\u[0-9a-fA-F]{4}|\\x[0-9A-F]{2}")
# A comment is set off by a space after the sign, or by several before it. "Car #5" and "Order # 12" are not.
_CUT = re.compile(r" (#[^\s#].*|# \d[\w/.-]*)\s*")
# By words of the parser's own reason, which is in English.
_SYNTAX_FAULTS = {
    "\\t": N_("a tab indents this line. Indent with spaces."),
    "mapping values are not allowed": N_("a colon is out of place. Put text with a colon in quotes, and line up keys."),
    "could not find expected ':'": N_("a key above has no colon. Write it as key: value."),
    "escape": N_("a backslash stands between double quotes. Use single quotes, or write / in a path."),
    "end of stream": N_("a quote is not closed. Close it."),
    "expected ',' or": N_("a bracket is not closed, or a comma is missing. Correct this line or the one above."),
    "block end": N_("the line is out of place. Line it up with its neighbours, and put quotes around a whole value."),
}
_ANY_SYNTAX_FAULT = N_("check this line. Indent with spaces, close brackets, and put text with signs in quotes.")

KeyPath = tuple[str, ...]


class YamlError(Exception):
    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


@dataclass
class Tree:
    value: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    repeated: list[tuple[KeyPath, int]] = field(default_factory=list)  # keys given twice, and the later line
    cut_at_hash: dict[KeyPath, str] = field(default_factory=dict)  # comments that may be the end of their value


def leaves(value: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*path, str(key)))
    else:
        yield path, value


def parse_yaml(text: str) -> Tree:
    return _parse(regular_text(text))


def regular_text(text: str) -> str:
    """The text with Windows paths and Notepad's tabs written as the parser needs them."""
    text = _QUOTED_PATH.sub(_with_plain_backslashes, text)
    if "\t" in text:
        try:
            _parse(text)
        except YamlError:
            return "".join(map(_with_spaces, text.splitlines(keepends=True)))
    return text


def _with_plain_backslashes(path: re.Match[str]) -> str:
    """Windows copies a path with double quotes round it, where YAML would read \\n in data\\new.csv as a line end."""
    return path[0] if _MEANT_ESCAPE.search(path[1]) else path[0].replace("\\", "\\\\")


def _with_spaces(line: str) -> str:
    """YAML 1.2 allows a tab anywhere but in the indent. The parser allows it in fewer places."""
    content = line.lstrip(" \t")
    indent = line[: len(line) - len(content)] if content.strip() and not content.startswith("#") else ""
    return indent + content.replace("\t", "  ")


def _parse(text: str) -> Tree:
    try:
        return _Builder(YAML(typ="base", pure=True).parse(text), text).document()
    except YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
        reason = getattr(error, "problem", None) or getattr(error, "reason", "")
        fault = next((fault for words, fault in _SYNTAX_FAULTS.items() if words in str(reason)), _ANY_SYNTAX_FAULT)
        raise YamlError(line, _("this is not valid YAML: {fault}").format(fault=_(fault))) from error
    except AssertionError as error:  # how the parser refuses an unknown %YAML version
        raise YamlError(1, _("only YAML 1.2 is read. Remove the %YAML line.")) from error


class _Builder:
    """Builds from the parser's events, so that a limit stops it before the rest is read."""

    def __init__(self, stream: Iterator[events.Event], text: str) -> None:
        self._stream = stream
        self._text = text
        self._tree = Tree()
        self._anchors: dict[str, Any] = {}
        self._nodes = 0

    def document(self) -> Tree:
        started = False
        for event in self._stream:
            if isinstance(event, events.NodeEvent):
                value = self._node(event, ())
                if started and value is not None:
                    raise YamlError(_line(event), _("a second document starts here. Give each report its own file."))
                self._tree.value = self._tree.value if started else value
                started = True
        return self._tree

    def _node(self, event: Any, path: KeyPath) -> Any:
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self._anchors:
                message = _("*{name} refers to no earlier anchor. Put text that starts with * in quotes.")
                raise YamlError(_line(event), message.format(name=event.anchor))
            return self._copy(self._anchors[event.anchor], len(path), event)
        self._count(len(path), event)
        value: Any
        if isinstance(event, events.ScalarEvent):
            value = None if not event.style and event.value in _EMPTY else event.value
            if event.value and not event.style and (cut := _CUT.fullmatch(self._rest_of_line(event.end_mark.index))):
                self._tree.cut_at_hash[path] = cut[1].strip()
        elif isinstance(event, events.SequenceStartEvent):
            value = [self._child(item, (*path, str(index)), _line(item)) for index, item in enumerate(self._members())]
        else:
            value = self._mapping(path)
        if event.anchor:
            self._anchors[event.anchor] = value
        return value

    def _rest_of_line(self, start: int) -> str:
        return self._text[start : start + 200].partition("\n")[0]

    def _members(self) -> Iterator[events.Event]:
        while not isinstance(event := next(self._stream), events.CollectionEndEvent):
            yield event

    def _child(self, event: events.Event, path: KeyPath, line: int) -> Any:
        self._tree.lines.setdefault(path, line)
        return self._node(event, path)

    def _mapping(self, path: KeyPath) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for key in self._members():
            if not isinstance(key, events.ScalarEvent):
                raise YamlError(_line(key), _("a key must be plain text. Put text with brackets in quotes."))
            self._count(len(path), key)
            if key.value in own:
                self._tree.repeated.append(((*path, key.value), _line(key)))
            own[key.value] = self._child(next(self._stream), (*path, key.value), _line(key))
            if own[key.value] is None and (cut := _CUT.fullmatch(self._rest_of_line(key.end_mark.index + 1))):
                self._tree.cut_at_hash[*path, key.value] = cut[1].strip()
        return own.pop("<<") | own if isinstance(own.get("<<"), dict) else own

    def _copy(self, value: Any, depth: int, event: events.Event) -> Any:
        self._count(depth, event)
        if isinstance(value, dict):
            self._nodes += len(value)
            return {key: self._copy(item, depth + 1, event) for key, item in value.items()}
        return [self._copy(item, depth + 1, event) for item in value] if isinstance(value, list) else value

    def _count(self, depth: int, event: events.Event) -> None:
        self._nodes += 1
        if depth > MAX_DEPTH:
            message = _("the file is nested deeper than the limit of {limit} levels. Flatten it.")
            raise YamlError(_line(event), message.format(limit=MAX_DEPTH))
        if self._nodes > MAX_NODES:
            message = _("with its aliases expanded, the file passes the limit of {limit} nodes. Move data to tables.")
            raise YamlError(_line(event), message.format(limit=MAX_NODES))


def _line(event: events.Event) -> int:
    return int(event.start_mark.line) + 1

"""The LaTeX that JupyterLab renders, rewritten in the part of it that the converters know."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from relia.errors import BuildError
from relia.language import _

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|#\d|.", re.DOTALL)
_MOST_EXPANSIONS = 2000
_MOST_TOKENS = 50_000
_TEXT_COMMANDS = {r"\text", r"\textrm", r"\textbf", r"\textit", r"\texttt", r"\textsf", r"\emph", r"\fbox"}
_DEFINITIONS = {r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareMathOperator", r"\def", r"\let"}
_UNWRAPPED = {"equation", "displaymath", "math"}
_ENVIRONMENTS = {
    **dict.fromkeys(("align", "flalign", "alignat", "alignedat", "split"), "aligned"),
    **dict.fromkeys(("gather", "multline", "multlined"), "gathered"),
    "smallmatrix": "matrix",
    "eqnarray": "darray",
}
_OF_LINES = ("aligned", "gathered", "darray")
# MathJax's commands that have a plainer twin, or that only move or size what they hold.
_SYNONYMS = {
    r"\mbox \hbox \textnormal \textup": r"\text",
    r"\pmb": r"\boldsymbol",
    r"\mathnormal \smash \rlap \llap \mathclap \mathrlap \mathllap \vcenter \shoveleft \shoveright": "",
    r"\tiny \scriptsize \footnotesize \small \normalsize \large \Large \LARGE \huge \Huge \mit": "",
    r"\strut \allowbreak \nolimits \hfill \nonumber \notag": "",
    r"\dotsc \dotso": r"\ldots",
    r"\dotsb \dotsi \dotsm": r"\cdots",
    r"\intop \smallint": r"\int",
    r"\scr": r"\cal",
    r"\cr \newline": "\\\\",
    r"\textdegree": r"\degree",
    r"\textbackslash": r"\backslash",
    r"\textasciitilde": r"\sim",
    r"\textasciicircum": r"\wedge",
    r"\arccot": r"\operatorname{arccot}",
    r"\sgn": r"\operatorname{sgn}",
    r"\varliminf": r"\liminf",
    r"\TeX": r"\text{TeX}",
    r"\LaTeX": r"\text{LaTeX}",
}
_WITH_ARGUMENTS = {
    r"\substack": (1, r"\begin{subarray}{c}#1\end{subarray}"),
    r"\displaylines": (1, r"\begin{gathered}#1\end{gathered}"),
    **{f"\\{name}": (1, rf"\begin{{{name}}}#1\end{{{name}}}") for name in ("matrix", "pmatrix", "cases")},
    **{f"\\{name}": (2, "{#2}") for name in ("href", "class", "style", "cssId")},
    r"\colorbox": (2, r"\text{#2}"),
    r"\cancelto": (2, r"\cancel{#2}^{#1}"),
    r"\require": (1, ""),
}


@dataclass(frozen=True)
class _Macro:
    arguments: int
    body: str
    default: str | None = None  # of the first argument, which is then optional


_BUILT_IN = {
    **{name: _Macro(0, twin) for names, twin in _SYNONYMS.items() for name in names.split()},
    **{name: _Macro(*definition) for name, definition in _WITH_ARGUMENTS.items()},
}


def refused(source: str, reason: object) -> BuildError:
    message = _("the formula {formula} cannot be typeset: {reason}. Correct it. In text, put \\ before a dollar sign.")
    return BuildError(message.format(formula=" ".join(source.split())[:200], reason=str(reason).rstrip(".")))


class _Tokens:
    def __init__(self, source: str) -> None:
        self.left: list[str] = []  # reversed
        self.put_back(source)

    def put_back(self, source: str) -> None:
        # The empty token keeps a command from running into the letter after it.
        self.left += ["", *reversed(_TOKEN.findall(source))]

    def accept(self, token: str) -> bool:
        while self.left and not self.left[-1].strip():
            self.left.pop()
        return self.left[-1:] == [token] and bool(self.left.pop())

    def until(self, closing: str) -> str:
        taken: list[str] = []
        depth = 0
        while self.left:
            token = self.left.pop()
            if token == closing and not depth:
                return _joined(taken)
            depth += (token == "{") - (token == "}")
            taken.append(token)
        raise ValueError(_('"{bracket}" is missing').format(bracket=closing))

    def argument(self) -> str:
        if self.accept("{") or not self.left:
            return self.until("}")
        return self.left.pop()

    def option(self) -> str | None:
        return self.until("]") if self.accept("[") else None


def _joined(tokens: list[str]) -> str:
    tokens = [token for token in tokens if token]
    runs_on = (
        re.fullmatch(r"\\[A-Za-z]+", token) and following[:1].isalpha()
        for token, following in zip(tokens, [*tokens[1:], ""], strict=False)
    )
    return "".join(token + " " * bool(spaced) for token, spaced in zip(tokens, runs_on, strict=True))


class Dialect:
    """Remembers the commands that its formulas define, as a notebook does. `labels` are those of the last formula."""

    def __init__(self) -> None:
        self._macros = dict(_BUILT_IN)
        self.labels: list[str] = []

    def plain(self, source: str) -> str:
        """Empty, if the formula only defines commands. A tag stays at the end of its line."""
        self.labels = []
        try:
            return _joined(list(self._rewritten(_Tokens(source)))).strip()
        except ValueError as error:
            raise refused(source, error) from None

    def _rewritten(self, tokens: _Tokens) -> Iterator[str]:
        done: list[str] = []
        opened: list[str] = []  # the environments
        tag, has_rows, expansions = "", False, 0
        while tokens.left:
            token = tokens.left.pop()
            if token in self._macros:
                expansions += 1
                if expansions > _MOST_EXPANSIONS or len(tokens.left) > _MOST_TOKENS:
                    raise ValueError(_("the command {name} never ends").format(name=token))
                tokens.put_back(_expanded(self._macros[token], tokens))
            elif token in _DEFINITIONS:
                self._define(token, tokens)
            elif token in _TEXT_COMMANDS:
                tokens.accept("*")
                done += self._words(token, tokens.argument())
            elif token == r"\tag":
                form = "{}" if tokens.accept("*") else "({})"
                tag = r"\qquad" + "".join(self._words(r"\text", form.format(tokens.argument())))
            elif token == r"\label":
                self.labels.append(tokens.argument())
            elif token == r"\begin":
                done.append(_begin(tokens, opened))
            elif token == r"\end":
                tokens.argument()
                name = opened.pop() if opened else "?"
                done.append(name and rf"\end{{{name}}}")
            elif token == "\\\\":
                if tokens.left[-1:] == ["["]:
                    tokens.option()  # the gap between the rows
                has_rows |= not any(opened)
                if not any(opened) or opened[-1] in _OF_LINES:
                    done.append(tag)
                    tag = ""
                done.append(token)
            elif token == "%":
                # After a number it is meant as a percentage, and must not swallow the rest of the line.
                if "".join(done[-2:]).rstrip()[-1:].isdigit():
                    done.append(r"\%")
                else:
                    while tokens.left and tokens.left.pop() != "\n":
                        pass
            else:
                done.append(_other(token, tokens))
        last = next((n for n in reversed(range(len(done))) if done[n].strip()), 0)
        in_last_row = done[last:] and done[last] in [rf"\end{{{name}}}" for name in _OF_LINES]
        done.insert(last if in_last_row else len(done), tag)
        rows = "aligned" if "&" in done else "gathered"
        yield from [rf"\begin{{{rows}}}", *done, rf"\end{{{rows}}}"] if has_rows else done

    def _words(self, command: str, content: str) -> Iterator[str]:
        """In MathJax's text every sign is itself, and dollars hold mathematics."""
        for position, piece in enumerate(re.split(r"(?<!\\)\$(.+?)(?<!\\)\$", content)):
            if position % 2:
                yield from ("{", *self._rewritten(_Tokens(piece)), "}")
            elif piece:
                escaped = re.sub(r"(?<!\\)([&_#%$])", r"\\\1", piece).replace("^", "ˆ")
                yield command + "{" + re.sub(r"(?<=[&_#%${}]) ", "\u00a0", escaped) + "}"
        if not content:
            yield "{}"

    def _define(self, command: str, tokens: _Tokens) -> None:
        starred = tokens.accept("*")
        name = tokens.argument().strip()
        if command == r"\DeclareMathOperator":
            macro = _Macro(0, rf"\operatorname{'*' * starred}{{{tokens.argument()}}}")
        elif command == r"\let":
            tokens.accept("=")
            meaning = tokens.argument()
            macro = self._macros.get(meaning, _Macro(0, meaning))
        elif command == r"\def":
            macro = _Macro(tokens.until("{").count("#"), tokens.until("}"))
        else:
            count, default = tokens.option(), tokens.option()
            macro = _Macro(min(int(count or 0), 9), tokens.argument(), default)
        self._macros[name] = macro


def _expanded(macro: _Macro, tokens: _Tokens) -> str:
    values = []
    if macro.default is not None:
        given = tokens.option()
        values.append(macro.default if given is None else given)
    values += [tokens.argument() for _n in range(macro.arguments - len(values))]
    fields = {f"#{number}": value for number, value in enumerate(values, 1)}
    return _joined([fields.get(token, token) for token in _TOKEN.findall(macro.body)])


def _begin(tokens: _Tokens, opened: list[str]) -> str:
    """The report numbers its formulas itself, so every environment becomes one that has no numbers."""
    given = tokens.argument().removesuffix("*")
    name = "" if given in _UNWRAPPED else _ENVIRONMENTS.get(given, given)
    opened.append(name)
    if given in ("alignat", "alignedat"):
        tokens.argument()
    return name and rf"\begin{{{name}}}" + "{rcl}" * (given == "eqnarray")


def _other(token: str, tokens: _Tokens) -> str:
    if token == r"\hspace":
        tokens.accept("*")
    elif token == r"\bbox":
        tokens.option()
        return r"\boxed"
    elif token == r"\root":
        return r"\sqrt[" + tokens.until(r"\of") + "]"
    elif token == r"\unicode":
        code = tokens.argument().strip()
        return chr(int(code[1:], 16) if code[:1] in "xX" else int(code))
    elif token in (r"\color", r"\textcolor") and "".join(tokens.left[:-3:-1]).startswith("{#"):
        return token + "[HTML]{" + tokens.argument()[1:] + "}"
    return token

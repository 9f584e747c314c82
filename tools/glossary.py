"""The glossary, in the current language.

glossary.yaml chooses the entries and explains them. The terms themselves, in both languages, come from the code.
"""

from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from relia.inputs.descriptions import describe
from relia.language import LANGUAGES, _, current_language, speaking
from relia.methods import find_method
from tools.reference import field_at, markdown_table, said

ENTRIES = Path(__file__).with_suffix(".yaml")


def glossary() -> str:
    language = current_language()
    source = YAML(typ="safe").load(ENTRIES.read_text("utf-8"))
    header = said("Term|In Russian|Key|Meaning", "Термин|По-английски|Ключ|Смысл").split("|")
    parts = [source["opening"][language]]
    for section in source["sections"]:
        rows = (_row(entry, entry.get("method", section["method"])) for entry in section["entries"])
        parts += [f"## {section[language]}\n", markdown_table(header, rows)]
    return "\n".join(parts)


def _row(entry: dict[str, Any], method: str) -> list[str]:
    language = current_language()
    terms = {each: _term(entry, method, each) for each in LANGUAGES}
    key = entry.get("key", "").replace("=", ": ")
    return [terms.pop(language), *terms.values(), f"`{key}`" if key else "", entry[language]]


def _term(entry: dict[str, Any], method: str, language: str) -> str:
    """A message of the reports, or else the label of the parameter `key`, or of its choice `key=choice`."""
    with speaking(language, method):
        if "message" in entry:
            term = _(entry["message"])
        else:
            key, _sign, choice = entry["key"].partition("=")
            described = describe(key, field_at(find_method(method).params, key))
            term = described.choices[choice] if choice else described.label
    return term if term.startswith("γ") else term[0].upper() + term[1:]

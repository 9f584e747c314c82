"""Rewrite what follows from the methods' declarations: the column tables in docs/methods/, and the JSON Schemas."""

import re
from collections.abc import Iterator
from pathlib import Path

from relia import installation
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.loading import load
from relia.methods import FOLDERS, find_method
from relia.run.starter import schema

DOCS = Path(__file__).parent.parent / "docs"


def generated() -> Iterator[tuple[Path, str]]:
    for name in FOLDERS:
        method, page = find_method(name), DOCS / "methods" / f"{name}.md"
        tables = "\n".join(map(_table, method.tables(load(method, installation.example(name)).params)))
        before, _old, after = re.split(
            r"(?<=<!-- columns -->\n)(.*?)(?=<!-- /columns -->)", page.read_text("utf-8"), flags=re.S
        )
        yield page, f"{before}{tables}{after}"
        yield DOCS / "schema" / f"{name}.json", schema(name).decode()


def _table(spec: TableSpec) -> str:
    needs = "".join(f" It needs {' or '.join(f'`{key}`' for key in group)}." for group in spec.any_of if len(group) < 5)
    lines = [
        f"**`{spec.name}`**: {spec.title.lower()}.{needs}\n",
        "| Column | Type | Holds | Other headers |",
        "|---|---|---|---|",
    ]
    for column in spec.columns:
        key = f"`{column.key}`" + " (required)" * column.required
        lines.append(
            f"| {key} | {_type(column)} | {column.about} | {'; '.join(dict.fromkeys((*column.en, *column.ru)))} |"
        )
    return "\n".join(lines) + "\n"


def _type(column: Column) -> str:
    choices = ", ".join(f"`{key}` ({names[1]})" for key, names in column.choices.items())
    if column.kind is Kind.CHOICE:
        return choices
    if column.unit:
        return "run" if column.unit == "km" else "time, in any unit"
    words = {Kind.YES_NO: "yes/no", Kind.NUMBER_OR_CHOICE: f"number, or {choices}" if choices else "number"}
    return words.get(column.kind, column.kind.name.lower())


if __name__ == "__main__":
    for path, content in generated():
        path.parent.mkdir(exist_ok=True)
        path.write_text(content, encoding="utf-8", newline="\n")

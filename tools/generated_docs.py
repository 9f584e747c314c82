"""Write the docs that follow from the code: the reference pages and the glossary in each language, and the schemas."""

from collections.abc import Iterator
from pathlib import Path

from relia import installation
from relia.inputs.common import CommonParams
from relia.inputs.loading import load
from relia.language import LANGUAGES, speaking
from relia.methods import FOLDERS, find_method
from relia.run.starter import schema
from tools.glossary import glossary
from tools.reference import column_table, parameter_table, said

DOCS = Path(__file__).parent.parent / "docs"
NOTICE = "<!-- Written by `make docs`. Change the code that it comes from, not this page. -->\n"


def generated() -> Iterator[tuple[Path, str]]:
    for language in LANGUAGES:
        folder = DOCS if language == "en" else DOCS / language
        with speaking(language):
            pages = {"reference/common.md": _common_page(), "glossary.md": glossary()}
        for name in FOLDERS:
            with speaking(language, name):
                pages[f"reference/{name}.md"] = _method_page(name, language)
        yield from ((folder / name, NOTICE + text) for name, text in pages.items())
    for name in FOLDERS:
        yield DOCS / "schema" / f"{name}.json", schema(name).decode()


def _common_page() -> str:
    opening = said(
        "# The keys that every method has\n\n"
        "[Parameter files](../parameters.md) says how to write values. A dot in a key is one level of indent, `N` is\n"
        "a place in a list, and `NAME` is a name of your own. A *quantity* is a number with its unit. A *table* is a\n"
        "file's name, or its [options](../tables.md#options). A required key of an optional section is needed only\n"
        "if that section is given.\n\n",
        "# Ключи, общие для всех методов\n\n"
        "Как записывать значения, сказано в [быстром старте](../quick-start.md#файл-параметров). Точка в ключе\n"
        "означает один уровень отступа, `N` — место в списке, `NAME` — выбранное вами имя. *Величина* — число с\n"
        "единицей измерения. *Таблица* — имя файла или [настройки его чтения](../tables.md#настройки). Обязательный\n"
        "ключ необязательного раздела нужен, только если этот раздел задан.\n\n",
    )
    return opening + parameter_table(CommonParams)


def _method_page(name: str, language: str) -> str:
    method = find_method(name)
    example = load(method, installation.example(name, language)).params
    opening = said(
        "# `{name}`: parameters and columns\n\n"
        "[The method's page](../methods/{name}.md) has an example and the calculation. The keys that every\n"
        "method has, and how to read this table, are [on a page of their own](common.md).\n\n## Parameters\n\n",
        "# `{name}`: параметры и столбцы\n\n"
        "Пример и расчёт приведены [на странице метода](../methods/{name}.md). Общие для всех методов ключи и\n"
        "обозначения в таблице — [на отдельной странице](common.md).\n\n## Параметры\n\n",
    )
    tables = said(
        "## Tables\n\nA column's header is its key, or any of the other headers. See also [Tables](../tables.md).\n",
        "## Таблицы\n\nЗаголовком столбца служит его ключ или любой из других заголовков. "
        "См. также [«Таблицы»](../tables.md).\n",
    )
    parameters = parameter_table(method.params, without=CommonParams.model_fields)
    return "\n".join([opening.format(name=name) + parameters, tables, *map(column_table, method.tables(example))])


if __name__ == "__main__":
    for path, content in generated():
        path.parent.mkdir(exist_ok=True)
        path.write_text(content, encoding="utf-8", newline="\n")

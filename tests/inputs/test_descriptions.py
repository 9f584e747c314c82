"""Every parameter has its label and its help, in both languages."""

import json
import re

import pytest

from relia.inputs.descriptions import describe, models_under
from relia.language import speaking
from relia.methods import FOLDERS, find_method
from relia.run.starter import schema
from relia.serve.shapes import Widget, shape_of


@pytest.mark.parametrize("method", FOLDERS)
def test_every_field_and_choice_is_described_in_english_and_russian(method):
    for model in models_under(find_method(method).params):
        for key, field in model.model_fields.items():
            where = f'{model.__name__}.{key} needs a docstring like "Label — meaning.", and its Russian'
            assert " — " in " ".join((field.description or "").split()), where
            with speaking("ru", method):
                russian = describe(key, field)
            assert re.search("[а-я]", russian.label.lower()) and re.search("[а-я]", russian.help), where
            shape = shape_of(model).fields.get(key)
            if shape and shape.widget in (Widget.CHOICE, Widget.NAMED) and key != "method":
                assert set(shape.choices) == set(russian.choices) == set(describe(key, field).choices), where


def test_the_schema_is_in_the_current_language():
    with speaking("ru", "relay-mtbf"):
        field = json.loads(schema("relay-mtbf"))["properties"]["hours_per_month"]
    assert (field["title"], field["description"][:12]) == ("Часов в месяце", "Длина месяца")

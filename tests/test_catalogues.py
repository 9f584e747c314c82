import re

import pytest

from tools import messages


def fields(text):
    return set(re.findall(r"\{(\w*)[^{}]*\}", re.sub(r"\$.+?\$", "", text)))


@pytest.mark.parametrize("name", messages.sources())
def test_every_message_has_its_russian_translation_with_the_same_fields(name):
    catalogue, wanted = messages.load(name), messages.wanted(name)
    for text, context in wanted:
        found = catalogue.get(text, context)
        assert found and messages.is_translated(found.string), f"run `make messages` and translate {text!r}"
        english = text if isinstance(text, str) else text[1]
        for russian in [found.string] if isinstance(text, str) else found.string:
            assert fields(russian) == fields(english) or "{{" in english, russian
            assert russian.count("$") % 2 == russian.count("**") % 2 == 0, russian
    assert len(catalogue) == len(wanted), "run `make messages` to drop what the source no longer has"

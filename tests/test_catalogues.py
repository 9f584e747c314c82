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


def test_a_message_inside_an_f_string_is_found(tmp_path):
    source = tmp_path / "labels.py"
    source.write_text("""label = f"{_('estimate')} {value}" + _("norm")\n""")
    assert set(messages.messages_in(source)) == {("estimate", None), ("norm", None)}

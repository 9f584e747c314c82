from datetime import date

import pytest
from pytest import approx

from relia import InputError
from relia.inputs.loading import load
from relia.inputs.quantities import parse_quantity
from relia.methods import freight_car

HEAD = "method: freight-car\nindicators: [{kind: mtbf, norm: 100 h}]\n"


@pytest.fixture
def params(tmp_path):
    def read(text, *overrides, encoding="utf-8"):
        (tmp_path / "p.yaml").write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return load(freight_car.METHOD, tmp_path / "p.yaml", overrides).params

    return read


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("250 000 км", "km", 250_000),
        ("250\u00a0тыс. км", "km", 250_000),
        ("3,25 года", "day", 3.25 * 365.25),
        ("3.250 years", "day", 3.25 * 365.25),
        ("1 month", "h", 730.5),
        ("90 мин", "h", 1.5),
        ("4e-6 /km", "/km", 4e-6),
        ("2 1/сут", "/h", 1 / 12),
    ],
)
def test_quantities_as_people_write_them(text, unit, value):
    assert parse_quantity(text).to(unit) == approx(value)


@pytest.mark.parametrize("text", ["250000", "1,234 km", "km", "5 leagues", "250.000 км", "1.500 h", "1e999 h", "nan h"])
def test_a_doubtful_quantity_is_refused(text):
    with pytest.raises(ValueError, match=text.split()[0]):
        parse_quantity(text)


def test_text_stays_text(params):
    report = params(HEAD + "report: {number: 01234567, programme: no, date: 31.12.2024, object: {name: 1.10}}").report
    assert (report.number, report.programme, report.object.name) == ("01234567", "no", "1.10")
    assert report.date == date(2024, 12, 31)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_the_encodings_of_notepad(params, encoding):
    text = (HEAD + "report: {programme: Программа испытаний}").replace("\n", "\r\n")
    assert params(text, encoding=encoding).report.programme == "Программа испытаний"


@pytest.mark.parametrize(
    ("name", "encoding"), [("Программа испытаний", "koi8-r"), ("Müller", "cp1252"), ("Программа", "cp866")]
)
def test_another_encoding_is_refused_not_misread(params, name, encoding):
    with pytest.raises(InputError, match=r"line 3: .*UTF-8"):
        params(HEAD + f"report: {{programme: {name}}}", encoding=encoding)


def test_every_problem_comes_at_once_with_its_line(params):
    text = """\
method: freight-car
confidense: 0.9
relative_error: 15
plan: time
plan: tim
report:
  period: {start: 2025-01-01, end: 2024-01-01}
  object: {nmae: x}
indicators:
  - {kind: mtbf, norm: 150000}
  - {kind: life, norm: 3,25 года}
"""
    with pytest.raises(InputError) as caught:
        params(text)
    for expected in (
        'p.yaml, line 2, "confidense": unknown key. Did you mean "confidence"?',
        'line 3, "relative_error": 15 is not a probability',
        'line 5, "plan": this key is given twice',
        '"tim" is not known. Choose one of: time, total-run',
        'line 7, "report.period.end": the period ends before',
        'line 8, "report.object.nmae": unknown key. Did you mean "name"?',
        'line 10, "indicators.0.norm": 150000 has no unit',
        "Put a value with a comma in quotes",
    ):
        assert expected in str(caught.value)


def test_problems_are_told_in_the_files_language_even_if_it_does_not_parse(params):
    with pytest.raises(InputError, match="строка 3: нарушен синтаксис YAML"):
        params("language: ru\nreport:\n\tnumber: 1\n")


def test_only_the_first_twenty_problems_are_worded(params):
    with pytest.raises(InputError, match=r"and 5 more problems \(25 in all\)"):
        params(HEAD + "".join(f"key{n}: 1\n" for n in range(25)))


def test_overrides_reach_into_lists_and_make_sections(params):
    changed = params(HEAD, "indicators.0.norm=2 days", "report.object.name=a: b, c", "planning={cars: 5}")
    assert (changed.indicators[0].norm.to("h"), changed.report.object.name, changed.planning.cars) == (48, "a: b, c", 5)
    with pytest.raises(InputError, match="--set confidence: 7 is not a probability"):
        params(HEAD, "confidence=7")
    with pytest.raises(InputError, match="numbered from 0"):
        params(HEAD, "indicators.1.norm=1 h")


def test_aliases_are_copies_and_merge(params):
    text = "method: freight-car\nindicators:\n  - &a {kind: mtbf, norm: 1 h}\n  - *a\n  - {<<: *a, norm: 3 h}\n"
    assert [one.norm.value for one in params(text, "indicators.1.norm=2 h").indicators] == [1, 2, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "#" * 1_000_001, "limit of 1 MB"),
        (HEAD + "a: " + "[" * 5000, "limit of 32 levels"),
        ("a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(25)), "100000 nodes"),
        (HEAD + "a: &a [*a]", "no earlier anchor"),
        (HEAD + "---\n" + HEAD, "second document"),
        ("", "not a parameter file"),
        (bytes(range(128)), "not valid YAML"),
        (HEAD + "data: {cars: gone.csv, failures: gone.csv}", 'line 3, "data.cars": gone.csv: no such file'),
        (HEAD + "report: {organisation: {logo: p.yaml}}", "not a PNG or JPEG"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_limits_and_damage_are_refused_by_name(params, text, message):
    with pytest.raises(InputError, match=message):
        params(text)

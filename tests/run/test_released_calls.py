"""A program written against release 0.1.0 keeps working."""

import inspect
import pkgutil
from pathlib import Path

import pytest
from pydantic import BaseModel

from relia import installation
from relia.document import Caution, open_report
from relia.inputs.loading import load
from relia.inputs.method import Method
from relia.methods import FOLDERS, find_method, freight_car
from relia.verdict import worst

CALLS = (Path(__file__).parents[1] / "released" / "calls-0.1.0.txt").read_text("utf-8").splitlines()[1:]


def test_every_public_name_takes_its_released_arguments_in_their_order():
    for line in CALLS:
        name, bracket, arguments = line.removesuffix(")").partition("(")
        found = pkgutil.resolve_name(name)
        # A model's arguments are the keys of a parameter file, and its signature appears only once it has been used.
        if not bracket or (inspect.isclass(found) and issubclass(found, BaseModel)):
            continue
        signature, released = inspect.signature(found), arguments.split(", ") if arguments else []
        positional = [one.strip("=") for one in released if not one.startswith("*")]
        assert list(signature.parameters)[: len(positional)] == positional, line
        for given in (released, [one for one in released if not one.endswith("=")]):
            keywords = {one.strip("*="): None for one in given if one.startswith("*")}
            signature.bind(*(one for one in given if not one.startswith("*")), **keywords)


def test_the_table_of_methods_is_as_it_was():
    assert FOLDERS["freight-car"] == "freight_car"
    assert find_method("freight-car") is freight_car.METHOD
    assert find_method("relay-mtbf").notebook == installation.notebook("relay-mtbf")
    with pytest.raises(KeyError):
        find_method("no-such-method")


def test_a_method_of_four_arguments_reads_its_file_and_its_example(write_case, tmp_path, capsys):
    built_in = freight_car.METHOD
    method = Method("freight-car", built_in.params, built_in.read, built_in.tables)
    assert open_report(method)[1] == load(built_in, installation.example("freight-car")).params
    report, params, data = open_report(method, write_case(tmp_path), ["confidence=0.8"])
    assessments = [freight_car.assess(freight_car.plan(one, params), params, data) for one in params.indicators]
    assert (assessments[0].estimate.value, assessments[0].verdict) == (300_000, "complies")
    report.begin("Our test", source="our standard")
    report.show(Caution("ours", "Our warning."))
    report.finish(worst(one.verdict for one in assessments), {"ours": 1})
    assert "Our warning." in capsys.readouterr().out

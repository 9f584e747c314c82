"""Work that every report would repeat, done once in the host for its children to inherit."""

import gc
from functools import cache
from importlib import import_module

import nbformat

from relia.document import Chart
from relia.document.templating import environment
from relia.language import translations
from relia.methods import FOLDERS, find_method
from relia.render import fonts
from relia.run import build, engine, manifest  # noqa: F401 (loading it is the point)


@cache
def warm_up(method: str, language: str) -> None:
    _warm_core()
    if method in FOLDERS:  # a plug-in is imported only in its own report's process, where it can harm no other
        find_method(method).params.model_rebuild()
        import_module(f"relia.methods.{FOLDERS[method]}.wording")
        if language == "ru":
            translations(method)
            translations(None)
    # Otherwise each child's collector would touch, and so copy, all of the host's memory.
    gc.freeze()
    gc.enable()


@cache
def _warm_core() -> None:
    engine.shell()
    manifest.software()
    fonts.width("x")
    nbformat.validate(nbformat.v4.new_notebook())
    for name in environment().list_templates(filter_func=lambda name: name != "index.html.j2"):
        environment().get_template(name)
    with Chart("") as chart:
        chart.axes.plot([0, 1])

"""Work that every report would repeat, done once in a worker, or in the host for its workers to inherit."""

import gc
from functools import cache
from importlib import import_module

from relia.language import translations
from relia.methods import FOLDERS, find_method

# A report makes few cycles, and at Python's usual 700 the collector would go over its objects again and again.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


@cache
def warm_up(method: str, language: str) -> None:
    # The method comes first: to find a field's docstring, pydantic looks through every module loaded so far.
    if method in FOLDERS:  # a plug-in is imported only in its own report's process, where it can harm no other
        find_method(method).params.model_rebuild()
        import_module(f"relia.methods.{FOLDERS[method]}.wording")
        if language == "ru":
            translations(method)
            translations(None)
    _warm_core()
    # Otherwise each child's collector would touch, and so copy, all of the host's memory.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()


@cache
def _warm_core() -> None:
    import nbformat

    from relia.document.charts import add_fonts
    from relia.document.templating import environment
    from relia.render import fonts
    from relia.run import build, engine, manifest  # noqa: F401 (loading it is the point)

    engine.shell()
    manifest.software()
    fonts.width("x")
    nbformat.validate(nbformat.v4.new_notebook())
    for name in environment().list_templates(filter_func=lambda name: name != "index.html.j2"):
        environment().get_template(name)
    add_fonts()
    import_module("matplotlib.backends.backend_svg")

"""Loads the methods that `relia.registry` finds. Each is imported only when it is asked for."""

import pkgutil
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from relia import registry
from relia.errors import InputError
from relia.language import _

if TYPE_CHECKING:
    from relia.inputs.method import Method

# The built-in methods, and their packages in this folder.
FOLDERS = {name: entry.module.rpartition(".")[2] for name, entry in registry.built_in().items()}


def find_method(name: str) -> "Method[Any, Any]":
    """Raises KeyError if no method has the name, and InputError if its plug-in cannot be used."""
    offers = registry.offers(name)
    if not offers:
        raise KeyError(name)
    if len(offers) > 1:
        message = _("several plug-ins offer the method {method}: {plugins}. Uninstall all but one.")
        raise InputError(message.format(method=name, plugins=", ".join(entry.provider for entry in offers)))
    if offers[0].is_built_in:
        return pkgutil.resolve_name(offers[0].target)
    return _load_plugin(offers[0])


def usable_methods() -> dict[str, "Method[Any, Any]"]:
    """Imports them all, and leaves out the plug-ins that cannot be used."""
    methods = {}
    for name in registry.names():
        with suppress(InputError):
            methods[name] = find_method(name)
    return methods


def plugin_problems() -> Iterator[str]:
    """Why each installed plug-in that is not in use is not."""
    for name in dict.fromkeys(entry.name for entry in registry.plugins()):
        if name in FOLDERS:
            rivals = ", ".join(entry.provider for entry in registry.plugins() if entry.name == name)
            message = _("{method} is built in, so the method of that name in {plugin} is not used. Rename it there.")
            yield message.format(method=name, plugin=rivals)
            continue
        try:
            find_method(name)
        except InputError as error:
            yield str(error)


def _load_plugin(entry: registry.Entry) -> "Method[Any, Any]":
    try:
        method = pkgutil.resolve_name(entry.target)
    except (Exception, SystemExit) as error:
        raise _unusable(entry, f"{type(error).__name__}: {error}") from error
    if fault := _fault_of(method, entry):
        raise _unusable(entry, fault)
    return method


def _fault_of(method: object, entry: registry.Entry) -> str | None:
    from relia.inputs.method import Method

    if not isinstance(method, Method):
        return _("{target} is not a Method").format(target=entry.target)
    if method.name != entry.name:
        return _("its Method is named {name}").format(name=method.name)
    return None


def _unusable(entry: registry.Entry, fault: str) -> InputError:
    message = _("the method {method} of the plug-in {plugin} cannot be loaded: {fault}. Repair or reinstall it.")
    return InputError(message.format(method=entry.name, plugin=entry.provider, fault=fault.rstrip(". ")))

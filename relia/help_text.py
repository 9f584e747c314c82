"""The command line's help and usage errors in the user's language. Click words its own only in English."""

import inspect

import click

from relia.language import N_, _, ngettext

# Click's messages that a user of these commands can meet.
_OF_CLICK = (
    N_("Usage:"),
    N_("Options"),
    N_("Commands"),
    N_("Show this message and exit."),
    N_("Show the version and exit."),
    N_("default: {default}"),
    N_("required"),
    N_("Try '{command} {option}' for help."),
    N_("Error: {message}"),
    N_("Aborted!"),
    N_("Missing argument"),
    N_("Missing option"),
    N_("Missing command."),
    N_("No such command {name!r}."),
    N_("No such option {name!r}."),
    N_("No such option: {name}"),
    N_("Did you mean {possibility}?"),
    N_("Invalid value for {param_hint}: {message}"),
    N_("{value!r} is not {choice}."),
    N_("{value!r} is not one of {choices}."),
    N_("Choose from:\n\t{choices}"),
    N_("{value!r} is not a valid {number_type}."),
    N_("{value} is not in the range {range}."),
    N_("{name} {filename!r} does not exist."),
    N_("{name} {filename!r} is a file."),
    N_("{name} {filename!r} is a directory."),
    N_("Option {name!r} requires an argument."),
    N_("Got unexpected extra argument ({args})"),
    N_("Got unexpected extra arguments ({args})"),
)


def translate(group: click.Group) -> None:
    """For the rest of the process. Click's modules each hold gettext's functions under these names."""

    def plural(one: str, several: str, count: int) -> str:
        return _(ngettext(one, several, count) if count == 1 else several)

    for module in (click.core, click.decorators, click.exceptions, click.formatting, click.parser, click.types):
        vars(module).update(_=_, ngettext=plural)
    for command in (group, *group.commands.values()):
        command.help = _(inspect.cleandoc(command.help)) if command.help else None
        for option in command.params:
            if isinstance(option, click.Option) and option.help:
                option.help = _(option.help)

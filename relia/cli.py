"""The `relia` command. Each subcommand imports its own work, so that the others and `--help` start at once."""

import atexit
import gc
import json
import os
import re
import signal
import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from relia import installation, registry
from relia.errors import InputError, ReliaError
from relia.language import LANGUAGES, _, choose_language, current_language, speaking, system_language
from relia.run.job import DEFAULT_FORMATS, DEFAULT_TIMEOUT
from relia.run.streams import choose_encodings, provide_streams
from relia.verdict import Verdict

if TYPE_CHECKING:
    from relia.run.outcome import Outcome

VERDICT_STATUS = 3
RESERVATIONS = "reservations"

_paths = click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="PATH...")
_language = click.option("--language", type=click.Choice(LANGUAGES), help="In place of the parameter file's own.")
_set = click.option("--set", "changes", multiple=True, metavar="KEY.PATH=VALUE", help="Replace a parameter.")
_timeout = click.option(
    "--timeout",
    type=click.FloatRange(min=0, min_open=True),
    default=DEFAULT_TIMEOUT,
    show_default=True,
    metavar="SECONDS",
    help="For each report.",
)


def _print_version(context: click.Context, _option: click.Parameter, asked: bool) -> None:
    if asked:
        click.echo(f"relia, version {installation.VERSION}, build {installation.build_name()}")
        context.exit()


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_version,
    help="Show the version and exit.",
)
def commands() -> None:
    """Failure logs in, reliability test reports that an auditor can check out.

    Exit status: 0 done, whatever the verdict; 1 not built, or not verified; 2 bad input or usage;
    3 a verdict named by --fail-on; 4 not wholly compared, with `verify --strict`.
    """


@commands.command()
@_paths
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), default="reports", show_default=True)
@click.option(
    "--format",
    "formats",
    default=",".join(DEFAULT_FORMATS),
    show_default=True,
    help="Any of pdf,html,docx,json. results.json is always written.",
)
@_language
@_set
@click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Reports at a time. By default, one for each core."
)
@click.option("--scheduler", metavar="ADDRESS", help="Build on a Dask cluster, as tcp://host:8786.")
@_timeout
@click.option("--memory", type=click.IntRange(min=1), metavar="MB", help="For each report. By default, its share.")
@click.option("--force", is_flag=True, help="Build also the reports that are up to date.")
@click.option("--strict", is_flag=True, help="A draft is an error.")
@click.option(
    "--fail-on",
    multiple=True,
    type=click.Choice([Verdict.DOES_NOT_COMPLY.value, Verdict.INCONCLUSIVE.value, RESERVATIONS]),
    help="Exit with 3 on this verdict, or on a worse one. `reservations` lets only a plain pass through.",
)
@click.option("--quiet", is_flag=True, help="Print only errors, and the verdicts that --fail-on names.")
def report(
    paths: tuple[Path, ...],
    out: Path,
    formats: str,
    language: str | None,
    changes: tuple[str, ...],
    fail_on: tuple[str, ...],
    quiet: bool,
    **limits: Any,
) -> None:
    """Build a report for each parameter file, and for each *.yaml or *.yml under each folder."""
    from relia.run.batch import Options, run_batch
    from relia.run.discovery import find_sources
    from relia.run.progress import showing_progress, tell_of_moved_index, tell_of_verdicts

    overrides = _overrides(changes, language)
    options = Options([name.strip().lower() for name in formats.split(",")], overrides, **limits)
    sources = find_sources(paths)
    with showing_progress(len(sources), quiet=quiet, overrides=overrides) as notify:
        outcomes = run_batch(sources, out, options, notify)
    if quiet:
        tell_of_verdicts(outcome for outcome in outcomes if _fails(outcome, fail_on))
    else:
        tell_of_moved_index(out)
    statuses = [VERDICT_STATUS if _fails(outcome, fail_on) else outcome.status for outcome in outcomes]
    sys.exit(min(filter(None, statuses), default=0))


def _fails(outcome: "Outcome", fail_on: tuple[str, ...]) -> bool:
    """Whether the report's verdict is one that --fail-on names, or a worse one."""
    if outcome.verdict is Verdict.DOES_NOT_COMPLY:
        return bool(fail_on)
    if outcome.verdict is Verdict.INCONCLUSIVE:
        return Verdict.INCONCLUSIVE in fail_on or RESERVATIONS in fail_on
    return outcome.reserved and RESERVATIONS in fail_on


class _MethodName(click.Choice):
    """Looks for plug-ins only when it must."""

    case_sensitive = True

    def __init__(self) -> None:
        pass

    @property
    def choices(self) -> tuple[str, ...]:  # type: ignore[override]
        return tuple(registry.names())


@commands.command()
def methods() -> None:
    """List the methods and where each comes from, and say why any plug-in cannot be used."""
    from relia.methods import plugin_problems

    for name in registry.names():
        print(f"{name:24}", ", ".join(entry.provider for entry in registry.offers(name)))
    if problems := list(plugin_problems()):
        raise InputError(*problems)


@commands.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="By default, any free one.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option("--language", type=click.Choice(LANGUAGES), help="Of the first page. By default, the system's.")
def serve(folder: Path, port: int, no_browser: bool, language: str | None) -> None:
    """Open a local page that makes reports from the files in FOLDER, with forms."""
    from relia.serve.server import serve

    serve(folder, port, language=language or system_language(), open_browser=not no_browser)


@commands.command()
@click.argument("method", type=_MethodName())
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--language", type=click.Choice(LANGUAGES), help="By default, the system's.")
@click.option("--notebook", is_flag=True, help="Also copy the method's notebook, to open and edit in JupyterLab.")
def new(method: str, folder: Path, language: str | None, notebook: bool) -> None:
    """Write a commented parameter file with example data, and a blank workbook."""
    from relia.run.starter import write_starter

    language = language or system_language()
    choose_language(language)
    written = write_starter(method, folder, language, notebook=notebook)
    print(*written, sep="\n")
    print(_('To build it, run: relia report "{file}"').format(file=written[0]))
    if notebook:
        print(_('To step through it, run: jupyter lab "{file}"').format(file=written[-1]))


@commands.command()
@_paths
@_language
@_set
@click.option("--json", "as_json", is_flag=True, help="Print the problems, warnings and tables as JSON.")
def check(paths: tuple[Path, ...], language: str | None, changes: tuple[str, ...], as_json: bool) -> None:
    """Read and validate parameters and tables, and say how each table was understood."""
    from relia.run.check import Examination, examine
    from relia.run.discovery import find_sources
    from relia.run.progress import tell_of_failure

    status, overrides, documents = 0, _overrides(changes, language), []
    for source in find_sources(paths):
        if source.problem:
            found = Examination(source.path, current_language(), error=InputError(source.problem))
        else:
            found = examine(source.path, overrides)
        status = found.error.status if found.error else status
        if as_json:
            documents.append(found.as_dict())
        elif found.error:
            with speaking(found.language):
                tell_of_failure(source.path, str(found.error))
        else:
            print(*found.lines(), sep="\n")
    if as_json:
        print(json.dumps({"format": 1, "files": documents}, indent=2))
    sys.exit(status)


@commands.command()
@click.argument("path", type=click.Path(exists=True, path_type=Path))
@click.option(
    "--notebook",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="The edited notebook that the report was built with. It will be run.",
)
@click.option(
    "--templates",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder of templates that the report was built with. They will be run.",
)
@click.option("--language", type=click.Choice(LANGUAGES), help="Of the findings. By default, the report's.")
@click.option(
    "--trust",
    multiple=True,
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A certificate that signatures must chain to. May be repeated.",
)
@click.option(
    "--pictures",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder for a picture of each page that differs.",
)
@click.option("--strict", is_flag=True, help="Exit with 4 unless everything was compared, and left no doubt.")
@_timeout
def verify(path: Path, pictures: Path | None, strict: bool, **options: Any) -> None:
    """Check a report folder, or a lone report.pdf, by computing it again."""
    from relia.run.verification import verify

    verification = verify(path, pictures=pictures is not None, **options)
    for finding in verification.findings:
        print(finding.line)
    for written in verification.write_pictures(pictures) if pictures else ():
        print(written)
    print(verification.conclusion, file=sys.stdout if verification.passed else sys.stderr)
    sys.exit(verification.status(strict=strict))


@commands.command()
@click.argument("pdf", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "--key",
    required=True,
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Your key and certificate, as a .p12 or .pfx file.",
)
@click.option(
    "--role",
    type=click.Choice(["approved", "agreed", "prepared"]),
    help="Show the signature in this role's place. Without it, the signature is unseen.",
)
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="A new file. By default, PDF itself.")
@click.option("--language", type=click.Choice(LANGUAGES), help="Of the stamp and messages. By default, the report's.")
def sign(pdf: Path, key: Path, role: str | None, out: Path | None, language: str | None) -> None:
    """Add a digital signature (PAdES) to a report.

    The key's password is asked for, or read from standard input, or from the variable RELIA_KEY_PASSWORD.
    """
    warnings.filterwarnings("ignore", module="pyhanko")  # of what its own libraries will drop
    from relia.run.signing import WrongPassword, language_of, load_key, sign_file

    choose_language(language or language_of(pdf))
    password = os.environ.get("RELIA_KEY_PASSWORD")
    try:
        signer = load_key(key, password)
    except WrongPassword:
        if password is not None:
            raise
        signer = load_key(key, _password())
    print(_("Signed: {file}").format(file=sign_file(pdf, signer, role=role, out=out)))


@commands.command()
@click.argument("folder", required=False, type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--to",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the shortcut. By default, the desktop.",
)
def shortcut(folder: Path | None, to: Path | None) -> None:
    """On Windows, make a shortcut that opens the page. FOLDER holds the reports; by default, relia in Documents."""
    from relia.run.shortcut import write_shortcut

    written, folder = write_shortcut(folder, to)
    print(_("Double-click {shortcut} to open relia. Reports are in {folder}.").format(shortcut=written, folder=folder))


def _password() -> str:
    if sys.stdin.isatty():
        return str(click.prompt(_("The key's password"), hide_input=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")


def _overrides(changes: tuple[str, ...], language: str | None) -> list[str]:
    choose_language(language or system_language())
    return [*changes, f"language={language}"] if language else list(changes)


def main() -> None:
    provide_streams()
    choose_encodings()
    atexit.register(gc.freeze)  # or Python would search every module for garbage before it ends
    # So that a scheduler's polite stop clears up as Ctrl-C does.
    signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    asked = re.search(r"--language[ =](en|ru)\b", " ".join(sys.argv[1:]))
    choose_language(asked[1] if asked else system_language())
    if current_language() != "en":
        from relia.help_text import translate

        translate(commands)
    try:
        commands(prog_name="relia")
    except ReliaError as error:
        print(error, file=sys.stderr)
        sys.exit(error.status)

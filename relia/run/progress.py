"""What a batch prints: a line for each report, and on a terminal a progress bar below them."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from textwrap import indent

from relia.inputs.parameter_file import language_of_messages
from relia.language import _, ngettext, speaking
from relia.run.outcome import Outcome, State
from relia.verdict import verdict_word


@contextmanager
def showing_progress(total: int, *, quiet: bool, overrides: Sequence[str] = ()) -> Iterator[Callable[[Outcome], None]]:
    with ExitStack() as contexts:
        bar = None
        if not quiet and sys.stdout.isatty() and sys.stderr.isatty():
            from rich import progress

            columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn())
            bar = contexts.enter_context(progress.Progress(*columns, transient=True))
            task = bar.add_task("", total=total)

        def notify(outcome: Outcome) -> None:
            with speaking(language_of_messages(Path(outcome.source), overrides)):
                if outcome.error:
                    tell_of_failure(outcome.source, outcome.error)
                elif not quiet:
                    print(_line(outcome), flush=True)
            if bar:
                bar.advance(task)

        yield notify


def tell_of_failure(source: str | Path, error: str) -> None:
    print(f"{_('FAILED')}  {source}\n{indent(error, '  ')}", file=sys.stderr, flush=True)


def tell_of_verdicts(outcomes: Iterable[Outcome]) -> None:
    """Of the reports that --fail-on names, where nothing else was printed."""
    for outcome in outcomes:
        verdict = verdict_word(outcome.verdict, reserved=outcome.reserved)
        print(f"{outcome.folder}: {verdict}", file=sys.stderr, flush=True)


def tell_of_moved_index(out: Path) -> None:
    from relia.run.index import index_files

    for path in index_files(out):
        if path.stem != "index":
            message = _("relia did not write {theirs}, and has left it alone. The index is in {ours}.")
            print(message.format(theirs=path.with_stem("index"), ours=path))


def _line(outcome: Outcome) -> str:
    state = _("built") if outcome.state is State.BUILT else _("unchanged")
    count = len(outcome.results["warnings"])
    warnings = ngettext(", {n} warning", ", {n} warnings", count).format(n=count) if count else ""
    return f"{state}  {outcome.folder}: {verdict_word(outcome.verdict, reserved=outcome.reserved)}{warnings}"

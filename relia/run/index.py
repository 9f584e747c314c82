"""index.json and index.html: every report in the output folder, with its verdict or its error."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from relia import installation
from relia.language import _, speaking
from relia.run import manifest
from relia.run.issued import read_json
from relia.run.origins import Origins
from relia.run.outcome import Outcome, State
from relia.run.store import HISTORY, Store
from relia.verdict import Verdict, verdict_label

if TYPE_CHECKING:
    from jinja2 import Template

FORMAT = 1
Entry = dict[str, Any]
_LINKED = ("report.pdf", "report.html", "report.docx", manifest.RESULTS, manifest.NOTEBOOK, manifest.MANIFEST)
# In every index.html of relia's: its mark, or for release 0.1.0 a line of its style sheet.
_OWN_PAGE = (b'<meta name="generator" content="relia index">', b".does-not-comply, .error { color: #a11616; }")


def index_files(folder: Path) -> tuple[Path, Path]:
    """index.html and index.json; or relia-index.*, in the place of one that relia did not write."""
    page, listing = folder / "index.html", folder / "index.json"
    try:
        own_page = any(mark in page.read_bytes() for mark in _OWN_PAGE)
    except OSError:
        own_page = False
    content, spare = read_json(listing), folder / "relia-index.json"
    damaged = own_page and not content and not spare.exists()
    own_listing = content.keys() >= {"format", "reports"} or damaged
    return (
        page if own_page or not page.exists() else folder / "relia-index.html",
        listing if own_listing or not listing.exists() else spare,
    )


def update_index(store: Store, outcomes: Sequence[Outcome], *, survey: bool = False) -> None:
    """With `survey`, also take in reports that the index lacks, and drop those that are gone."""
    with store.locked():
        page_file, listing_file = index_files(store.folder)
        entries = _read_entries(listing_file)
        if survey:
            present, origins = set(store.report_names()), Origins(store)
            failing = {name for name, entry in entries.items() if entry.get("error") and not origins.is_gone(name)}
            entries = {name: entry for name, entry in entries.items() if name in present | failing}
            for name in (present | set(entries)) - {outcome.name for outcome in outcomes}:
                entries[name] = _entry(store, name, entries.get(name, {}), error=entries.get(name, {}).get("error"))
                if origins.is_gone(name):
                    entries[name] |= {"stale": True, "parameter_file_gone": True}
        for outcome in outcomes:
            before = entries.get(outcome.name, {})
            entries[outcome.name] = _entry(
                store, outcome.name, before, error=outcome.error, built=outcome.state is State.BUILT
            )
        reports = [entries[name] for name in sorted(entries)]
        language = "ru" if {entry.get("language") for entry in reports} - {None} == {"ru"} else "en"
        with speaking(language):
            page = index_template().render(reports=reports, language=language, counts=_counts(reports))
        store.write(listing_file, manifest.as_json({"format": FORMAT, "counts": _counts(reports), "reports": reports}))
        store.write(page_file, page.encode(errors="replace"))


def _counts(reports: Sequence[Entry]) -> dict[str, int]:
    """Each report that has files counts under its verdict, also a stale one."""
    standing = Counter(_standing(entry) for entry in reports if entry.get("files"))
    kinds = (
        Verdict.COMPLIES,
        "complies-with-reservations",
        Verdict.INCONCLUSIVE,
        Verdict.DOES_NOT_COMPLY,
        "no-verdict",
    )
    flags = {"build-errors": "error", "stale": "stale", "verdict-changed": "verdict_changed"}
    flagged = {name: sum(bool(entry.get(key)) for entry in reports) for name, key in flags.items()}
    return {str(kind): standing[kind] for kind in kinds} | flagged


def _standing(entry: Entry) -> str:
    if entry.get("verdict") == Verdict.COMPLIES and entry.get("reservations"):
        return "complies-with-reservations"
    return str(entry.get("verdict") or "no-verdict")


def _entry(store: Store, name: str, before: Entry, *, error: str | None, built: bool = False) -> Entry:
    folder = store.folder / name
    record, results = read_json(folder / manifest.MANIFEST), read_json(folder / manifest.RESULTS)
    verdict, history = results.get("verdict"), store.history(name)
    if before.get("files"):
        # A skipped or failed report keeps what its last build showed.
        renewed = built or before.get("verdict") != verdict
        previous = before.get("verdict") if renewed else before.get("previous_verdict")
        changed = previous != verdict if renewed else before.get("verdict_changed", False)
    else:
        previous = read_json(history[-1] / manifest.RESULTS).get("verdict") if history else None
        changed = bool(history and results) and previous != verdict
    kept = store.failed_notebook(name)
    return {
        "name": name,
        "method": record.get("method"),
        "language": record.get("language"),
        "object": record.get("object") or None,
        "verdict": verdict,
        "previous_verdict": previous,
        "verdict_changed": changed,
        "reservations": results.get("reservations", []),
        "warnings": results.get("warnings", []),
        "error": error,
        "stale": bool(error and results),
        "parameter_file_gone": False,
        "files": {file: f"{name}/{file}" for file in _LINKED if (folder / file).is_file()},
        "history": [f"{HISTORY}/{name}/{path.name}" for path in history],
        "failed_notebook": kept.relative_to(store.folder).as_posix() if error and kept.exists() else None,
    }


def _read_entries(path: Path) -> dict[str, Entry]:
    listed = read_json(path).get("reports")
    return (
        {one["name"]: one for one in listed if isinstance(one, dict) and "name" in one}
        if isinstance(listed, list)
        else {}
    )


def _label(verdict: str | None, reserved: bool = False) -> str:
    return verdict_label(Verdict(verdict) if verdict in list(Verdict) else None, reserved=reserved)


@cache
def index_template() -> "Template":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    loader = FileSystemLoader(installation.TEMPLATES)
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    return environment.get_template("index.html.j2", globals={"_": _, "verdict_label": _label})

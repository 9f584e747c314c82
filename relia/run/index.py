"""index.json and index.html: every report in the output folder, with its verdict or its error."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from relia import installation
from relia.language import _, speaking
from relia.run import manifest
from relia.run.outcome import Outcome, State
from relia.run.store import HISTORY, Store
from relia.verdict import Verdict, verdict_label

FORMAT = 1
Entry = dict[str, Any]
_LINKED = ("report.pdf", "report.html", "report.docx", manifest.RESULTS, manifest.NOTEBOOK, manifest.MANIFEST)


def update_index(store: Store, outcomes: Sequence[Outcome], *, survey: bool = False) -> None:
    """With `survey`, also take in reports that the index lacks, and drop those that are gone."""
    with store.locked():
        entries = _read_entries(store.folder / "index.json")
        if survey:
            present = set(store.report_names())
            entries = {name: entry for name, entry in entries.items() if name in present or entry.get("error")}
            for name in (present | set(entries)) - {outcome.name for outcome in outcomes}:
                entries[name] = _entry(store, name, entries.get(name, {}), error=entries.get(name, {}).get("error"))
        for outcome in outcomes:
            before = entries.get(outcome.name, {})
            entries[outcome.name] = _entry(
                store, outcome.name, before, error=outcome.error, built=outcome.state is State.BUILT
            )
        reports = [entries[name] for name in sorted(entries)]
        language = "ru" if {entry.get("language") for entry in reports} - {None} == {"ru"} else "en"
        with speaking(language):
            page = _template().render(reports=reports, language=language)
        store.write(store.folder / "index.json", manifest.as_json({"format": FORMAT, "reports": reports}))
        store.write(store.folder / "index.html", page.encode(errors="replace"))


def _entry(store: Store, name: str, before: Entry, *, error: str | None, built: bool = False) -> Entry:
    folder = store.folder / name
    record, results = _read_json(folder / manifest.MANIFEST), _read_json(folder / manifest.RESULTS)
    verdict, history = results.get("verdict"), store.history(name)
    if before.get("files"):
        # A skipped or failed report keeps what its last build showed.
        renewed = built or before.get("verdict") != verdict
        previous = before.get("verdict") if renewed else before.get("previous_verdict")
        changed = previous != verdict if renewed else before.get("verdict_changed", False)
    else:
        previous = _read_json(history[-1] / manifest.RESULTS).get("verdict") if history else None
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
        "files": {file: f"{name}/{file}" for file in _LINKED if (folder / file).is_file()},
        "history": [f"{HISTORY}/{name}/{path.name}" for path in history],
        "failed_notebook": kept.relative_to(store.folder).as_posix() if error and kept.exists() else None,
    }


def _read_json(path: Path) -> dict[str, Any]:
    """Empty if the file is missing or damaged: the index is rebuilt from the reports, and must not stop a run."""
    try:
        value = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    return value if isinstance(value, dict) else {}


def _read_entries(path: Path) -> dict[str, Entry]:
    listed = _read_json(path).get("reports")
    return (
        {one["name"]: one for one in listed if isinstance(one, dict) and "name" in one}
        if isinstance(listed, list)
        else {}
    )


def _label(verdict: str | None, reserved: bool = False) -> str:
    return verdict_label(Verdict(verdict) if verdict in list(Verdict) else None, reserved=reserved)


@cache
def _template() -> Template:
    loader = FileSystemLoader(installation.TEMPLATES)
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    return environment.get_template("index.html.j2", globals={"_": _, "verdict_label": _label})

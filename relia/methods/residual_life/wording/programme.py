"""The yearly programme of obsolescence management (A.6), with the attributes of table A.1."""

from collections.abc import Iterator

import pandas as pd

from relia.document import Caution, Heading, Listed, Paragraph, Part, Table, introduced, listing
from relia.document.numbers import listed
from relia.language import _
from relia.methods.residual_life.params import Programme
from relia.methods.residual_life.terms import item_names, titled


def programme(written: Programme, ranked: pd.DataFrame) -> Iterator[Part]:
    yield Heading(_("Programme of obsolescence management"), 2)
    introduction = {
        "grounds": _("Grounds for the programme"),
        "aim": _("Aim"),
        "measures_taken": _("Measures taken in the past year"),
        "effectiveness": _("Effectiveness in the past year"),
    }
    yield [titled(title, getattr(written, key)) for key, title in introduction.items()]
    if len(ranked):
        yield introduced(_("Table {n} gives the measures, in the order of priority (A.6)."), _measures(ranked))
    attributes = _attribute_titles()
    rows = [
        [f"{n} {title}", "\n".join(getattr(written.attributes, key)) or _("not stated")]
        for n, (key, title) in enumerate(attributes.items(), 1)
    ]
    table = Table(_("Attributes of the programme"), [_("Attribute"), _("How the programme meets it")], rows, "ll")
    yield introduced(_("Table {n} sets the programme against the nine attributes of the standard's table A.1."), table)
    missing = [key for key in introduction if not getattr(written, key)]
    missing += [f"attributes.{key}" for key in attributes if not getattr(written.attributes, key)]
    gaps = [_("The programme of obsolescence management lacks: {keys}.").format(keys=listed(missing, 4))] * bool(
        missing
    )
    if len(unplanned := ranked.loc[(ranked["measure"] == "") | (ranked["due"] == ""), "item"]):
        gaps.append(
            _("These obsolete items have no measure or no due date: {items}.").format(items=listed(unplanned, 3))
        )
    if gaps:
        yield Paragraph(" ".join(gaps)), Caution("programme-incomplete", " ".join(gaps))


def _measures(ranked: pd.DataFrame) -> Table:
    columns = [Listed(_("Priority"), ranked["priority"]), Listed(_("Component"), item_names(ranked))]
    if (ranked["department"] != "").any():
        columns.append(Listed(_("Department"), ranked["department"]))
    columns += [Listed(_("Measure"), ranked["measure"]), Listed(_("Due"), ranked["due"])]
    return listing(_("Measures of the programme"), columns)


def _attribute_titles() -> dict[str, str]:
    return {
        "scope": _("Scope"),
        "prevention": _("Preventive measures"),
        "detection": _("Detection of ageing effects"),
        "monitoring": _("Monitoring and trends"),
        "mitigation": _("Mitigation of ageing effects"),
        "acceptance_criteria": _("Acceptance criteria"),
        "corrective_measures": _("Corrective measures"),
        "experience": _("Exchange of experience and research"),
        "quality": _("Quality management"),
    }

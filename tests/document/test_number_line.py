import pytest

from relia.document.charts import NumberTicks, blank_figure
from relia.document.number_line import NumberLine


@pytest.mark.parametrize(("left", "right"), [(190_000, 503_000), (0.9993, 1), (0, 5.1), (1.2e-7, 4e-6)])
def test_a_number_line_has_the_ticks_of_matplotlibs_own_axis_in_the_same_places(left, right):
    with blank_figure(height=4.5, margins=(1.2, 1.1, 2, 1.25)) as drawing:
        NumberLine(drawing, left, right).scale("Value")
        ours = {text.get_text(): text.get_transform().transform(text.get_position())[0] for text in drawing.texts[:-1]}
        axes = drawing.subplots()
        axes.set_xlim(left, right)
        axes.locator_params(axis="x", nbins=5)
        ticks = axes.get_xticks()
        places = axes.transData.transform([(tick, 0) for tick in ticks])[:, 0]
        labelled = zip(NumberTicks().format_ticks(ticks), places, strict=True)
        theirs = {label: place for label, place in labelled if axes.bbox.x0 - 0.01 <= place <= axes.bbox.x1 + 0.01}
    assert len(ours) >= 2
    assert ours == pytest.approx(theirs)

"""The time under random vibration, and under the sines that stand in for it."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from relia.document import Formula, Inline, Origin, Paragraph, Part, Table, introduced, paragraph, text
from relia.document.numbers import given, working
from relia.document.rich_text import Field
from relia.language import _
from relia.methods.aerospace_accelerated import figures
from relia.methods.aerospace_accelerated.factor_params import (
    Band,
    FixedSine,
    RandomMode,
    SpectrumPoint,
    SweptMode,
    SweptSine,
)
from relia.methods.aerospace_accelerated.factors import AXES, FactorTime, VibrationTerm, equivalent_amplitude
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.terms import hours, line, mode_name


def random_vibration(time: FactorTime, params: Params, equivalent_time_h: float) -> Iterator[Part]:
    modes = [term.mode for term in time.terms if isinstance(term.mode, RandomMode)]
    if first := next((term for term, mode in zip(time.terms, modes, strict=True) if mode.exponent), None):
        sentence = _("A mode's acceleration follows from its levels, unless it is given. For “{mode}” it is")
        yield paragraph(sentence, mode=mode_name(first.mode_number, first.mode))
        worked = line(
            r"K = \left( \frac{\sigma_{@test}}{\sigma_{@service}} \right)^m"
            r" = \left( \frac{@high}{@low} \right)^{@m} = @k",
            high=first.test_level,
            low=first.service_level,
            m=modes[first.mode_number - 1].exponent,
            k=first.acceleration,
        )
        levels = _("the root-mean-square accelerations in the test and in service, g")
        legend = [(line(r"\sigma_{@test}, \sigma_{@service}"), levels), ("m", _("the slope of the fatigue curve"))]
        yield Formula([worked], legend, _("Section 3.1 of the article."), Origin.RECONSTRUCTED)
    header = [_("Mode"), *_symbols("B", r"\sigma_{@service}", r"\sigma_{@test}", "m", "K", "B/K")]
    rows = [
        [*_mode_cells(term), *map(given, (term.service_level, term.test_level, mode.exponent)), *_weight_cells(term)]
        for term, mode in zip(time.terms, modes, strict=True)
    ]
    table = Table(_("Modes of random vibration"), header, rows, note=_("Levels are in g."))
    yield introduced(_("Table {n} gives each mode with its share $B$ of flight time."), table)
    yield from _axis_time(r"\sum \frac{B}{K}", time, params, equivalent_time_h, _("Section 3.1 of the article."), None)


def sine(time: FactorTime, given_as: SweptSine | FixedSine, params: Params, equivalent_time_h: float) -> Iterator[Part]:
    spectra = [mode.spectrum if isinstance(mode, SweptMode) else mode.tones for mode in given_as.modes]
    yield from _amplitudes(given_as, spectra)
    swept = isinstance(given_as, SweptSine)
    weight = r"\frac{B Q \ln(f_2/f_1)}{(a_{@test}/a)^m}" if swept else r"\frac{B}{(a_{@test}/a)^m}"
    header = [_("Mode"), *_symbols("B"), _("Frequency, Hz"), *_symbols("a", "a_{@test}", "m", *["Q"] * swept)]
    header += _symbols("(a_{@test}/a)^m", "w")
    table = Table(
        _("Bands of the swept sine") if swept else _("Fixed frequencies"),
        header,
        [_sine_row(term) for term in time.terms],
        note=_("Amplitudes are in g."),
    )
    for_bands = _(
        "Table {n} gives each band, from $f_1$ to $f_2$. Its base level $a$ is its greatest equivalent amplitude, "
        "$Q$ is the quality factor of a resonance in it, and $m$ the slope of the fatigue curve. $B$ is the mode's "
        "share of flight time, and $w$ the band's term of the sum below."
    )
    for_tones = _(
        "Table {n} gives each frequency, with the slope $m$ of the fatigue curve. $B$ is the mode's share of flight "
        "time, and $w$ the frequency's term of the sum below."
    )
    yield introduced(for_bands if swept else for_tones, table)
    source = _("Section 3.2 of the article.")
    yield from _axis_time(rf"\sum {weight}", time, params, equivalent_time_h, source, Origin.RECONSTRUCTED)
    for position, terms in groupby(time.terms, lambda term: term.mode_number):
        figure = figures.spectrum(list(terms), spectra[position - 1], given_as.conversion)
        mode = mode_name(position, given_as.modes[position - 1])
        yield introduced(_("Figure {n} shows the levels of the mode “{mode}”."), figure, mode=mode)


def _amplitudes(given_as: SweptSine | FixedSine, spectra: Sequence[Sequence[SpectrumPoint]]) -> Iterator[Part]:
    conversion, first = given_as.conversion, spectra[0][0]
    sentence = _("At each frequency a sine stands in for the random vibration. At {frequency} Hz its amplitude is")
    yield paragraph(sentence, frequency=given(first.frequency))
    worked = line(
        r"a = k \sqrt{S \cdot \Delta f} = @k \sqrt{@density \cdot @width} = @a \, g",
        k=conversion,
        density=first.density,
        width=first.bandwidth,
        a=equivalent_amplitude(first, conversion),
    )
    legend = [
        ("k", _("the conversion factor")),
        ("S", _("the greatest spectral density of acceleration in service, g²/Hz")),
        (r"\Delta f", _("the width of the resonance, Hz")),
    ]
    yield Formula([worked], legend, _("Section 3.2 of the article."))
    rows = [
        [
            mode_name(position, given_as.modes[position - 1]),
            *map(given, (point.frequency, point.density, point.bandwidth)),
            working(equivalent_amplitude(point, conversion)),
        ]
        for position, points in enumerate(spectra, 1)
        for point in points
    ]
    header: list[Inline] = [
        _("Mode"),
        _("Frequency, Hz"),
        text(_("$S$, g²/Hz")),
        text(_("$\\Delta f$, Hz")),
        text("$a$, g"),
    ]
    yield introduced(_("Table {n} gives all the amplitudes."), Table(_("Equivalent amplitudes"), header, rows))


def _axis_time(
    total: str, time: FactorTime, params: Params, equivalent_time_h: float, source: str, origin: Origin | None
) -> Iterator[Part]:
    assert time.axis_h is not None
    yield Paragraph(_("In one cycle, the time along one axis and along all three in turn is"))
    values = {
        "t": equivalent_time_h,
        "share": params.service.flight_share,
        "cycles": params.cycles,
        "sum": math.fsum(term.weight for term in time.terms),
        "axis": hours(time.axis_h),
    }
    template = rf"@ta = \frac{{@te A}}{{N}} {total} = \frac{{@t \cdot @share}}{{@cycles}} \cdot @sum = @axis"
    yield Formula([line(template, **values), three_axes(time)], source=source, origin=origin)


def three_axes(time: FactorTime) -> str:
    template = r"t = @axes \cdot @ta = @axes \cdot @axis = @result"
    return line(template, axes=AXES, axis=time.axis_h, result=hours(time.cycle_h))


def _symbols(*templates: str) -> list[Inline]:
    return [text("{symbol}", symbol=line(template)) for template in templates]


def _mode_cells(term: VibrationTerm) -> list[Field]:
    return [mode_name(term.mode_number, term.mode), given(term.mode.share)]


def _weight_cells(term: VibrationTerm) -> list[Field]:
    return [working(term.acceleration), working(term.weight)]


def _sine_row(term: VibrationTerm) -> list[Field]:
    part = term.part
    assert part is not None
    levels = [working(term.service_level), given(part.test_amplitude), given(part.exponent)]
    if isinstance(part, Band):
        cells = [f"{given(part.low)}–{given(part.high)}", *levels, given(part.quality)]
    else:
        cells = [given(part.frequency), *levels]
    return [*_mode_cells(term), *cells, *_weight_cells(term)]

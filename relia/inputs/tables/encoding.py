"""The encoding of a text file: from its byte-order mark, as strict UTF-8, or by how Russian its letters look."""

import codecs
import math
import re
from contextlib import suppress
from dataclasses import dataclass

from relia.errors import InputError
from relia.language import _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1251", "cp866", "koi8-r", "cp1252")
CLEAR_LEAD = 3.0  # of one code page's likelihood over the next: about 20 to 1
_BLOCK = 1 << 22
_SAMPLE = 1 << 16
_SAMPLE_WORDS = 2000
_ASCII = bytes(range(128))
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")

_BY_FREQUENCY = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё"
# In Russian prose, the share of each letter is about nine tenths of that of the one before it.
_LOG_FREQUENCIES = {letter: math.log(0.1 * 0.9**rank) for rank, letter in enumerate(_BY_FREQUENCY)}
_SIGNS = "№°«»–—“”„‘’…±×µ§²³€£\u00a0"
_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœšž"
_NOT_RUSSIAN = re.compile("[а-яё][А-ЯЁ]|[A-Za-z][А-яЁё]|[А-яЁё][A-Za-z]|(?i:\\b[ъыь]|[аеиоуыэюя][ъыь])")
_NOT_WESTERN = re.compile("(?<=[À-ÿ])[À-ÿ]|(?<![A-Za-z])[À-ÖØ-ÿ](?![A-Za-z])")
_ODD_PAIR, _ODD_CHARACTER, _USUAL_CHARACTER = -4.0, -9.0, -3.5  # logarithms of rough probabilities
_GARBLED = -4.6  # the mean of those logarithms; Russian has about -3


@dataclass(frozen=True)
class Candidate:
    codec: str
    likelihood: float = 0.0  # a logarithm, to compare code pages by
    is_garbled: bool = False

    @property
    def title(self) -> str:
        return self.codec.upper().removesuffix("-SIG") if self.codec.startswith(("utf", "koi")) else self.codec


def candidates(data: bytes, file: str, stated: str | None) -> list[Candidate]:
    """The encodings that the file may be in, the likeliest first. Each decodes all of it."""
    certain = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    certain = certain or (_codec(stated, file) if stated else _unmarked_utf_16(data))
    _check_is_text(data, file, certain or "latin-1")
    codec = certain or "utf-8"
    broken_at = _first_error(data, codec)
    if broken_at is None:
        return [Candidate(codec)]
    pages = [] if certain or _is_mostly_utf_8(data, broken_at) else _code_pages(data)
    if not pages:
        message = _(
            "{file}, line {line}: the text is not valid {encoding}. The file may be cut short, or mix two "
            'encodings. Save it again as UTF-8, or give its "encoding" in the parameter file.'
        )
        line = data.count(b"\n", 0, broken_at) + 1
        raise InputError(message.format(file=file, line=line, encoding=Candidate(codec).title))
    return pages


def _codec(stated: str, file: str) -> str:
    with suppress(LookupError, ValueError):
        # Python has codecs that are not encodings of text, such as zip and idna.
        if re.match("utf-[^7]|cp|koi|iso8859|mac|ascii|kz|ptcp", name := codecs.lookup(stated).name):
            return name
    message = _('{file}: "{encoding}" is not an encoding. Write utf-8, utf-16, cp1251, cp866, koi8-r or cp1252.')
    raise InputError(message.format(file=file, encoding=stated))


def _unmarked_utf_16(data: bytes) -> str | None:
    sample = data[:_SAMPLE]
    for codec, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if b"\0" in high_bytes and high_bytes.count(0) + high_bytes.count(4) > 0.8 * len(high_bytes):
            return codec
    return None


def _check_is_text(data: bytes, file: str, codec: str) -> None:
    sample = data[:_SAMPLE].decode(codec, "ignore")
    has_nul = "\0" in sample if codec.startswith(("utf-16", "utf-32")) else b"\0" in data
    if has_nul or len(_CONTROLS.findall(sample)) > 2 + len(sample) / 50:
        raise not_a_table(file)


def not_a_table(file: str) -> InputError:
    message = _("{file} is not a table, or is damaged. Open it in a spreadsheet, and save it as XLSX or CSV.")
    return InputError(message.format(file=file))


def _first_error(data: bytes, codec: str) -> int | None:
    decoder = codecs.getincrementaldecoder(codec)()
    for start in range(0, len(data), _BLOCK):
        try:
            decoder.decode(data[start : start + _BLOCK], final=start + _BLOCK >= len(data))
        except UnicodeError as error:
            return start + getattr(error, "start", 0)
    return None


def _is_mostly_utf_8(data: bytes, around: int) -> bool:
    """Many valid UTF-8 letters, or a whole Russian word of them, do not come about by chance in a code page."""
    sample = data[:_SAMPLE] + data[max(around - _SAMPLE, 0) : around + _SAMPLE]
    foreign = re.sub("[\x00-\x7f]+", "", data[:_BLOCK].decode(errors="replace"))
    mostly_valid = len(foreign) > 4 * max(foreign.count("\ufffd"), 1)
    return mostly_valid or re.search(rb"(?:\xd0[\x90-\xbf]|\xd1[\x80-\x8f]){4}", sample) is not None


def _code_pages(data: bytes) -> list[Candidate]:
    words: dict[bytes, None] = {}
    high_bytes: set[int] = set()
    for start in range(0, len(data), _SAMPLE):
        block = data[start : start + _SAMPLE]
        if not block.isascii():
            high_bytes.update(block.translate(None, _ASCII + bytes(high_bytes)))
            if start < _BLOCK // 8 or not words:
                words |= dict.fromkeys(word for word in re.findall(rb"[A-Za-z\x80-\xff]+", block) if not word.isascii())
    sample = b" ".join(list(words)[:_SAMPLE_WORDS])
    readings: dict[str, Candidate] = {}
    for codec in _CODE_PAGES:
        characters = bytes(sorted(high_bytes)).decode(codec, "replace")
        if "\ufffd" not in characters:
            likelihood = _likelihood(sample.decode(codec), codec)
            is_garbled = likelihood < _GARBLED * len(sample.translate(None, _ASCII))
            readings.setdefault(characters, Candidate(codec, likelihood, is_garbled))
    return sorted(readings.values(), key=lambda candidate: -candidate.likelihood)


def _likelihood(text: str, codec: str) -> float:
    score = _ODD_PAIR * len((_NOT_WESTERN if codec == "cp1252" else _NOT_RUSSIAN).findall(text))
    for character in text.lower():
        if character in _LOG_FREQUENCIES:
            score += _LOG_FREQUENCIES[character]
        elif not character.isascii():
            score += _USUAL_CHARACTER if character in _SIGNS or character in _WESTERN else _ODD_CHARACTER
    return score

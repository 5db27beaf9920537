"""Bytes as text, in whichever encoding a planner's computer used."""

import codecs
import re
from functools import cache
from itertools import islice
from pathlib import PurePosixPath

from core.errors import Fault, InputError
from core.files.reading.log import Log, quoted
from core.files.reading.result import Question
from core.files.reading.values.folding import fold
from core.geo import delta
from core.language import _, plural
from core.scenario.columns import COLUMNS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_LEGACY = {
    "gb18030": "GBK/GB18030",
    "cp950": "Big5",
    "big5hkscs": "Big5",
    "cp1252": "Windows-1252",
    "cp1251": "Windows-1251",
}
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_WESTERN = re.compile(r"[À-ÖØ-öø-ÿŒœŠšŽžß€£¥°º–—‘’“”«»…·×²³®©\xa0]{1,2}")
_CYRILLIC = re.compile("[а-яё]+", re.IGNORECASE)
# No vowel, a letter where it cannot stand, or too many vowels or consonants together.
_NOT_RUSSIAN = re.compile(
    "^[^аеёиоуыэюя]+$|^[ъыь]|[^аеёиоуыэюя]й|[аеёиоуыэюяйъь][ъыь]|ъ(?![еёюя])|[жшчщ][ыэяю]|[^аеёиоуыэюяъь]{5}"
    "|[аеёиоуыэюя]{4}"
)
_RUSSIAN_LETTERS_NEEDED = 8  # fewer are too easily a word of Chinese, Greek or Hebrew
_RUNS_SAMPLED = 2000
_ORDINARY, _CLEAR_LEAD = 0.7, 0.1


def decode(data: bytes, file: str, log: Log) -> str:
    encoding = _marked(data) or _unmarked_unicode(data) or log.choices.encoding or _legacy(data, file, log)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(
            [Fault(_("there is no encoding called {encoding}", encoding=quoted(encoding)), file=file)]
        ) from None
    except ValueError:
        message = (
            _damage(data)
            if encoding == "utf-8-sig"
            else _("is damaged, or is not {encoding} text", encoding=encoding)
        )
        raise InputError([Fault(message, file=file)]) from None
    if _is_binary(text):
        raise InputError([Fault(_("is damaged, or is not a workbook, CSV, JSON or zip file"), file=file)])
    return text.lstrip("\ufeff").replace("\0", "").rstrip("\x1a")


def _is_binary(text: str) -> bool:
    start = text[:4096].rstrip("\0")
    return len(_CONTROL.findall(start)) > len(start) / 50


def decode_name(data: bytes) -> str:
    """The name of a file in a zip, which Windows stores in the computer's own code page."""
    return data.decode(_unmarked_unicode(data) or next(iter(_candidates(data)), "cp437"), "replace")


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_unicode(data: bytes) -> str | None:
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > min(len(data), 4096) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _legacy(data: bytes, file: str, log: Log) -> str:
    mostly = data.decode(errors="replace")
    if 0 < mostly.count("\ufffd") < (len(mostly) - len(mostly.encode("ascii", "ignore"))) / 3:
        raise InputError([Fault(_damage(data), file=file)])
    scores = _candidates(data)
    if not scores or _is_binary(data[:4096].decode("latin-1")):
        raise InputError([Fault(_("is damaged, or is not a workbook, CSV, JSON or zip file"), file=file)])
    best, *others = scores
    enough = best != "cp1251" or sum(byte >= 0xC0 for byte in data[:100_000]) >= _RUSSIAN_LETTERS_NEEDED
    leads = all(scores[best] - scores[other] >= _CLEAR_LEAD for other in others)
    if scores[best] > _ORDINARY and leads and enough:
        log.note_among(
            lambda files: _("Read as {encoding} text: {files}.", encoding=_LEGACY[best], files=files),
            quoted(PurePosixPath(file).name),
        )
        return best
    samples = {code: " ".join(_NOT_ASCII.findall(data.decode(code))[:4])[:30] for code in scores}
    options = {code: f"{_LEGACY[code]}: {sample}" for code, sample in samples.items()}
    log.ask(
        Question(
            "encoding", _("Which is the right reading of the text in {file}?", file=quoted(file)), options
        )
    )
    message = _(
        "its encoding is unclear ({readings}): say which, or save it as CSV UTF-8",
        readings="; ".join(options.values()),
    )
    raise InputError([Fault(message, file=file)])


def _damage(data: bytes) -> str:
    text = data.decode(errors="replace")
    lost, line = text.count("\ufffd"), text.count("\n", 0, text.index("\ufffd")) + 1
    return plural(
        "is UTF-8 text with {count:,} damaged character, the first in line {line}",
        "is UTF-8 text with {count:,} damaged characters, the first in line {line}",
        lost,
        line=line,
    )


def _candidates(data: bytes) -> dict[str, float]:
    """The encodings that fit, best first, by how ordinary the characters that they give are.

    A short table has too few words for a general detector, but they are mostly words of the trade.
    """
    scores: dict[str, float] = {}
    for encoding in _LEGACY:
        if encoding == "big5hkscs" and "cp950" in scores:
            continue
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        runs = list(islice(_NOT_ASCII.finditer(text), _RUNS_SAMPLED))
        scores[encoding] = sum(_score(run, encoding) for run in runs) / max(len(runs), 1)
    if scores.get("cp1251") == 0:  # nearly any bytes fit it
        del scores["cp1251"]
    return dict(sorted(scores.items(), key=lambda item: -item[1]))


def _score(found: re.Match[str], encoding: str) -> float:
    run = found[0][:50]
    if encoding == "cp1252":
        return 1.0 if _WESTERN.fullmatch(run) else 0.0
    around = found.string[max(found.start() - 1, 0) : found.end() + 1]
    if encoding == "cp1251":
        return 0.0 if re.search("[A-Za-z]", around) else _russian(run)
    if len(run) == 1 and re.search("[a-z]", around):  # inside a Latin word: an accent, or a misreading
        return 1.0 if _WESTERN.fullmatch(run) else 0.3
    return sum(_commonness(character, encoding) for character in run) / len(run)


def _russian(run: str) -> float:
    """Chinese read as Cyrillic has capitals and signs in the middle of its words."""
    found = _CYRILLIC.findall(run)
    if _CYRILLIC.sub("", run).strip("«»№–—°\xa0"):
        return 0.0
    if not found or len(found[0]) == 1:
        return 0.8 if not found or found[0].lower() in "авгдикмосутчя" else 0.0
    if not all(word.islower() or word.istitle() or word.isupper() for word in found):
        return 0.0
    if any(_NOT_RUSSIAN.search(word.lower()) for word in found):
        return 0.5 if len(run) < 4 else 0.0  # an abbreviation
    return 1.0 if len(run) < 5 else 1.25


@cache
def _commonness(character: str, encoding: str) -> float:
    """Both standards put their everyday characters in one block, and their punctuation in another."""
    if fold(character) in _trade_characters():
        return 1.3
    code = character.encode("gb2312" if encoding == "gb18030" else "big5", "ignore").hex()
    if encoding == "gb18030":
        return 1.0 if "b0" <= code < "d8" or code[:2] in ("a1", "a3") else 0.5 if code >= "d8" else 0.2
    return 1.0 if "a440" <= code < "c680" or "a1" <= code < "a344" else 0.3 if code >= "c9" else 0.0


@cache
def _trade_characters() -> frozenset[str]:
    headers = (spelling for table in COLUMNS.values() for c in table.values() for spelling in c.spellings)
    places = (place.name_zh for place in (*delta.ports(), *delta.towns()))
    return frozenset(c for text in (*headers, *places) for c in fold(text) if not c.isascii())

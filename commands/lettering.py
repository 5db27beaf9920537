"""Stand-ins for the signs that a console's encoding lacks, such as ¥ in the Chinese code page 936."""

import codecs
import unicodedata
from functools import partial

# The first that the encoding has is used.
_STAND_INS = {
    "¥": ("￥", "CNY "),
    "£": ("￡", "GBP "),
    "€": ("EUR ",),
    "–": ("-",),
    "—": ("-",),
    "−": ("-",),
    "·": ("-",),
    "×": ("x",),
    "→": ("->",),
    "≤": ("<=",),
    "≥": (">=",),
    "“": ('"',),
    "”": ('"',),
    "‘": ("'",),
    "’": ("'",),
    "©": ("(c)",),
}


def errors_for(encoding: str) -> str:
    """The name of an error handler for it. Each has its own, since a code page calls itself "charmap"."""
    name = f"feederplan-{encoding}"
    codecs.register_error(name, partial(_stand_in, encoding))
    return name


def as_shown(text: str, encoding: str) -> str:
    return text if text.isascii() else text.encode(encoding, errors_for(encoding)).decode(encoding)


def _stand_in(encoding: str, error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letter = error.object[error.start]
    plain = "".join(part for part in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(part))
    choices = (*_STAND_INS.get(letter, ()), plain)
    fitting = (one for one in choices if one and one.encode(encoding, "ignore").decode(encoding) == one)
    return next(fitting, "?"), error.start + 1

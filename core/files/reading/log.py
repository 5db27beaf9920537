"""What one reading has found so far: faults, assumptions and questions."""

from collections.abc import Callable
from dataclasses import replace

from core.errors import Fault
from core.files.reading.limits import MOST_FAULTS, Budget
from core.files.reading.result import Choices, Question, Unreadable
from core.language import Text, _, words

# A place in the files, as a fault that has no message yet.
Spot = Fault

# Makes a note of the list of its items.
Sentence = Callable[[str], str]

_MOST_LISTED = 60


class Log:
    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        self.budget = Budget()
        self.faults: list[Fault] = []
        self.unlisted_faults = 0
        self._notes: dict[str, tuple[Sentence, dict[str, None]]] = {}
        self._questions: dict[tuple[str, str], Question] = {}

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(
            _printable(sentence(words.listing(list(items), _MOST_LISTED)))
            for sentence, items in self._notes.values()
        )

    @property
    def questions(self) -> tuple[Question, ...]:
        return tuple(self._questions.values())

    def fault(self, spot: Spot, message: str) -> None:
        if len(self.faults) < MOST_FAULTS:
            self.faults.append(replace(spot, message=_printable(message)))
        else:
            self.unlisted_faults += 1

    def note(self, sentence: str) -> None:
        self._notes.setdefault(sentence, (lambda items: sentence, {}))

    def note_among(self, sentence: Sentence, item: str) -> None:
        """Notes that differ only in their item become one sentence, which lists the items."""
        self._notes.setdefault(sentence(""), (sentence, {}))[1][item] = None

    def note_each(self, opening: str, item: str) -> None:
        """`note_among`, for a sentence that ends with its items in any language."""
        self.note_among(lambda items: _("{opening} {items}.", opening=opening, items=items), item)

    def ask(self, question: Question) -> None:
        earlier = self._questions.get((question.topic, question.key))
        if earlier is None or question.needed > earlier.needed:
            self._questions[question.topic, question.key] = question

    def error(self) -> Unreadable:
        more = (
            [Fault(_("and {faults:,} more faults", faults=self.unlisted_faults))]
            if self.unlisted_faults
            else []
        )
        return Unreadable([*self.faults, *more], self.questions)


def quoted(value: object) -> str:
    if isinstance(value, Text):
        return _('"{text}"', text=value)
    text = " ".join(_printable(str(value)[:200]).split())
    return _('"{text}"', text=f"{text[:59]}…" if len(text) > 60 else text)


def _printable(text: str) -> str:
    """JSON can hold half of a surrogate pair, which no terminal or page can show."""
    mended = text.encode(errors="replace").decode()
    return text if text == mended else mended

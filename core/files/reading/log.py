"""What one reading has found so far: faults, assumptions and questions."""

from dataclasses import replace

from core.errors import Fault
from core.files.reading.limits import MOST_FAULTS, Budget
from core.files.reading.result import Choices, Question, Unreadable
from core.language import words

# A place in the files, as a fault that has no message yet.
Spot = Fault

_MOST_LISTED = 60


class Log:
    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        self.budget = Budget()
        self.faults: list[Fault] = []
        self.unlisted_faults = 0
        self._notes: dict[str, dict[str, None]] = {}
        self._questions: dict[tuple[str, str], Question] = {}

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(
            _printable(f"{opening} {words.listing(list(items), _MOST_LISTED)}." if items else opening)
            for opening, items in self._notes.items()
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
        self._notes.setdefault(sentence, {})

    def note_each(self, opening: str, item: str) -> None:
        """Notes that open alike become one sentence, which lists their items."""
        self._notes.setdefault(opening, {})[item] = None

    def ask(self, question: Question) -> None:
        earlier = self._questions.get((question.topic, question.key))
        if earlier is None or question.needed > earlier.needed:
            self._questions[question.topic, question.key] = question

    def error(self) -> Unreadable:
        more = [Fault(f"and {self.unlisted_faults:,} more faults")] if self.unlisted_faults else []
        return Unreadable([*self.faults, *more], self.questions)


def quoted(value: object) -> str:
    text = " ".join(_printable(str(value)[:200]).split())
    return f'"{text[:59]}…"' if len(text) > 60 else f'"{text}"'


def _printable(text: str) -> str:
    """JSON can hold half of a surrogate pair, which no terminal or page can show."""
    return text.encode(errors="replace").decode()

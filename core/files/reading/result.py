"""What a reader hands back, and what it may ask."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from core.errors import Fault, InputError
from core.plan import Plan
from core.scenario import Scenario

DateOrder = Literal["day-first", "month-first"]
DecimalMark = Literal["point", "comma"]

# In `Choices.columns`, says that a header is none of the table's columns.
IGNORE = "ignore"


@dataclass(frozen=True)
class Choices:
    """The planner's answers where a file can be read in more than one way."""

    # From a header as written, or "table:header", to a column's name or IGNORE.
    columns: Mapping[str, str] = field(default_factory=dict)
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class Question:
    """Something that `Choices` can settle. `topic` is the field that takes the answer."""

    topic: Literal["columns", "date_order", "decimal", "encoding"]
    text: str
    options: Mapping[str, str]  # each answer, and how to show it
    key: str = ""  # for `columns`, the key to answer under
    needed: bool = True  # False when the reading went on without an answer


@dataclass(frozen=True)
class Reading:
    scenario: Scenario
    notes: tuple[str, ...] = ()  # every assumption made, in sentences
    plan: Plan | None = None  # from a plan workbook
    tables: tuple[str, ...] = ()  # those that came from the files, `settings` included
    questions: tuple[Question, ...] = ()  # headers passed over that the planner may yet name
    merged: bool = False  # the files went into the open scenario, and were not a scenario of their own


class Unreadable(InputError):
    """An input error, with the questions whose answers would clear some of its faults."""

    def __init__(self, faults: Iterable[Fault] | str, questions: Iterable[Question] = ()) -> None:
        super().__init__(faults)
        self.questions = tuple(questions)

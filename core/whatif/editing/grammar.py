"""What the sentences about edits, levers and differences have in common."""

from collections.abc import Sequence
from functools import reduce

from core.language import _, in_context, lazy, plural, words

# By table: what one of its rows is.
NOUNS = {
    "ports": lazy("port", "row of a table"),
    "sources": lazy("source", "row of a table"),
    "vessels": lazy("vessel type", "row of a table"),
    "sailing": lazy("leg", "row of a table"),
    "trucking": lazy("lane", "row of a table"),
}


def counted(table: str, count: int) -> str:
    """Such as "3 lanes"."""
    match table:
        case "ports":
            return plural("{count:,} port", "{count:,} ports", count)
        case "sources":
            return plural("{count:,} source", "{count:,} sources", count)
        case "vessels":
            return plural("{count:,} vessel type", "{count:,} vessel types", count)
        case "sailing":
            return plural("{count:,} leg", "{count:,} legs", count)
    return plural("{count:,} lane", "{count:,} lanes", count)


def statement(who: str, does: str) -> str:
    """For a subject that can do several things at once. `does` is one or more whole predicates."""
    return in_context("subject and predicate", "{who} {does}", who=who, does=does)


def all_of(clauses: Sequence[str]) -> str:
    """Such as "opens at 8, closes at 18 and takes any vessel". Chinese lists clauses unlike names."""
    if len(clauses) < 2:
        return words.clauses(list(clauses))
    return in_context(
        "last clause", "{clauses} and {last}", clauses=words.clauses(list(clauses[:-1])), last=clauses[-1]
    )


def in_turn(clauses: Sequence[str]) -> str:
    """With semicolons, for clauses that hold commas."""
    if not clauses:
        return ""
    return reduce(lambda first, then: _("{first}; {then}", first=first, then=then), clauses)


def against(news: str, was: str) -> str:
    return _("{news}, was {was}", news=news, was=was)


def remarked(what: str, remark: str) -> str:
    return _("{what} ({remark})", what=what, remark=remark) if remark else what


def stopped(sentence: str) -> str:
    return in_context("with its full stop", "{sentence}.", sentence=sentence)

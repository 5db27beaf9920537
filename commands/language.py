"""`--lang`, which any command takes, before or after its name."""

from collections.abc import Sequence

from core.language import ENGLISH, understood

FLAG = "--lang"


def take_language(arguments: Sequence[str]) -> tuple[str, list[str]]:
    """The language and the other arguments. One that we lack goes first, for the parser to refuse."""
    language, others = ENGLISH, []
    remaining = iter(arguments)
    for argument in remaining:
        flag, has_value, value = argument.partition("=")
        if argument == "--":
            others += [argument, *remaining]
        elif flag != FLAG:
            others.append(argument)
        elif known := understood(value := value if has_value else next(remaining, "")):
            language = known
        else:
            return ENGLISH, [f"{FLAG}={value}"]
    return language, others

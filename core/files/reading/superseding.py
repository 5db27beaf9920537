"""A corrected file takes the place of the one it corrects, whatever it is called now."""

from collections.abc import Sequence

from core.errors import InputError
from core.files.reading.containers import open_files
from core.files.reading.log import Log
from core.files.reading.result import Choices
from core.files.reading.tables.recognise import find_tables
from core.scenario import Scenario

File = tuple[str, bytes]


def superseded(earlier: Sequence[File], later: Sequence[File], into: Scenario | None = None) -> list[str]:
    """The names of earlier files whose tables a later one holds too; of all, if it is a whole scenario."""
    held = [_tables_in(file, into) for file in later] if earlier else []
    if any({"ports", "vessels"} <= tables for tables in held):
        return [name for name, _ in earlier]
    given = set().union(*held)
    return [file[0] for file in earlier if (tables := _tables_in(file, into)) and tables <= given]


def _tables_in(file: File, into: Scenario | None) -> set[str]:
    log = Log(Choices())
    try:
        return set(find_tables(open_files([file], log, lambda first_rows: None), into, log))
    except InputError:
        return set()

"""The finished solves of a study, a JSON line each, appended as they come."""

import json
import os
from contextlib import suppress
from pathlib import Path

from core.errors import InputError
from core.language import _
from core.serial import from_data, to_data
from models.studies.task import Outcome

FORMAT = 1


class Journal:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.outcomes: dict[str, Outcome] = {}
        for line in path.read_bytes().splitlines() if path.is_file() else ():
            with suppress(ValueError, KeyError, TypeError):  # half a line, from a study that was killed
                entry = json.loads(line)
                if entry["format"] == FORMAT:
                    self.outcomes[entry["key"]] = from_data(Outcome, entry["outcome"])

    def add(self, key: str, outcome: Outcome) -> None:
        """A failure is not written down, so that resuming tries it again."""
        self.outcomes[key] = outcome
        if outcome.error:
            return
        line = json.dumps({"format": FORMAT, "key": key, "outcome": to_data(outcome)})
        try:
            with self.path.open("ab") as file:
                file.write(f"\n{line}".encode())  # the break comes first, to end any half line
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            fault = _(
                "cannot save the study's progress in {path}: {reason}", path=self.path, reason=error.strerror
            )
            raise InputError(fault) from error

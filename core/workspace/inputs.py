"""One version of a scenario's cells, and what follows from them, each worked out once."""

import hashlib
import json
import threading
from collections import OrderedDict
from collections.abc import Callable
from datetime import date, time

import numpy as np

from core.errors import Fault, InputError
from core.evaluate import evaluate
from core.network import Network, build_network
from core.plan import Plan
from core.plan.schedule import Schedule
from core.scenario import NOW, Draft, Scenario
from core.scenario.parsing import parse_scenario

_MOST_SCHEDULES = 8


class Inputs:
    """Immutable. The cells may have faults: `scenario` and `network` are then None."""

    def __init__(self, key: str, name: str, text: bytes | Callable[[], bytes]) -> None:
        self.key = key  # a hash of `text`
        self.name = name
        self._text = text
        self._checked: Scenario | tuple[Fault, ...] | None = None
        self._network: Network | None = None
        self._fingerprint: str | None = None
        self._schedules: dict[Plan, Schedule] = {}

    @classmethod
    def of(cls, content: Scenario | Draft, name: str) -> "Inputs":
        draft = content.to_draft() if isinstance(content, Scenario) else content
        # The name is kept apart, so that renaming and copying store no new cells.
        settings = {key: value for key, value in (draft.get("settings") or {}).items() if key != "name"}
        text = json.dumps({**draft, "settings": settings}, separators=(",", ":"), default=_plain).encode()
        inputs = cls(key_of(text), name, text)
        if isinstance(content, Scenario) and content.settings.name == name:
            inputs._checked = content
        return inputs

    @property
    def text(self) -> bytes:
        """The cells as JSON, without the name."""
        text = self._text
        self._text = text = text if isinstance(text, bytes) else text()
        return text

    @property
    def loaded_bytes(self) -> int:
        return len(self._text) if isinstance(self._text, bytes) else 0

    def draft(self) -> Draft:
        """A fresh copy, free to be changed."""
        draft: Draft = json.loads(self.text)
        draft["settings"] = {"name": self.name, **draft["settings"]}
        return draft

    @property
    def scenario(self) -> Scenario | None:
        checked = self._check()
        return checked if isinstance(checked, Scenario) else None

    @property
    def faults(self) -> tuple[Fault, ...]:
        checked = self._check()
        return () if isinstance(checked, Scenario) else checked

    @property
    def fingerprint(self) -> str | None:
        """Equal for inputs with the same cells and the same now."""
        if self._fingerprint is None and self.scenario:
            now = json.loads(self.text).get(NOW) if f'"{NOW}":'.encode() in self.text else None
            self._fingerprint = self.scenario.fingerprint + (key_of(json.dumps(now).encode()) if now else "")
        return self._fingerprint

    @property
    def network(self) -> Network | None:
        if self._network is None and self.scenario:
            self._network = build_network(self.scenario)
        return self._network

    def sound_network(self) -> Network:
        """Raises InputError if a cell is wrong."""
        if self.network is None:
            raise InputError(self.faults)
        return self.network

    def schedule(self, plan: Plan) -> Schedule:
        """Raises InputError if a cell is wrong."""
        if (schedule := self._schedules.get(plan)) is None:
            if len(self._schedules) >= _MOST_SCHEDULES:
                self._schedules.clear()
            schedule = self._schedules[plan] = evaluate(self.sound_network(), plan)
        return schedule

    def check_beside(self, former: "Inputs") -> None:
        """Check the cells now, taking over the rows that are as in `former`, if that has been checked."""
        self._check(former._checked if isinstance(former._checked, Scenario) else None)

    def _check(self, like: Scenario | None = None) -> Scenario | tuple[Fault, ...]:
        # Not a cached_property: in Python 3.11 all instances share its lock, which could be taken
        # before the database's in one thread and after it in another.
        if self._checked is None:
            try:
                self._checked = parse_scenario(self.draft(), like)
            except InputError as error:
                self._checked = error.faults
        return self._checked


class RecentInputs:
    """One `Inputs` for each recently used version, so that no rerun of a page parses or measures again."""

    MOST_BYTES = 12_000_000  # of JSON, which takes about twenty times that once parsed
    FEWEST, MOST = 4, 1000  # a what-if shows up to four versions at once

    def __init__(self, load: Callable[[str], bytes]) -> None:
        self._load = load
        self._kept: OrderedDict[tuple[str, str], Inputs] = OrderedDict()
        self._lock = threading.Lock()

    def stored(self, key: str, name: str) -> Inputs:
        """Its cells are read when they are first needed."""
        return self.shared(Inputs(key, name, lambda: self._load(key)))

    def shared(self, inputs: Inputs) -> Inputs:
        """The same inputs, with whatever has been worked out for them already."""
        with self._lock:
            kept = self._kept.get((inputs.key, inputs.name))
            if kept is None or (inputs.loaded_bytes and not kept.loaded_bytes):
                kept = self._kept[inputs.key, inputs.name] = inputs
            self._kept.move_to_end((inputs.key, inputs.name))
            self._forget_oldest()
            return kept

    def _forget_oldest(self) -> None:
        if len(self._kept) > self.MOST:
            self._kept.popitem(last=False)
        loaded = [inputs for inputs in self._kept.values() if inputs.loaded_bytes]
        while len(loaded) > self.FEWEST and sum(inputs.loaded_bytes for inputs in loaded) > self.MOST_BYTES:
            oldest = loaded.pop(0)
            del self._kept[oldest.key, oldest.name]


def key_of(text: bytes) -> str:
    return hashlib.sha256(text).hexdigest()[:32]


def _plain(cell: object) -> object:
    """Whatever an editor leaves in a cell is kept, if only as text."""
    if isinstance(cell, np.generic):
        return cell.item()
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)

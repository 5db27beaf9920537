"""The server's end of one worker process."""

import json
import queue
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from core.language.stored import with_texts
from models.jobs.worker import Message

# `multiprocessing` would run the page's script again in the child, so the worker is started by hand.
_ROOT = Path(__file__).resolve().parents[2]
_BOOT = "import sys; sys.path[0] = sys.argv[1]; from models.jobs.worker import main; main()"
COMMAND = (sys.executable, "-c", _BOOT, str(_ROOT))


class WorkerDied(Exception):
    pass


class WorkerProcess:
    """Neither sending nor receiving can block on a worker that has hung."""

    def __init__(self, command: Sequence[str] = COMMAND) -> None:
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._orders: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        for pump in (self._write, self._read):
            threading.Thread(target=pump, daemon=True).start()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def send(self, order: Message) -> None:
        self._orders.put(order)

    def receive(self, job_id: int, wait_s: float) -> Message:
        """The next message about this job, or an empty one if none comes in time."""
        try:
            reply = self._replies.get(timeout=wait_s)
        except queue.Empty:
            return {}
        if reply is None:
            raise WorkerDied
        if "error" in reply:
            reply["error"] = with_texts(reply["error"])
        return reply if reply["job"] == job_id else {}

    def end(self) -> None:
        self._orders.put(None)
        self._process.terminate()
        try:
            self._process.wait(timeout=1)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as pipe:
            for order in iter(self._orders.get, None):
                pipe.write(json.dumps(order).encode() + b"\n")
                pipe.flush()

    def _read(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe:
            for line in pipe:
                with suppress(ValueError):  # half a line from a killed worker
                    self._replies.put(json.loads(line))
        self._replies.put(None)
        self._orders.put(None)

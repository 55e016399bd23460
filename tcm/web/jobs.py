"""Runs in the background, one at a time, since writers take turns in any case."""

import logging
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from tcm.api import Database
from tcm.api.base import Location
from tcm.errors import TcmError
from tcm.run.stored import Alternative


@dataclass
class Job:
    alternative: Alternative
    state: Literal["waiting", "running", "done", "failed", "cancelled"] = "waiting"
    messages: list[str] = field(default_factory=list)

    @property
    def is_pending(self) -> bool:
        return self.state in ("waiting", "running")


class Jobs:
    """`batch` holds all that was asked for since the worker was last idle."""

    def __init__(self, location: Location | None) -> None:
        self._location = location
        self._lock = threading.Lock()
        self._is_working = False
        self.batch: list[Job] = []

    @property
    def pending(self) -> int:
        return sum(job.is_pending for job in self.batch)

    def submit(self, alternatives: Iterable[Alternative]) -> None:
        with self._lock:
            kept = self.batch if self._is_working else []
            waiting = {job.alternative for job in kept if job.state == "waiting"}
            self.batch = kept + [Job(each) for each in dict.fromkeys(alternatives) if each not in waiting]
            if not self._is_working:
                self._is_working = True
                # A run is one transaction, so one that Ctrl-C cuts short leaves nothing behind.
                threading.Thread(target=self._work, daemon=True).start()

    def cancel_waiting(self) -> None:
        with self._lock:
            for job in (job for job in self.batch if job.state == "waiting"):
                job.state = "cancelled"

    def _work(self) -> None:
        while job := self._take():
            alternative, said = job.alternative, list[str]()
            try:
                Database(self._location, said.append).run(alternative.scenario, alternative.policy, alternative.region)
                job.messages, job.state = [line for line in said if line.startswith("Warning")], "done"
            except TcmError as error:
                job.messages, job.state = str(error).splitlines(), "failed"
            except Exception:
                logging.getLogger(__name__).exception("The run of %s failed", alternative)
                job.messages, job.state = ["tcm failed. The window that started it has the details."], "failed"

    def _take(self) -> Job | None:
        with self._lock:
            job = next((job for job in self.batch if job.state == "waiting"), None)
            if job:
                job.state = "running"
            self._is_working = job is not None
            return job

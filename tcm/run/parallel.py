"""Doing independent tasks here, in local processes or on a Dask cluster, through one interface."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from tcm.errors import TcmError

Task = TypeVar("Task")
Result = TypeVar("Result")

# Enough queued to keep every worker busy, and few enough that a million tasks do not sit in memory.
TASKS_PER_WORKER = 3
CONNECT_SECONDS = 10
WORKER_ENVIRONMENT = {
    # Each worker has a core of its own, so threads within NumPy would only contend.
    **dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1"),
    # Otherwise glibc returns each run's arrays to the system, and the next run faults them all in again.
    **dict.fromkeys(("MALLOC_TRIM_THRESHOLD_", "MALLOC_MMAP_THRESHOLD_"), str(2**30)),
}


@dataclass(frozen=True)
class Workers:
    jobs: int = 1
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs < 1:
            raise TcmError("jobs must be at least 1.")
        if self.scheduler and self.jobs != 1:
            raise TcmError("Give either jobs or a scheduler. A cluster has its own number of workers.")

    @property
    def are_here(self) -> bool:
        return self.jobs == 1 and not self.scheduler

    def map(self, function: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        """Results in the order that they finish. A cluster may do a task twice, so that must be harmless."""
        if self.are_here:
            yield from map(function, tasks)
            return
        waiting = iter(tasks)
        running: set[Future[Result]] = set()
        with _cluster(self.scheduler) if self.scheduler else _processes(self.jobs) as (executor, workers):
            while True:
                room = max(TASKS_PER_WORKER * workers() - len(running), 0)
                running |= {executor.submit(function, task) for task in islice(waiting, room)}
                if not running:
                    return
                finished, running = wait(running, return_when=FIRST_COMPLETED)
                # What succeeded is handed over before any failure is raised.
                yield from (each.result() for each in sorted(finished, key=lambda each: each.exception() is not None))


@contextmanager
def _processes(jobs: int) -> Iterator[tuple[Executor, Callable[[], int]]]:
    unset = {name: value for name, value in WORKER_ENVIRONMENT.items() if name not in os.environ}
    os.environ.update(unset)
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), initializer=_follow_the_parent)
    try:
        yield pool, lambda: jobs
    except BrokenExecutor:
        raise TcmError(
            "A worker process stopped, perhaps for lack of memory. What had finished is stored. "
            'In a Python script, jobs need the call to be under `if __name__ == "__main__":`.'
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)
        for name in unset:
            del os.environ[name]


def _follow_the_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, Callable[[], int]]]:
    try:
        import distributed
    except ImportError:
        raise TcmError("A scheduler needs Dask. Install tcm with its `cluster` extra.") from None
    try:
        connect: Any = distributed.Client
        client = connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise TcmError(f"There is no Dask scheduler at {address}: {error}") from None
    try:
        if not client.nthreads():
            raise TcmError(f"The scheduler at {address} has no workers. Start some with `dask worker {address}`.")
        yield client.get_executor(pure=False), lambda: max(sum(client.nthreads().values()), 1)
    except (distributed.KilledWorker, distributed.CancelledError, OSError) as error:
        raise TcmError(f"The cluster at {address} failed: {error!r}. What had finished is stored.") from None
    finally:
        client.close()

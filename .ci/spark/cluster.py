"""A standalone master and its workers, each a process of its own."""
import contextlib
import os
import re
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import spark_home

T = TypeVar("T")
PATIENCE_SECONDS = 400  # Far more than any step takes on a busy machine.


@dataclass(frozen=True)
class Process:
    pid: int
    parent: int
    group: int


@dataclass(frozen=True)
class Executor:
    pid: int
    id: str
    log: Path


def living() -> Iterator[Process]:
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):  # It has ended meanwhile.
            state, parent, group = (folder / "stat").read_bytes().rpartition(b")")[2].split()[:3]
            if state != b"Z":
                yield Process(int(folder.name), int(parent), int(group))


def wait_for(what: str, probe: Callable[[], T | None]) -> T:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := probe()):
        if time.monotonic() > deadline:
            raise SystemExit(f"FAILED: waited {PATIENCE_SECONDS} s for {what}")
        time.sleep(0.05)
    return found


class Cluster:
    """Each program leads a process group, in which a worker's executors stay. `stop` ends those groups and no other."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.programs: dict[str, subprocess.Popen[bytes]] = {}
        self.workers: list[str] = []
        self.url = ""

    def start(self, workers: int) -> None:
        local = ("--host", "127.0.0.1", "--port", "0", "--webui-port", "0")
        self.launch("master", spark_home.command(self.folder, "master.Master", *local))
        self.url = self.await_line("master", r"Starting Spark master at (spark://127\.0\.0\.1:\d+)")[1]
        self.workers = [f"worker-{k + 1}" for k in range(workers)]
        for name in self.workers:
            self.launch(name, spark_home.command(self.folder, "worker.Worker", *local, "--cores", "1", "--memory", "1g",
                                                 "--work-dir", self.folder / name, self.url))
        for name in self.workers:
            self.await_line(name, "Successfully registered with master")

    def launch(self, name: str, command: list[str]) -> None:
        with (self.folder / f"{name}.log").open("wb") as log:
            self.programs[name] = subprocess.Popen(
                command, cwd=self.folder, env=spark_home.environment(self.folder), stdin=subprocess.DEVNULL,
                stdout=log, stderr=log, start_new_session=True)

    def log(self, name: str) -> str:
        return (self.folder / f"{name}.log").read_text(errors="replace")

    def has_ended(self, name: str) -> bool:
        """Leaves the process unreaped, so that no other can get its id."""
        return os.waitid(os.P_PID, self.programs[name].pid, os.WEXITED | os.WNOHANG | os.WNOWAIT) is not None

    def require_running(self, name: str) -> None:
        if self.has_ended(name):
            raise SystemExit(f"FAILED: {name} has ended too soon:\n{self.log(name)[-4000:]}")

    def await_line(self, name: str, pattern: str) -> re.Match[str]:
        def probe() -> re.Match[str] | None:
            self.require_running(name)
            return re.search(pattern, self.log(name))
        return wait_for(f"'{pattern}' from {name}", probe)

    def finish(self, name: str) -> None:
        wait_for(f"the end of {name}", lambda: self.has_ended(name))
        if self.programs.pop(name).wait():
            raise SystemExit(f"FAILED: {name}:\n{self.log(name)[-4000:]}")

    def executors(self) -> Iterator[Executor]:
        """The children of this cluster's workers."""
        workers = {self.programs[name].pid: name for name in self.workers}
        for process in living():
            if process.parent in workers:
                with contextlib.suppress(OSError, ValueError):  # It has ended, or is no executor yet.
                    words = Path(f"/proc/{process.pid}/cmdline").read_text().split("\0")
                    application, number = (words[words.index(option) + 1] for option in ("--app-id", "--executor-id"))
                    work = self.folder / workers[process.parent]
                    yield Executor(process.pid, number, work / application / number / "stderr")

    def stop(self) -> None:
        groups = {program.pid for program in self.programs.values()}
        for group in groups:
            os.killpg(group, signal.SIGKILL)
        wait_for("the cluster to end", lambda: not any(process.group in groups for process in living()))
        for program in self.programs.values():
            program.wait()


@contextlib.contextmanager
def running(folder: Path, workers: int) -> Iterator[Cluster]:
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    cluster = Cluster(folder)
    try:
        cluster.start(workers)
        yield cluster
    finally:
        cluster.stop()

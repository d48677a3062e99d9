"""Runs the steps of steps.py side by side, shows each one's output when it ends, and then a table of their times.

A failure stops only the steps that need the failed one. The exit code is 0 only if every chosen step passed.
"""

import argparse
import dataclasses
import os
import pathlib
import shutil
import signal
import subprocess
import sys
import tempfile
import time

from steps import OUT, ROOT, STEPS, Step

# One more than the cores, since every step waits now and then.
STEPS_AT_ONCE = len(os.sched_getaffinity(0)) + 1
# Mild, so that a step that yields still keeps to the time limits of its tests.
NICENESS = 5
LINES_OF_A_FAILURE = 60


@dataclasses.dataclass
class Run:
    """A step that has started. Times are in seconds from the start of the whole."""

    step: Step
    process: subprocess.Popen[bytes]
    log: pathlib.Path
    start: float
    seconds: float = 0
    processor_seconds: float = 0
    result: str = "running"

    def output(self) -> str:
        return self.log.read_text(encoding="utf-8", errors="replace").rstrip()


class Schedule:
    def __init__(self, steps: list[Step], logs: pathlib.Path) -> None:
        self.steps = steps
        self.logs = logs
        self.runs: dict[str, Run] = {}
        self.beginning = time.monotonic()

    def run(self) -> bool:
        """Whether every step passed."""
        try:
            self.start_what_can()
            while self.having("running"):
                self.wait_for_one()
                self.start_what_can()
        except KeyboardInterrupt:
            for run in self.having("running"):
                run.process.terminate()
                self.end(run, "STOPPED")
        finally:
            self.summarise()
        return len(self.having("passed")) == len(self.steps)

    def now(self) -> float:
        return time.monotonic() - self.beginning

    def having(self, result: str) -> list[Run]:
        return [run for run in self.runs.values() if run.result == result]

    def start_what_can(self) -> None:
        for step in self.steps:
            if step.name not in self.runs and self.can_start(step):
                self.start(step)

    def can_start(self, step: Step) -> bool:
        running = [run.step for run in self.having("running")]
        is_ready = set(step.needs) <= {run.step.name for run in self.having("passed")}
        has_room = sum(not other.mostly_waits for other in running) < STEPS_AT_ONCE
        clashes = step.writes_obj and any(other.writes_obj for other in running)
        return is_ready and (has_room or step.is_urgent) and not clashes

    def start(self, step: Step) -> None:
        print(f"-- {step.name} starts at {self.now():.0f} s", flush=True)
        log = self.logs / f"{step.name.replace('/', '-')}.log"
        niceness = 0 if step.is_urgent else NICENESS
        command = ["nice", f"-n{niceness}", "bash", "-euo", "pipefail", "-c", step.command]
        with log.open("wb") as file:
            process = subprocess.Popen(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=file, stderr=file)
        self.runs[step.name] = Run(step, process, log, self.now())

    def wait_for_one(self) -> None:
        process_id, status, usage = os.wait4(-1, 0)
        # As the first process of a container, this one also inherits orphans, which match no run.
        for run in self.having("running"):
            if run.process.pid == process_id:
                run.process.returncode = os.waitstatus_to_exitcode(status)
                run.processor_seconds = usage.ru_utime + usage.ru_stime
                self.end(run, "passed" if status == 0 else "FAILED")

    def end(self, run: Run, result: str) -> None:
        run.result = result
        run.seconds = self.now() - run.start
        print(f"\n== {run.step.name}: {result} after {run.seconds:.0f} s\n$ {run.step.command}")
        print(run.output(), end="\n\n", flush=True)

    def summarise(self) -> None:
        for failed in self.having("FAILED"):
            print(f"\n== {failed.step.name} FAILED. This is the end of {failed.log}:")
            print(*failed.output().splitlines()[-LINES_OF_A_FAILURE:], sep="\n")

        print(f"\n{'step':28}{'start':>7}{'seconds':>9}{'CPU':>7}  result")
        for run in self.runs.values():
            print(f"{run.step.name:28}{run.start:7.0f}{run.seconds:9.0f}{run.processor_seconds:7.0f}  {run.result}")
        for step in self.steps:
            if step.name not in self.runs:
                print(f"{step.name:51}  not run")
        print(f"\n{len(self.having('passed'))} of {len(self.steps)} steps passed in {self.now():.0f} s.", flush=True)


def choose(names: list[str]) -> list[Step]:
    """The steps with these names, or in these groups such as jupyter, and all that they need."""
    chosen: set[str] = set()
    for name in names:
        matches = {step.name for step in STEPS if name in (step.name, step.name.partition("/")[0])}
        if not matches:
            sys.exit(f"error: there is no step {name}. .ci/run --list names them.")
        chosen |= matches
    # A step stands after those that it needs.
    for step in reversed(STEPS):
        if step.name in chosen:
            chosen.update(step.needs)
    return [step for step in STEPS if step.name in chosen]


def main() -> int:
    parser = argparse.ArgumentParser(prog=".ci/run", description=__doc__)
    parser.add_argument("names", metavar="STEP", nargs="*", help="a step or a group of them; by default all")
    parser.add_argument("--list", action="store_true", help="run nothing, and list the steps")
    options = parser.parse_args()
    steps = choose(options.names) if options.names else STEPS
    if options.list:
        print(*(step.name for step in steps), sep="\n")
        return 0

    out = ROOT / OUT
    shutil.rmtree(out, ignore_errors=True)
    (out / "logs").mkdir(parents=True)
    # As an interrupt, so that a run that is cut short still shows its output and its table.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # The clone lies outside the checkout, so that it can borrow nothing from there.
    with tempfile.TemporaryDirectory(prefix="blob ci ") as scratch:
        os.environ.update(
            BLOB_PACKED_CLONE=f"{scratch}/a clone",
            BLOB_KEEP_SCREENSHOTS=str(out / "jupyterlab"),
            JUPYTER_DATA_DIR=str(out / "jupyter"),
            DOTNET_CLI_TELEMETRY_OPTOUT="1",
            DOTNET_NOLOGO="1",
            MSBUILDDISABLENODEREUSE="1",
            PYTHONUNBUFFERED="1")
        return 0 if Schedule(steps, out / "logs").run() else 1


if __name__ == "__main__":
    sys.exit(main())

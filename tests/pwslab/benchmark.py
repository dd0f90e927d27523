"""What the plugin costs, as ratios to the same tshark without it in the same run.

Each module bench_NAME.py beside this one adds a part, as its function run(bench).
"""
import argparse
import importlib
import itertools
import os
import re
import shutil
import statistics
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from . import carriers, content, pcapng, rrc, samples
from .tshark import Tshark

TEXT = content.gsm7("Flood warning for the river valley until 9 PM. " * 3)
PAGES = "{}-rrc.warningMessageSegment.decoded_page"
COPIES = 300  # of a recording


def repeats(frames: int) -> bytes:
    cycle = [carriers.carry(rrc.si("nr", sib)) for sib in rrc.segments(TEXT, 4, samples.AREA)]
    return pcapng.encode(itertools.islice(itertools.cycle(cycle), frames))


def other_traffic(frames: int) -> bytes:
    """DNS queries and UDP data, in turn."""
    query = bytes.fromhex("123401000001000000000000") + b"\3www\7example\3org\0\0\1\0\1"
    cycle = [carriers.udp(53, query), carriers.udp(40000, bytes(range(200)))]
    return pcapng.encode(itertools.islice(itertools.cycle(cycle), frames))


def phone_log(frames: int) -> bytes:
    """What a modem hears without a warning: SIB1, other system information and paging, in GSMTAP, from 150 cells."""
    rest = [carriers.gsmtap(pdu) for pdu in (rrc.si("lte", rrc.later_sib(4, bytes(20))), rrc.paging())]
    cycle = [frame for cell in range(150) for frame in (carriers.gsmtap(rrc.sib1("lte", [], cell)), *rest)]
    return pcapng.encode(itertools.islice(itertools.cycle(cycle), frames))


def cells(count: int) -> bytes:
    warning = [carriers.carry(rrc.si("nr", sib)) for sib in rrc.segments(TEXT, 2, samples.AREA)]
    return pcapng.encode(each for cell in range(count)
                         for each in (carriers.carry(rrc.sib1("nr", [rrc.CMAS], cell)), *warning))


def never_complete(count: int) -> bytes:
    first = rrc.segments(TEXT, 4)[0]
    return pcapng.encode(rrc.si("nr", replace(first, serial=index & 0xFFFF, identifier=4370 + (index >> 16)))
                         for index in range(count))


@dataclass
class Cost:
    work: float  # CPU seconds, or instructions
    memory: float  # the largest process's peak, in MiB


class Bench:
    def __init__(self, build: Path, runs: int, instructions: bool) -> None:
        self.plugin, self.plain = Tshark(build / "pws.so"), Tshark(None)
        self.build = build
        self.runs, self.instructions = runs, instructions
        for path in (build / "pws-check", *build.glob("*.so")):
            shutil.copy(path, self.plugin.home)
        self.missed = 0

    def once(self, tshark: Tshark, command: Sequence[str | Path]) -> Cost:
        done = tshark.execute(["/usr/bin/time", "-f", "cost %U %S %M", *command])
        if done.returncode:
            sys.exit(f"{command} failed: {done.stderr.decode()}")
        user, system, memory = map(float, done.stderr.split()[-3:])
        if self.instructions:
            tshark.execute(["valgrind", "--tool=callgrind", "--callgrind-out-file=/dev/null", "--trace-children=yes",
                            "--log-file=count.%p", *command])
            user = system = 0
            for log in tshark.home.glob("count.*"):
                user += sum(map(float, re.findall(r"Collected : (\d+)", log.read_text())))
                log.unlink()
        return Cost(user + system, memory / 1024)

    def measure(self, *jobs: tuple[Tshark, Sequence[str | Path]]) -> list[Cost]:
        """The jobs take turns, and each keeps its least cost."""
        rounds = [[self.once(*job) for job in jobs] for _ in range(1 if self.instructions else self.runs)]
        return [Cost(min(run.work for run in runs), min(run.memory for run in runs)) for runs in zip(*rounds)]

    def report(self, name: str, ours: float, base: float, target: float | None, unit: str = "") -> None:
        if not unit and self.instructions:
            ours, base, unit = ours / 1e9, base / 1e9, "G instructions"
        verdict = "" if target is None else f"target {target}: " + ("met" if ours / base <= target else "MISSED")
        self.missed += verdict.endswith("MISSED")
        print(f"{name:58} {ours / base:6.3f}  ({ours:.2f} / {base:.2f} {unit or 's'})  {verdict}", flush=True)

    def share_a_core(self, *jobs: tuple[Tshark, Sequence[str | Path]]) -> list[Cost]:
        """For jobs of about the same length. They run at once on one core, so whatever slows one slows all.

        The first job is the base. Each other one keeps its median ratio to that.
        """
        core = ["taskset", "--cpu-list", str(max(os.sched_getaffinity(0)))]
        with ThreadPoolExecutor(len(jobs)) as pool:
            rounds = [list(pool.map(lambda job: self.once(job[0], [*core, *job[1]]), jobs))
                      for _ in range(1 if self.instructions else self.runs)]
        base = statistics.median(costs[0].work for costs in rounds)
        return [Cost(base * statistics.median(costs[job].work / costs[0].work for costs in rounds),
                     min(costs[job].memory for costs in rounds)) for job in range(len(jobs))]

    def compare(self, name: str, target: float, capture: Path, *options: str) -> tuple[Cost, Cost]:
        """tshark with the plugin, and with a postdissector that only wants its fields, against plain tshark."""
        command: list[str | Path] = ["tshark", "-n", "-r", capture, *options]
        base, ours, least = self.share_a_core((self.plain, command), (self.plugin, command),
                                              (Tshark(self.build / "tests/floor.so"), command))
        self.report(f"{name}: CPU", ours.work, base.work, target)
        self.report("The same with the wanted fields alone: CPU", least.work, base.work, None)
        return ours, base

    def overhead(self, frames: int) -> None:
        capture = self.plugin.store(repeats(frames))
        ours, base = self.compare("Repeated warning, filter", 1.1, capture, "-Ynr-rrc.warningMessageSegmentNumber == 3")
        self.report("Repeated warning, filter: peak memory", ours.memory, base.memory, 1.15, "MiB")

        capture = self.plugin.store(other_traffic(frames))
        self.compare("Other traffic, filter", 1.03, capture, "-Yudp.port == 9")
        self.compare("Other traffic, no filter", 1.03, capture)
        command: list[str | Path] = ["tshark", "-n", "-r", capture, "--disable-protocol", "pws"]
        base, disabled = self.share_a_core((self.plain, command[:-2]), (self.plugin, command))
        self.report("Other traffic, no filter, protocol disabled: CPU", disabled.work, base.work, None)

    def check(self, name: str, capture: bytes, rat: str, target: float | None) -> None:
        """pws-check, against plain tshark printing the pages of the warnings."""
        path = self.plugin.store(capture)
        field = PAGES.format(rat)
        ours, slow, start, base = self.measure(
            (self.plugin, ["./pws-check", path]), (self.plugin, ["./pws-check", "-o", "pws.shortcut:FALSE", path]),
            (self.plugin, ["./pws-check", self.plugin.store(phone_log(1))]),
            (self.plain, ["tshark", "-n", "-r", path, "-Y", field, "-T", "fields", "-e", field]))
        self.report(f"pws-check, {name}: CPU", ours.work, base.work, target)
        self.report("The same without the short cut: CPU", slow.work, base.work, None)
        self.report("pws-check on one frame, which is tshark's start: CPU", start.work, base.work, None)

    def speed(self, recording: Path | None) -> None:
        self.check("60000 frames of a repeated warning", repeats(60_000), "nr", 0.22)
        if recording:
            copies = subprocess.run(["mergecap", "-a", "-w", "-", *[str(recording)] * COPIES], capture_output=True,
                                    check=True)
            self.check(f"{recording.name} {COPIES} times", copies.stdout, "lte", 0.12)
        else:
            self.check("300000 frames of a made-up phone's log", phone_log(300_000), "lte", None)

    def one_frame(self) -> tuple[Tshark, Sequence[str | Path]]:
        return self.plugin, ["./pws-check", self.plugin.store(repeats(1))]

    def growth(self, name: str, make: Callable[[int], bytes], size: int, most: float | None = None) -> None:
        """pws-check's time, and the memory that it needs beyond that for one frame."""
        time, added = [], []
        for count in (size, size // 10):
            capture = self.plugin.store(make(count))
            ours, base = self.measure((self.plugin, ["./pws-check", capture]), self.one_frame())
            time.append(ours.work)
            added.append(max(ours.memory - base.memory, 1))
        self.report(f"{size} {name}, against a tenth: CPU", time[0], time[1], 10)
        self.report(f"{size} {name}, against a tenth: added memory", added[0], added[1], 10, "MiB")
        if most:
            self.report(f"{size} {name}: added memory, against {most} MiB", added[0], most, 1, "MiB")


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/benchmark", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--frames", type=int, default=200_000)
    parser.add_argument("--runs", type=int, default=5, help="of each command")
    parser.add_argument("--instructions", action="store_true", help="count with callgrind, on a noisy machine")
    parser.add_argument("--recording", type=Path, help="a phone's LTE capture, for pws-check's speed")
    parts = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    parser.add_argument("--only", choices=["overhead", "speed", "growth", *parts])
    options = parser.parse_args()
    bench = Bench(options.build, options.runs, options.instructions)
    if options.only in (None, "overhead"):
        bench.overhead(options.frames)
    if options.only in (None, "speed"):
        bench.speed(options.recording)
    if options.only in (None, "growth"):
        long, short = bench.measure((bench.plugin, ["./pws-check", bench.plugin.store(repeats(1_000_000))]),
                                    (bench.plugin, ["./pws-check", bench.plugin.store(repeats(100_000))]))
        bench.report("1000000 repeats, against a tenth: peak memory", long.memory, short.memory, 1.1, "MiB")
        bench.growth("frames", repeats, options.frames)
        bench.growth("cells", cells, options.frames // 5, 300)
        bench.growth("incomplete warnings", never_complete, options.frames // 5)
    for part in parts:
        if options.only in (None, part):
            importlib.import_module(f"pwslab.bench_{part}").run(bench)
    return bool(bench.missed)


if __name__ == "__main__":
    sys.exit(main())

"""What a lab's cell sends, and what each kind of recorder keeps of it: TS 36.331 5.2.1, TS 38.331 5.2.2.2.2."""
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from . import rrc
from .judge import Record
from .lab_network import Run, sibs_of
from .lab_plan import Cell, Plan

PAGING_CYCLE = 1.28
SIB1_PERIOD = 0.96  # a sniffer writes it down this often, and when it changes
REREAD_PERIOD = 5.12
CAROUSEL_PERIOD = 1.6
PRIMARY_COPIES = 4

si = cache(rrc.si)
sib1 = cache(rrc.sib1)


@cache
def paging(rat: str, kinds: frozenset[int]) -> rrc.Pdu:
    if rat == "nr":
        return rrc.dci(0x40) if kinds else rrc.dci(0, 1)
    return rrc.paging(bool(kinds - {rrc.CMAS}), rrc.CMAS in kinds)


@dataclass(frozen=True)
class Segment:
    time: float
    run: Run
    sib: rrc.Sib


def is_due(run: Run, sent: int, time: float) -> bool:
    """Whether a run that has been sent so often goes on."""
    alert = run.alert
    if run.kind == rrc.PRIMARY:
        return sent < PRIMARY_COPIES
    if run.cell.carousel and alert.repeats and alert.period:
        return sent == 0 or time < run.start + alert.repeats * alert.period
    return sent < alert.repeats or alert.repeats == 0


def transmit(cell: Cell, runs: list[Run], until: float) -> Iterator[Segment]:
    """The runs of one kind of SIB take turns in its SI windows, a whole transmission at a time."""
    due = {run: run.start + cell.first_delay + (0.3 if run.kind == rrc.SECONDARY else 0) for run in runs}
    sent = dict.fromkeys(runs, 0)
    free = 0.0
    while due:
        run = min(due, key=due.__getitem__)
        time = max(due[run], free)
        if time >= min(run.end, until) or not is_due(run, sent[run], time):
            del due[run]
            continue
        for sib in sibs_of(run.alert, run.kind, cell.pieces):
            if time < run.end and sib.number != run.lost_segment:
                yield Segment(time, run, sib)
            time += cell.si_period
        free = time
        sent[run] += 1
        if run.kind == rrc.PRIMARY or cell.carousel:
            due[run] = time + (0 if run.kind == rrc.PRIMARY else CAROUSEL_PERIOD)
        else:
            due[run] += run.alert.period


class Air:
    """One cell's. `pagings` is when it sets a flag, and for which run."""

    def __init__(self, plan: Plan, cell: Cell, runs: list[Run]) -> None:
        self.plan, self.cell, self.runs = plan, cell, runs
        self.segments = sorted((segment for kind in range(3) for segment in transmit(
            cell, [run for run in runs if run.kind == kind], plan.end + 100)), key=lambda segment: segment.time)
        last = {segment.run: segment.time + cell.si_period for segment in self.segments}
        endless = {run for run in runs if run.alert.repeats == 0 and run.kind != rrc.PRIMARY}
        # When SIB1 stops listing each.
        self.ends = {run: run.end if run in endless or run not in last else min(run.end, last[run]) for run in runs}
        self.pagings = [(time, run) for run in runs if run.paged for cycle in range(2)
                        if (time := run.start + cell.paging_delay + cycle * PAGING_CYCLE) < run.end
                        or (cycle == 0 and run in last)]
        if cell.pages_at_end:
            self.pagings += [(self.ends[run] + cell.paging_delay, run) for run in last]

    def sib1_at(self, time: float) -> tuple[float, rrc.Pdu]:
        kinds = sorted({run.kind for run in self.runs if run.scheduled and run.start <= time < self.ends[run]})
        return time, sib1(self.cell.rat, tuple(kinds), self.cell.identity, tac=self.cell.tac)

    def ticks(self, period: float) -> list[float]:
        first = self.plan.start + self.cell.delay * period
        return [first + index * period for index in range(int((self.plan.end - first) / period) + 1)]

    def is_heard(self, time: float) -> bool:
        return bool(self.cell.recorder) and any(start <= time <= end for start, end in self.plan.spans_of(self.cell))

    def looks(self) -> list[float]:
        """When the recorder keeps SIB1."""
        if self.cell.recorder == "sniffer":
            changes = [time for run in self.runs for time in (run.start, self.ends[run]) if time < self.plan.end]
            return self.ticks(SIB1_PERIOD) + [time + 0.01 for time in changes]
        paged = [time + 0.03 for time, _ in self.pagings if self.is_heard(time) and self.cell.recorder == "phone"]
        return [start for start, _ in self.plan.spans_of(self.cell)] + paged

    def heard(self) -> list[Segment]:
        segments = [segment for segment in self.segments if self.is_heard(segment.time)]
        if self.cell.recorder != "phone":
            return segments
        looks = self.looks()
        kept: dict[tuple[Run, int, float], Segment] = {}
        for segment in segments:
            look = max(time for time in looks if time <= segment.time)
            if look >= segment.run.start:
                kept.setdefault((segment.run, segment.sib.number, look), segment)
        return list(kept.values())

    def records(self) -> list[Record]:
        cell = self.cell
        if not cell.recorder:
            return []
        copies = range(1 if cell.recorder == "phone" else cell.copies)
        pdus = [self.sib1_at(time) for time in self.looks() + self.ticks(REREAD_PERIOD) * (cell in self.plan.rereading)]
        pdus += [(segment.time + copy / 50, si(cell.rat, segment.sib)) for segment in self.heard() for copy in copies]
        if cell.paging_recorded:
            flags: dict[float, frozenset[int]] = {}
            for time, run in self.pagings:
                flags[time] = flags.get(time, frozenset()) | {run.kind}
            # Phones are paged for calls too, but a cell sets the flag in all paging while it pages for a warning.
            calls = [time for time in self.ticks(2 * PAGING_CYCLE)
                     if all(abs(time - at) > PAGING_CYCLE for at in flags)]
            pdus += [(time, paging(cell.rat, flags.get(time, frozenset()))) for time in [*flags, *calls]]
        number = self.plan.cells.index(self.plan.route[0] if cell in self.plan.route else cell)
        source = (0, number) if self.plan.by_pci else (number, -1)
        return [Record(time + self.plan.skew, pdu, *source) for time, pdu in pdus if self.is_heard(time)]

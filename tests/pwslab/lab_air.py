"""What a lab's cell sends, and what each kind of recorder keeps of it: TS 36.331 5.2.1, TS 38.331 5.2.2.2.2."""
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from . import rrc
from .judge import Record
from .lab_network import Broadcast, sibs_of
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
    broadcast: Broadcast
    sib: rrc.Sib


def is_due(broadcast: Broadcast, sent: int, time: float) -> bool:
    """Whether a broadcast that has been sent so often goes on."""
    alert = broadcast.alert
    if broadcast.kind == rrc.PRIMARY:
        return sent < PRIMARY_COPIES
    if broadcast.cell.carousel and alert.repeats and alert.period:
        return sent == 0 or time < broadcast.start + alert.repeats * alert.period
    return sent < alert.repeats or alert.repeats == 0


def transmit(cell: Cell, broadcasts: list[Broadcast], until: float) -> Iterator[Segment]:
    """The runs of one kind of SIB take turns in its SI windows, a whole transmission at a time."""
    due = {each: each.start + cell.first_delay + (0.3 if each.kind == rrc.SECONDARY else 0) for each in broadcasts}
    sent = dict.fromkeys(broadcasts, 0)
    free = 0.0
    while due:
        broadcast = min(due, key=due.__getitem__)
        time = max(due[broadcast], free)
        if time >= min(broadcast.end, until) or not is_due(broadcast, sent[broadcast], time):
            del due[broadcast]
            continue
        for sib in sibs_of(broadcast.alert, broadcast.kind, cell.pieces):
            if time < broadcast.end and sib.number != broadcast.lost_segment:
                yield Segment(time, broadcast, sib)
            time += cell.si_period
        free = time
        sent[broadcast] += 1
        if broadcast.kind == rrc.PRIMARY or cell.carousel:
            due[broadcast] = time + (0 if broadcast.kind == rrc.PRIMARY else CAROUSEL_PERIOD)
        else:
            due[broadcast] += broadcast.alert.period


class Air:
    """One cell's. `pagings` is when it sets a flag, and for which broadcast."""

    def __init__(self, plan: Plan, cell: Cell, broadcasts: list[Broadcast]) -> None:
        self.plan, self.cell, self.broadcasts = plan, cell, broadcasts
        self.segments = sorted((segment for kind in range(3) for segment in transmit(
            cell, [each for each in broadcasts if each.kind == kind], plan.end + 100)),
            key=lambda segment: segment.time)
        last = {segment.broadcast: segment.time + cell.si_period for segment in self.segments}
        endless = {each for each in broadcasts if each.alert.repeats == 0 and each.kind != rrc.PRIMARY}
        # When SIB1 stops listing each.
        self.ends = {each: each.end if each in endless or each not in last else min(each.end, last[each])
                     for each in broadcasts}
        self.pagings = [(time, each) for each in broadcasts if each.paged for cycle in range(2)
                        if (time := each.start + cell.paging_delay + cycle * PAGING_CYCLE) < each.end
                        or (cycle == 0 and each in last)]
        if cell.pages_at_end:
            self.pagings += [(self.ends[each] + cell.paging_delay, each) for each in last]

    def sib1_at(self, time: float) -> tuple[float, rrc.Pdu]:
        kinds = sorted({each.kind for each in self.broadcasts
                        if each.scheduled and each.start <= time < self.ends[each]})
        return time, sib1(self.cell.rat, tuple(kinds), self.cell.identity, tac=self.cell.tac)

    def ticks(self, period: float) -> list[float]:
        first = self.plan.start + self.cell.delay * period
        return [first + index * period for index in range(int((self.plan.end - first) / period) + 1)]

    def is_heard(self, time: float) -> bool:
        return bool(self.cell.recorder) and any(start <= time <= end for start, end in self.plan.spans_of(self.cell))

    def looks(self) -> list[float]:
        """When the recorder keeps SIB1."""
        if self.cell.recorder == "sniffer":
            changes = [time for each in self.broadcasts for time in (each.start, self.ends[each])
                       if time < self.plan.end]
            return self.ticks(SIB1_PERIOD) + [time + 0.01 for time in changes]
        paged = [time + 0.03 for time, _ in self.pagings if self.is_heard(time) and self.cell.recorder == "phone"]
        return [start for start, _ in self.plan.spans_of(self.cell)] + paged

    def heard(self) -> list[Segment]:
        segments = [segment for segment in self.segments if self.is_heard(segment.time)]
        if self.cell.recorder != "phone":
            return segments
        looks = self.looks()
        kept: dict[tuple[Broadcast, int, float], Segment] = {}
        for segment in segments:
            look = max(time for time in looks if time <= segment.time)
            if look >= segment.broadcast.start:
                kept.setdefault((segment.broadcast, segment.sib.number, look), segment)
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
            for time, broadcast in self.pagings:
                flags[time] = flags.get(time, frozenset()) | {broadcast.kind}
            # Phones are paged for calls too, but a cell sets the flag in all paging while it pages for a warning.
            calls = [time for time in self.ticks(2 * PAGING_CYCLE)
                     if all(abs(time - at) > PAGING_CYCLE for at in flags)]
            pdus += [(time, paging(cell.rat, flags.get(time, frozenset()))) for time in [*flags, *calls]]
        number = self.plan.cells.index(self.plan.route[0] if cell in self.plan.route else cell)
        source = (0, number) if self.plan.by_pci else (number, -1)
        return [Record(time + self.plan.skew, pdu, *source) for time, pdu in pdus if self.is_heard(time)]

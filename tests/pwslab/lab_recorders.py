"""What imperfect recorders leave of a lab's traffic: lost frames, deaf spells, late starts and early ends."""
import random
from collections.abc import Iterator
from dataclasses import replace

from . import rrc
from .judge import ACKNOWLEDGED, FOLLOWS_GAP, NUMBERED, Record
from .lab_plan import Plan

HEARTBEAT_PERIOD = 5


def draw_recorders(dice: random.Random, plan: Plan) -> None:
    """Each flaw comes alone in some labs, and with the others in some."""
    plan.loss = dice.choice([0, 0, 0.02, 0.1])
    plan.link_loss = dice.choice([0, 0, 0, plan.loss])
    plan.own_taps = dice.random() < 0.5
    for hop in sorted(plan.recorded):
        if dice.random() < 0.25:
            plan.taps[hop] = window(dice, plan)
    for cell in plan.cells:
        if cell.recorder == "phone" and not plan.route and dice.random() < 0.4:
            plan.rereading.add(cell)
        elif cell.recorder == "sniffer" and not plan.by_pci and dice.random() < 0.25:
            plan.spans[cell] = window(dice, plan)


def window(dice: random.Random, plan: Plan) -> list[tuple[float, float]]:
    """A recorder that starts late, ends early, or is deaf for a while."""
    first, second = sorted(dice.uniform(plan.start, plan.end) for _ in range(2))
    spans = dice.choice([[(first, plan.end)], [(plan.start, second)], [(first, second)],
                         [(plan.start, first), (first + dice.uniform(4, 30), plan.end)]])
    return [(start, end) for start, end in spans if start < end]


def heartbeats(plan: Plan, records: list[Record]) -> Iterator[Record]:
    """SCTP's, and HTTP/2's pings. The judge takes a PDU without octets for one."""
    for kind, ends in sorted({(record.pdu.kind, record.ends) for record in records}):
        for tick in range(0, int(plan.end) + 1, HEARTBEAT_PERIOD):
            yield Record(tick + ends[0] / 100, rrc.Pdu(kind, b""), 100, ends=ends)


def tapped(dice: random.Random, plan: Plan, records: list[Record]) -> Iterator[Record]:
    """Each direction numbers its messages. A loss shows in the next one's number, or in its own acknowledgement."""
    begun: set[tuple[str, tuple[int, int]]] = set()
    broken: set[tuple[str, tuple[int, int]]] = set()

    def is_kept(hop: str, time: float) -> bool:
        return plan.start <= time <= plan.end and dice.random() >= plan.link_loss and any(
            start <= time <= end for start, end in plan.taps.get(hop, [(time, time)]))

    for record in sorted([*records, *heartbeats(plan, records)], key=lambda record: record.time or 0):
        hop, time = record.pdu.kind, record.time or 0
        direction, is_numbered = (hop, record.ends), not record.is_heartbeat()
        record = replace(record, interface=100 + plan.own_taps * sorted(plan.recorded).index(hop))
        if not is_kept(hop, time):
            if is_numbered and direction in begun:
                broken.add(direction)
            if is_numbered and not plan.one_way and is_kept(hop, time):
                yield replace(record, pdu=rrc.Pdu(hop, b""), transport=FOLLOWS_GAP)
                begun.add(direction)
        elif is_numbered:
            yield replace(record, transport=NUMBERED | FOLLOWS_GAP * (direction in broken)
                          | ACKNOWLEDGED * (not plan.one_way))
            begun.add(direction)
            broken.discard(direction)
        else:
            yield record

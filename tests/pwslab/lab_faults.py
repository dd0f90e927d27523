"""One fault at a time, put into a legal lab at a place where its capture can show it."""
import math
import random
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from . import rrc
from .lab_air import Air
from .lab_network import Network, Broadcast
from .lab_plan import Aim, Cell, Plan, Step

Item = TypeVar("Item")
# SIB1 tells no emergency area, and nothing of which tracking areas its base station has besides.
VAGUE = ("emergency area", "tais")
GRACE = 6  # the default of pws.start_grace
LONG = 2 * GRACE  # enough for the grace to pass beyond doubt
AFTER_END = 20  # the same for pws.cancel_grace, with a start's grace on top


class Lab:
    """Change the plan before `network` is first read, and its broadcasts before `airs` is."""

    def __init__(self, plan: Plan, dice: random.Random) -> None:
        self.plan, self.dice = plan, dice
        self.word = ""  # that the finding's message must have
        self.victim: object = None

    @cached_property
    def network(self) -> Network:
        return Network(self.plan)

    @cached_property
    def airs(self) -> dict[Cell, Air]:
        return {cell: self.air_of(cell) for cell in self.plan.cells if cell.recorder}

    def air_of(self, cell: Cell) -> Air:
        return Air(self.plan, cell, [each for each in self.network.broadcasts if each.cell is cell])

    def pick(self, items: Iterable[Item]) -> Item | None:
        listed = list(items)
        self.victim = choice = self.dice.choice(listed) if listed else None
        return choice

    def sees(self, step: Step, seconds: float) -> bool:
        return self.plan.start + 2 < step.time < self.plan.end - seconds

    def is_only_write(self, step: Step) -> bool:
        return all(other is step or other.action != "write" or other.alert.name != step.alert.name
                   for other in self.plan.steps)

    def broadcasts(self, seconds: float = LONG, requested: bool = True) -> list[Broadcast]:
        """Texts that a sniffer hears from their start for so long. A `requested` one is known to be its cell's."""
        return [each for each in self.network.broadcasts
                if self.plan.is_sniffed(each.cell) and each.kind != rrc.PRIMARY and self.sees(each.step, seconds)
                and each.end > each.start + seconds and self.is_only_write(each.step)
                and (not requested or self.is_addressed(each))]

    def is_addressed(self, broadcast: Broadcast) -> bool:
        step, path = broadcast.step, self.plan.recorded_path(broadcast.cell)
        if step.aim.by in ("all", "node") and path[:1] != self.plan.path(step.rat)[:1] and self.plan.one_way:
            return False  # only its responses tell whose cell it is
        return bool(path) and (step.aim.by not in VAGUE or path[-1] == "f1ap") and not self.may_end(step)

    def may_end(self, step: Step) -> bool:
        """Whether a later step ends warnings in cells that the capture cannot tell."""
        return any(other.time > step.time and other.rat == step.rat and other.aim.by in VAGUE
                   and (other.action != "write" or not other.alert.concurrent) for other in self.plan.steps)

    def writes(self, *hops: int, seconds: float = LONG) -> list[Step]:
        """CMAS requests that are recorded on those hops of their path."""
        return [step for step in self.plan.steps
                if step.action == "write" and step.alert.concurrent and not step.test and self.is_only_write(step)
                and self.sees(step, seconds)
                and self.is_recorded(step, *hops)]

    def is_recorded(self, step: Step, *hops: int) -> bool:
        return all(self.plan.path(step.rat)[hop] in self.plan.recorded_path(cell) for hop in hops
                   for cell in step.aim.cells)

    def is_left_alone(self, step: Step, seconds: float) -> bool:
        return not any(step.time < other.time < step.time + seconds for other in self.plan.steps)


# Faults of a cell. Each returns whether it found a place.

def dark(lab: Lab) -> bool:
    broadcast = lab.pick(each for each in lab.broadcasts() if each.cell.station != lab.plan.untapped)
    if broadcast:
        lab.network.broadcasts = [other for other in lab.network.broadcasts
                                  if (other.cell, other.step) != (broadcast.cell, broadcast.step)]
        lab.word = f"0x{broadcast.cell.identity:X}"
    return bool(broadcast)


def is_alone(lab: Lab, broadcast: Broadcast) -> bool:
    """Nothing else that the cell does could be taken for this broadcast's paging or scheduling."""
    air = lab.air_of(broadcast.cell)
    return all(other.step is broadcast.step or air.ends[other] < broadcast.start - LONG
               or other.start > air.ends[broadcast] + LONG
               for other in air.broadcasts)


def unpaged(lab: Lab) -> bool:
    if lab.plan.route:  # paging that names no cell may be any cell's
        return False
    broadcast = lab.pick(each for each in lab.broadcasts(requested=False)
                         if each.cell.paging_recorded and is_alone(lab, each)
                         and (each.alert.repeats == 0 or not each.cell.pages_at_end))
    for other in lab.network.broadcasts:
        other.paged = not broadcast or (other.cell, other.step) != (broadcast.cell, broadcast.step)
    return bool(broadcast)


def unscheduled(lab: Lab) -> bool:
    broadcast = lab.pick(each for each in lab.broadcasts(requested=False) if is_alone(lab, each))
    if broadcast:
        broadcast.scheduled = False
    return bool(broadcast)


def empty_paging(lab: Lab) -> bool:
    def is_quiet(cell: Cell, time: float) -> bool:
        air = lab.air_of(cell)
        # A cell may page for as long as a request with a long period runs, which is beyond the last broadcast.
        ends = air.ends | {each: max(air.ends[each], min(each.end, each.start + each.alert.repeats * each.alert.period))
                           for each in air.broadcasts if each.alert.period > GRACE}
        return all(ends[each] < time - LONG or each.start > time + LONG for each in air.broadcasts) and all(
            abs(step.time - time) > AFTER_END for step in lab.plan.steps)

    time = lab.dice.uniform(lab.plan.start, lab.plan.end - LONG)
    cell = lab.pick(cell for cell in lab.plan.cells if lab.plan.is_sniffed(cell) and cell.paging_recorded
                    and lab.plan.start + LONG < time and is_quiet(cell, time))
    if cell:
        step = lab.plan.steps[0]
        lab.airs[cell].pagings.append((time, Broadcast(cell, step.alert, rrc.CMAS, step, time)))
    return bool(cell)


def stops(lab: Lab) -> bool:
    broadcast = lab.pick(each for each in lab.broadcasts(36) if each.alert.repeats in (0, 200))
    if broadcast:
        broadcast.end = broadcast.start + 10
    return bool(broadcast)


def overruns(lab: Lab) -> bool:
    broadcast = lab.pick(each for each in lab.broadcasts(36) if (each.alert.period, each.alert.repeats) == (5, 2))
    if broadcast:
        broadcast.alert = replace(broadcast.alert, repeats=8)
    return bool(broadcast)


def ignores_end(lab: Lab) -> bool:
    broadcast = lab.pick(each for each in lab.broadcasts(3) if each.alert.repeats in (0, 200) and each.ending
                         and each.ending.action != "restart"
                         and (each.ending.action != "write" or each.ending.alert.words)
                         and lab.sees(each.ending, AFTER_END)
                         and lab.is_addressed(replace(each, step=each.ending))
                         and lab.is_left_alone(each.ending, AFTER_END))
    if broadcast:
        broadcast.end += AFTER_END
    return bool(broadcast)


def stray(lab: Lab) -> bool:
    pair = lab.pick((each, cell) for each in lab.network.broadcasts for cell in lab.plan.cells_of(each.cell.rat)
                    if lab.plan.is_sniffed(cell) and cell not in each.step.aim.cells and each.kind == rrc.CMAS
                    and each.step.aim.by in ("cells", "tacs") and lab.is_addressed(each)
                    and lab.is_only_write(each.step)
                    and lab.sees(each.step, LONG) and lab.is_left_alone(each.step, LONG))
    if pair:
        broadcast, cell = pair
        lab.network.broadcasts.append(Broadcast(cell, broadcast.alert, broadcast.kind, broadcast.step,
                                                broadcast.start, broadcast.start + 8))
    return bool(pair)


def loses_segment(lab: Lab) -> bool:
    broadcast = lab.pick(each for each in lab.broadcasts(requested=False)
                         if each.cell.pieces > 1 and each.end == math.inf
                         and not lab.may_end(each.step)
                         and (lab.plan.recorded_path(each.cell) or lab.plan.cells == lab.plan.cells_of(each.cell.rat)))
    if broadcast:
        broadcast.lost_segment = lab.dice.randrange(broadcast.cell.pieces)
    return bool(broadcast)


def garbles(lab: Lab) -> bool:
    broadcast = lab.pick(each for each in lab.broadcasts() if each.alert.repeats != 1 or lab.plan.skew >= 0)
    if broadcast:
        broadcast.alert = replace(broadcast.alert, words="Nothing has happened.")
    return bool(broadcast)


# Faults of the network

def at_step(fault: str, *hops: int) -> Callable[[Lab], bool]:
    def inject(lab: Lab) -> bool:
        step = lab.pick(step for step in lab.writes(*hops) if step.alert.period and lab.is_left_alone(step, LONG)
                        and not (lab.plan.one_way and fault == "refused"))
        if step:
            step.fault = fault
        return bool(step)
    return inject


def swallowed(lab: Lab) -> bool:
    """With a list, only a recorded cell shows that the recorded links lead to the area."""
    step = lab.pick(step for step in lab.writes(0, 1) if lab.is_left_alone(step, LONG) and (
        step.aim.by == "all" or (step.aim.by in ("cells", "tacs", "node")
                                 and any(lab.plan.is_sniffed(cell) for cell in step.aim.cells))))
    if step:
        step.fault = "swallowed"
    return bool(step)


def void(lab: Lab) -> bool:
    step = lab.pick(step for step in lab.writes() if lab.is_recorded(step, 0) or lab.is_recorded(step, 1))
    if step:
        step.alert = replace(step.alert, period=0, repeats=5)
    return bool(step)


def after_write(lab: Lab, make: Callable[[Step], Step], *hops: int) -> bool:
    """Adds a step while a warning runs."""
    step = lab.pick(step for step in lab.writes(*hops, seconds=2 * LONG)
                    if step.alert.repeats == 0 and lab.is_left_alone(step, AFTER_END))
    if step:
        lab.plan.steps.insert(lab.plan.steps.index(step) + 1, replace(make(step), time=step.time + 8))
    return bool(step)


def reuses_serial(lab: Lab) -> bool:
    return after_write(lab, lambda step: replace(step, alert=replace(step.alert, words="Another text.")), 1)


def cancels_unasked(lab: Lab) -> bool:
    return after_write(lab, lambda step: replace(step, action="cancel", fault="unasked"), 0, 1)


def fails(lab: Lab) -> bool:
    return after_write(lab, lambda step: Step(0, "restart", step.alert, Aim(step.aim.cells[:1], "cells"),
                                              fault="failure"), 1)


FAULTS: dict[str, tuple[str, Callable[[Lab], bool]]] = {
    "dark": ("not_broadcast", dark),
    "unpaged": ("not_paged", unpaged),
    "unscheduled": ("not_scheduled", unscheduled),
    "empty-paging": ("paged_without_warning", empty_paging),
    "stops": ("broadcast_stopped", stops),
    "overruns": ("broadcast_overrun", overruns),
    "ignores-end": ("broadcast_after_cancel", ignores_end),
    "stray": ("unrequested", stray),
    "loses-segment": ("incomplete", loses_segment),
    "garbles": ("differs_from_request", garbles),
    "other-text": ("changed_in_network", at_step("other text", 0, 1)),
    "other-period": ("changed_in_network", at_step("other period", 0, 1)),
    "swallowed": ("not_forwarded", swallowed),
    "refused": ("request_failed", at_step("refused", 0)),
    "error": ("request_failed", at_step("error", 1)),
    "invalid": ("request_invalid", at_step("invalid", 1)),
    "void": ("request_void", void),
    "reuses-serial": ("serial_reused", reuses_serial),
    "cancels-unasked": ("unrequested", cancels_unasked),
    "fails": ("request_failed", fails),
}
# What the cells then do is wrong too, by the CBC's request.
CONSEQUENCES = {"other-text": "differs_from_request", "swallowed": "not_broadcast", "error": "not_broadcast"}

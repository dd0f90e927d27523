"""What a lab's core and base stations do with each step.

TS 29.168 4.3.3, TS 36.413 8.12, TS 38.413 8.9 and TS 38.473 8.5.
"""
import math
from dataclasses import dataclass, replace
from functools import cache

from . import content, network, rrc
from .judge import Record
from .lab_plan import Alert, Cell, Plan, Step

CBC = 1
LATENCY = 0.004  # of each hop
# A Paging without IEs, which shows only that the link is recorded.
CHATTER = {"s1ap": network.message("s1ap", 10, []), "ngap": network.message("ngap", 24, []),
           "f1ap": network.message("f1ap", 18, [])}


@dataclass(eq=False)
class Broadcast:
    """What one cell has to send in one kind of SIB."""
    cell: Cell
    alert: Alert
    kind: int
    step: Step
    start: float
    end: float = math.inf  # when it is told to stop
    ending: Step | None = None
    paged: bool = True
    scheduled: bool = True
    lost_segment: int | None = None


@cache
def sibs_of(alert: Alert, kind: int, pieces: int) -> list[rrc.Sib]:
    if kind == rrc.PRIMARY:
        return [rrc.primary(alert.identifier, alert.serial, alert.warning_type or 0)]
    return rrc.segments(content.gsm7(alert.words or ""), pieces, alert.coordinates, 1, *alert.name, kind)


def kinds_of(alert: Alert) -> list[int]:
    """TS 36.413 8.12.1.3: period and count may forbid the text, but never the primary notification."""
    forbidden = alert.repeats != 1 if alert.period == 0 else alert.repeats == 0 and not alert.concurrent
    text = [rrc.SECONDARY if alert.identifier < 4370 else rrc.CMAS] if alert.words and not forbidden else []
    return [rrc.PRIMARY] * (alert.warning_type is not None) + text


def core_address(step: Step) -> int:
    return 2 + step.core + 2 * (step.rat == "nr")


def targets_of(step: Step, protocol: str, places: network.Places) -> bytes | None:
    cells = step.aim.cells
    if step.aim.by == "cells":
        return network.cell_list(protocol, [cell.identity for cell in cells], places)
    if step.aim.by == "tacs":
        return network.area_list(protocol, [cells[0].tac], places)
    if step.aim.by == "emergency area":
        return network.emergency_list(protocol, [cells[0].emergency_area], places)
    return None


def tais_of(step: Step) -> list[int]:
    tacs = sorted({cell.tac for cell in step.aim.cells})
    return [] if step.aim.by in ("all", "node") or not step.aim.routed else tacs[:1] if step.aim.by == "tais" else tacs


def request_of(step: Step, protocol: str, without: tuple[str, ...] = ()) -> rrc.Pdu:
    alert, places, routes = step.alert, network.Places(step.rat), protocol == "sbcap"
    targets, tais = targets_of(step, protocol, places), tais_of(step) * routes
    if step.action != "write":
        return network.cancel(protocol, *alert.name, step.action == "cancel all", targets, tais=tais, places=places)
    return network.write(protocol, content.gsm7(alert.words) if alert.words else None, alert.coordinates, 1,
                         *alert.name, alert.period, alert.warning_type, targets, count=alert.repeats,
                         concurrent=alert.concurrent, tais=tais, places=places, test=step.test, without=without,
                         node=step.aim.cells[0].node if routes and step.aim.by == "node" else None)


class Network:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.records: list[Record] = []
        self.broadcasts: list[Broadcast] = []
        self.serials = 0  # for transactions and streams
        for step in plan.steps:
            if step.action == "restart":
                self.restart(step)
            else:
                self.from_cbc(step)
        self.chatter()

    def send(self, time: float, pdu: rrc.Pdu, sender: int, receiver: int) -> None:
        is_untapped = self.plan.untapped in (sender - 10, receiver - 10)
        is_response = pdu.status > 0 if isinstance(pdu, network.Http) else pdu.data[0] != 0
        if pdu.kind in self.plan.recorded and not is_untapped and not (self.plan.one_way and is_response):
            self.records.append(Record(time, pdu, 100, ends=(sender, receiver)))

    def next_serial(self) -> int:
        self.serials += 1
        return self.serials

    def chatter(self) -> None:
        for cell in {(cell.rat, cell.station): cell for cell in self.plan.cells}.values():
            links = [(2 + 2 * (cell.rat == "nr"), 10 + cell.station), (10 + cell.station, 20 + cell.station)]
            for hop, link in zip(self.plan.path(cell.rat)[1:], links):
                for tick in range(0, int(self.plan.end) + 1, 3):
                    self.send(tick + cell.station / 7, CHATTER[hop], *link)

    def notify(self, time: float, step: Step, for_sbcap: rrc.Pdu, for_namf: rrc.Pdu) -> None:
        body = b'{"n2InfoContainer": {"pwsInfo": {"pwsContainer": {"ngapData": {"contentId": "n2"}}}}}'
        is_http = self.plan.first_hop[step.rat] == "namf"
        pdu = network.Http("namf", for_namf.data, body, 2 * self.next_serial() + 1) if is_http else for_sbcap
        self.send(time, pdu, core_address(step), CBC)

    # The core

    def from_cbc(self, step: Step) -> None:
        procedure, refused, core = step.action.split()[0], step.fault == "refused", core_address(step)
        answer: rrc.Pdu
        if self.plan.first_hop[step.rat] == "sbcap":
            request = request_of(step, "sbcap")
            answer = network.response("sbcap", procedure, *step.alert.name, cause=10 * refused)
        else:
            stream = 2 * self.next_serial() + 1
            request = network.namf(request_of(step, "ngap"), *step.alert.name, tais=tais_of(step), stream=stream,
                                   nodes=[step.aim.cells[0].node] * (step.aim.by == "node"))
            answer = network.namf_response(procedure, *step.alert.name, status=503 if refused else 200, stream=stream)
        if step.fault != "unasked":
            self.send(step.time, request, CBC, core)
            self.send(step.time + LATENCY / 2, answer, core, CBC)
        if step.test or step.fault in ("refused", "swallowed"):
            return
        if step.fault == "other text":
            step = replace(step, alert=replace(step.alert, words="All is well."))
        elif step.fault == "other period":
            step = replace(step, alert=replace(step.alert, period=step.alert.period - 1))
        for station in sorted({cell.station
                               for cell in (step.aim.cells if step.aim.routed else self.plan.cells_of(step.rat))}):
            self.to_station(step, station)

    def to_station(self, step: Step, station: int) -> None:
        protocol, procedure, core = self.plan.path(step.rat)[1], step.action.split()[0], core_address(step)
        cells = [cell for cell in step.aim.cells if cell.station == station]
        time = step.time + LATENCY + station / 10000
        self.send(time, request_of(step, protocol, ("count",) * (step.fault == "invalid")), core, 10 + station)
        if step.fault == "error":
            self.send(time + LATENCY, network.error(protocol, procedure), 10 + station, core)
            return
        done = [cell.identity for cell in (self.write if procedure == "write" else self.cancel)(step, cells, time)]
        places = network.Places(step.rat, by=self.plan.listing)
        response = network.response(protocol, procedure, *step.alert.name, done, places=places)
        self.send(time + 4 * LATENCY, response, 10 + station, core)
        if self.plan.reports and (done or self.plan.first_hop[step.rat] == "sbcap"):
            node = next(cell.node for cell in self.plan.cells if cell.station == station)
            report = network.report(procedure, *step.alert.name, done, empty=[] if done else [node], places=places)
            self.notify(time + 5 * LATENCY, step, report, response)

    # A base station

    def running(self, cells: list[Cell]) -> list[Broadcast]:
        return [each for each in self.broadcasts if each.cell in cells and not each.ending]

    def stop(self, broadcasts: list[Broadcast], step: Step) -> None:
        for broadcast in broadcasts:
            broadcast.end, broadcast.ending = step.time + broadcast.cell.delay, step

    def f1(self, time: float, cells: list[Cell], step: Step, alert: Alert, kind: int | None) -> None:
        """A write of one kind of SIB, or else a cancel."""
        if "f1ap" not in self.plan.path(step.rat) or not cells:
            return
        transaction, station, done = self.next_serial() % 256, cells[0].station, [cell.identity for cell in cells]
        is_all = len(cells) == sum(cell.station == station for cell in self.plan.cells)
        listed = [] if is_all and step.aim.by == "all" else done
        if kind is None:
            request = network.cancel("f1ap", *alert.name, step.action == "cancel all", cells=listed,
                                     transaction=transaction)
        else:
            request = network.f1_write(sibs_of(alert, kind, cells[0].pieces), alert.period, listed,
                                       count=alert.repeats, transaction=transaction)
        response = network.response("f1ap", "cancel" if kind is None else "write", cells=done, transaction=transaction)
        self.send(time + LATENCY, request, 10 + station, 20 + station)
        self.send(time + 2 * LATENCY, response, 20 + station, 10 + station)

    def write(self, step: Step, cells: list[Cell], time: float) -> list[Cell]:
        alert, kinds = step.alert, kinds_of(step.alert)
        fresh = [cell for cell in cells if all(each.alert.name != alert.name for each in self.running([cell]))]
        replaced = [] if alert.concurrent or not kinds else self.running(fresh)
        self.stop(replaced, step)
        # A gNB-DU replaces only within one SIB, so the gNB-CU cancels what is in the others.
        others = [each for each in replaced if each.kind not in kinds]
        for name in dict.fromkeys(each.alert.name for each in others):
            broadcasts = [each for each in others if each.alert.name == name]
            self.f1(time, list(dict.fromkeys(each.cell for each in broadcasts)), step, broadcasts[0].alert, None)
        for kind in kinds:
            for pieces in sorted({cell.pieces for cell in fresh}):
                self.f1(time, [cell for cell in fresh if cell.pieces == pieces], step, alert, kind)
            self.broadcasts += [Broadcast(cell, alert, kind, step, step.time + cell.delay) for cell in fresh]
        return cells if kinds else []

    def cancel(self, step: Step, cells: list[Cell], time: float) -> list[Cell]:
        broadcasts = [each for each in self.running(cells)
                      if step.action == "cancel all" or each.alert.name == step.alert.name]
        self.stop(broadcasts, step)
        self.f1(time, cells, step, step.alert, None)
        return list(dict.fromkeys(each.cell for each in broadcasts))

    def restart(self, step: Step) -> None:
        (cell,) = step.aim.cells
        self.stop(self.running([cell]), step)

        def indication(protocol: str) -> rrc.Pdu:
            return network.outage(protocol, "failure" if step.fault else "restart", [cell.identity], cell.node,
                                  tais=[cell.tac], places=network.Places(cell.rat))

        path = self.plan.path(cell.rat)
        if "f1ap" in path:
            self.send(step.time, indication("f1ap"), 20 + cell.station, 10 + cell.station)
        self.send(step.time + LATENCY, indication(path[1]), 10 + cell.station, core_address(step))
        self.notify(step.time + 2 * LATENCY, step, indication("sbcap"), indication(path[1]))

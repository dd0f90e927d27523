"""A test lab drawn from a seed: its base stations and cells, its recorders, and the steps that the CBC takes."""
import random
from dataclasses import dataclass, field, replace

from . import content
from .aper import Node

AREA = content.wait(20) + content.circle((48, 11), 3000)
SENTENCES = ["Flood in the valley.", "Move to higher ground.", "Stay indoors.", "Keep away from windows.",
             "A storm is coming.", "Do not use the roads.", "Listen to the radio for more news."]


@dataclass(frozen=True)
class Cell:
    rat: str
    station: int
    identity: int
    tac: int
    emergency_area: int
    # "sniffer" hears all. "phone" logs a warning once after its paging. "station" logs SIB1 only once.
    recorder: str | None
    paging_recorded: bool
    delay: float  # from a request until the cell acts on it
    paging_delay: float  # from then until it pages
    first_delay: float  # and until its first SI window
    si_period: float
    pieces: int  # segments of a text
    carousel: bool  # it repeats faster than it is asked to
    copies: int  # within one SI window
    pages_at_end: bool

    @property
    def node(self) -> Node:
        return Node(self.rat, self.station, 22 if self.rat == "nr" else 20)


@dataclass(frozen=True)
class Alert:
    identifier: int
    serial: int
    words: str | None
    coordinates: bytes | None
    warning_type: int | None
    period: int
    repeats: int  # the Number of Broadcasts Requested
    concurrent: bool

    @property
    def name(self) -> tuple[int, int]:
        return self.identifier, self.serial


@dataclass(frozen=True)
class Aim:
    """The cells that a request is for, and how it says so."""
    cells: tuple[Cell, ...]
    by: str  # "all", "cells", "tacs", "emergency area", "tais" (those alone) or "node"
    routed: bool = True  # with a List of TAIs, so that only the base stations concerned get it


@dataclass
class Step:
    time: float
    action: str  # "write", "cancel", "cancel all" or "restart"
    alert: Alert
    aim: Aim
    core: int = 0  # which of a pool's two
    test: bool = False
    fault: str | None = None  # of the network

    @property
    def rat(self) -> str:
        return self.aim.cells[0].rat


@dataclass
class Plan:
    cells: list[Cell]
    first_hop: dict[str, str]  # for each RAT: "sbcap" or "namf"
    split: bool  # its gNBs have an F1 interface
    recorded: set[str]  # hops
    reports: bool  # the core passes the base stations' responses on
    listing: str  # how those list their cells
    by_pci: bool  # one recorder has all cells, and tells them apart
    untapped: int | None = None  # a base station whose own links are not recorded
    one_way: bool = False  # no responses are
    skew: float = 0  # of the radio recorders' clock
    spans: dict[Cell, list[tuple[float, float]]] = field(default_factory=dict)  # of cells that are not always heard
    loss: float = 0  # the share of radio frames that the recorders lose
    link_loss: float = 0
    own_taps: bool = False  # each hop is captured on an interface of its own
    taps: dict[str, list[tuple[float, float]]] = field(default_factory=dict)  # of hops that are not always captured
    rereading: set[Cell] = field(default_factory=set)  # whose phone reads SIB1 again every few seconds
    route: list[Cell] = field(default_factory=list)  # of one phone that moves
    steps: list[Step] = field(default_factory=list)
    start: float = 0
    end: float = 0

    def cells_of(self, rat: str) -> list[Cell]:
        return [cell for cell in self.cells if cell.rat == rat]

    def path(self, rat: str) -> list[str]:
        return [self.first_hop[rat], *(["s1ap"] if rat == "lte" else ["ngap", "f1ap"][:1 + self.split])]

    def recorded_path(self, cell: Cell) -> list[str]:
        return [hop for hop in self.path(cell.rat)[:1 if cell.station == self.untapped else None]
                if hop in self.recorded]

    def spans_of(self, cell: Cell) -> list[tuple[float, float]]:
        return self.spans.get(cell, [(self.start, self.end)])

    def is_sniffed(self, cell: Cell) -> bool:
        return cell.recorder == "sniffer" and cell not in self.spans


def draw_cell(dice: random.Random, rat: str, station: int, index: int) -> Cell:
    recorder = dice.choice(["sniffer", "sniffer", "sniffer", "phone", "station", None])
    return Cell(rat, station, station << (14 if rat == "nr" else 8) | index + 1, 10 * station + dice.randint(1, 2),
                dice.randint(1, 2), recorder, recorder == "phone" or dice.random() < 0.8, dice.uniform(0.02, 1),
                0.05 if recorder == "phone" else dice.choice([0.05, 0.05, 0.9]), dice.uniform(0.2, 1.5),
                dice.choice([0.08, 0.16, 0.32]), dice.randint(1, 3), dice.random() < 0.3, dice.choice([1, 1, 2]),
                dice.random() < 0.4)


class Cbc:
    """Takes legal steps, in one RAT's network."""

    def __init__(self, dice: random.Random, plan: Plan, rat: str, codes: list[int]) -> None:
        self.dice, self.plan, self.rat, self.codes = dice, plan, rat, codes
        self.cells = tuple(plan.cells_of(rat))
        self.everywhere = Aim(self.cells, "all")
        self.running: list[Step] = []  # for certain, and until they are cancelled
        self.stopped: list[Step] = []
        self.written: list[Step] = []

    def some(self, cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
        return tuple(self.dice.sample(cells, self.dice.randint(1, len(cells))))

    def aim(self) -> Aim:
        by = self.dice.choice(["all", "all", "cells", "cells", "cells", "tacs", "emergency area", "tais", "node"])
        one = self.dice.choice(self.cells)
        if by == "cells":
            return Aim(self.some(self.cells), by, self.dice.random() < 0.7)
        key = {"all": "rat", "tacs": "tac", "emergency area": "emergency_area"}.get(by, "station")
        return Aim(tuple(cell for cell in self.cells if getattr(cell, key) == getattr(one, key)), by)

    def words(self) -> str:
        return " ".join(self.dice.sample(SENTENCES, self.dice.randint(1, 6))) + f" Call {self.dice.randint(100, 999)}."

    def alert(self, etws: bool = False) -> Alert:
        dice = self.dice
        serial = dice.choice([0x4000, 0xC000]) | self.codes.pop() << 4
        period, repeats = dice.choice([(5, 0), (5, 0), (8, 0), (5, 2), (5, 4), (10, 3), (0, 1), (60, 1)])
        if not etws:
            return Alert(dice.choice([4370, 4371, 4379]), serial, self.words(), dice.choice([None, AREA]), None,
                         period, repeats, True)
        words, warning_type = dice.choice([(None, 0x0180), (self.words(), 0x0180), (self.words(), None)])
        return Alert(4352, serial, words, None, warning_type, period, repeats or 200, False)

    def write(self, time: float, alert: Alert, aim: Aim) -> list[Step]:
        step = Step(time, "write", alert, aim)
        self.written.append(step)
        if not alert.concurrent:
            self.forget(aim)
        elif alert.repeats == 0:
            self.running.append(step)
        return [step]

    def forget(self, aim: Aim) -> None:
        self.running = [step for step in self.running if not set(step.aim.cells) & set(aim.cells)]

    def cancel(self, time: float) -> list[Step]:
        write = self.dice.choice(self.written)
        whole = self.everywhere if write.aim.by == "node" else write.aim
        aim = self.dice.choice([whole, whole, self.everywhere, Aim(self.some(write.aim.cells), "cells")])
        self.running = [step for step in self.running if step.alert.name != write.alert.name]
        if aim is self.everywhere and write.alert.concurrent and write not in self.stopped:
            self.stopped.append(write)
        return [Step(time, "cancel", write.alert, aim)]

    def cancel_all(self, time: float) -> list[Step]:
        aim = self.dice.choice([self.everywhere, Aim(self.some(self.cells), "cells")])
        self.forget(aim)
        return [Step(time, "cancel all", self.written[-1].alert, aim)]

    def per_cell(self, time: float) -> list[Step]:
        """TS 23.041 9.4.1.2.1: a cell-wide serial number may mean another text in each cell."""
        alert = self.alert()
        alert = replace(alert, serial=alert.serial | 0xC000)
        return [step for index, cell in enumerate(self.cells[:3])
                for step in self.write(time + index / 10, replace(alert, words=self.words()), Aim((cell,), "cells"))]

    def reuse(self, time: float) -> list[Step]:
        """TS 23.041 9.1.3.4.3: a serial number is free again after its stop."""
        old = self.stopped.pop().alert
        self.stopped = [step for step in self.stopped if step.alert.name != old.name]
        return self.write(time, replace(old, words=self.dice.choice([old.words, self.words()])), self.aim())

    def restart(self, time: float) -> list[Step]:
        """TS 29.168 4.3.3E.2: the CBC loads the restarted cells again."""
        cell = self.dice.choice(self.cells)
        aim = Aim((cell,), "cells")
        reloads = [Step(time + 1 + index / 10, "write", step.alert, aim)
                   for index, step in enumerate(self.running) if cell in step.aim.cells]
        return [Step(time, "restart", self.written[-1].alert, aim), *reloads]

    def act(self, time: float, after_pause: bool) -> list[Step]:
        choices = ["cmas"] * 4 + ["etws", "etws", "per cell"] + ["cancel"] * 4 * bool(self.written)
        choices += ["cancel all", "restart"] * bool(self.written) + ["repeat"] * bool(self.running)
        choices += ["reuse"] * 3 * (bool(self.stopped) and after_pause)
        choices += ["test"] * (self.rat == "nr" and self.plan.first_hop["nr"] == "sbcap")
        choice = self.dice.choice(choices)
        if choice in ("cmas", "etws"):
            return self.write(time, self.alert(choice == "etws"), self.aim())
        if choice == "test":
            return [Step(time, "write", self.alert(), self.aim(), test=True)]
        if choice == "repeat":  # TS 23.041 9.1.3.4.2, steps 3 and 6
            return [replace(self.dice.choice(self.running), time=time, core=self.dice.randint(0, 1))]
        return {"per cell": self.per_cell, "cancel": self.cancel, "cancel all": self.cancel_all,
                "restart": self.restart, "reuse": self.reuse}[choice](time)


def draw_gaps(dice: random.Random, plan: Plan) -> None:
    """What the recorders miss."""
    plan.untapped = dice.choice(plan.cells).station if dice.random() < 0.2 else None
    # With neither its link nor responses, nothing in a capture tells whose a cell is.
    plan.one_way = dice.random() < 0.1 and not plan.untapped
    plan.skew = dice.uniform(-1, 1) if dice.random() < 0.2 else 0
    for cell in plan.cells:
        if cell.recorder == "sniffer" and dice.random() < 0.15:
            off = dice.uniform(plan.start, plan.end)
            spans = [(plan.start, off), (off + dice.uniform(10, 40), plan.end)]
            plan.spans[cell] = [(start, end) for start, end in spans[dice.randint(0, 1):] if start < end]
    phones = [cell for cell in plan.cells if cell.recorder == "phone"]
    if len(phones) > 1 and not plan.by_pci and dice.random() < 0.7:
        plan.route = phones + phones[:1]
        times = [plan.start, *sorted(dice.uniform(plan.start, plan.end) for _ in phones), plan.end]
        for cell, start, end in zip(plan.route, times, times[1:]):
            plan.spans.setdefault(cell, []).append((start, end - 0.1))


def draw_plan(dice: random.Random) -> Plan:
    rats = dice.choice([["lte"], ["nr"], ["lte", "nr"]])
    cells = [draw_cell(dice, rat, station + 2 * (rat == "nr"), index) for rat in rats
             for station in range(1, dice.randint(2, 3)) for index in range(dice.randint(1, 3))]
    recorded = {hop for hop in ("sbcap", "namf", "s1ap", "ngap", "f1ap") if dice.random() < 0.65}
    plan = Plan(cells, {"lte": "sbcap", "nr": dice.choice(["sbcap", "namf"])}, dice.random() < 0.6, recorded,
                dice.random() < 0.5, dice.choice(["cell", "tai"]), dice.random() < 0.25)
    codes = dice.sample(range(1, 256), 40)
    cbcs = [Cbc(dice, plan, rat, codes) for rat in rats]
    time, pause = dice.uniform(3, 10), True
    for _ in range(dice.randint(1, 6)):
        plan.steps += dice.choice(cbcs).act(time, pause)
        pause = dice.random() < 0.75
        time = plan.steps[-1].time + (dice.uniform(8, 30) if pause else dice.uniform(0.1, 3))
    last = plan.steps[-1].time + 40
    plan.start = dice.uniform(0, last - 35) if dice.random() < 0.3 else 0
    plan.end = dice.uniform(plan.start + 1, last) if dice.random() < 0.3 else last
    draw_gaps(dice, plan)
    return plan

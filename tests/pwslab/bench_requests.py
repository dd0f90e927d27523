"""Many requests over many cells: pws-check's cost must grow no faster than its input and its report do."""
from collections.abc import Callable, Iterator

from . import content, network, pcapng, rrc
from .benchmark import Bench
from .judge import Record
from .lab import frames

SIZE = 2000
TEXT = content.gsm7("Flood warning for the river valley until 9 PM.")
MME, ENB = 1, 2


def write(time: float, serial: int, targets: bytes | None) -> Record:
    return Record(time, network.write("s1ap", TEXT, serial=serial, period=600, targets=targets), ends=(MME, ENB))


def heard(time: float, cell: int, serial: int | None = None) -> Iterator[Record]:
    """A cell's SIB1, and with a serial number its paging and warning too."""
    yield Record(time, rrc.sib1("lte", [] if serial is None else [rrc.CMAS], cell), cell)
    if serial is not None:
        yield Record(time, rrc.paging(cmas=True), cell)
        yield Record(time, rrc.si("lte", *rrc.segments(TEXT, serial=serial)), cell)


def own_cell(count: int, listed: bool) -> Iterator[Record]:
    """Each request is sent by one cell, which is heard only around that time and at the end."""
    for cell in range(1, count + 1):
        yield from heard(cell / 10, cell)
        yield write(cell / 10, cell, network.cell_list("s1ap", [cell]) if listed else None)
        yield Record(cell / 10, network.response("s1ap", serial=cell, cells=[cell]), ends=(ENB, MME))
        yield from heard(cell / 10 + 0.05, cell, cell)
    for cell in range(1, count + 1):
        yield from heard(count / 10 + 10, cell, cell)


def every_cell(count: int, listed: bool, cancelled: bool) -> Iterator[Record]:
    """Each request is for all cells. They send only the last. The others are required unless cancelled."""
    cells = range(1, count + 1)
    targets = network.cell_list("s1ap", cells) if listed else None
    for cell in cells:
        yield from heard(0, cell)
    for serial in cells:
        yield write(serial / 10, serial, targets)
        if cancelled and serial < count:
            yield Record(serial / 10 + 0.05, network.cancel("s1ap", serial=serial), ends=(MME, ENB))
    for delay in (1, 10):
        for cell in cells:
            yield from heard(count / 10 + delay, cell, count)


def dark(count: int) -> Iterator[Record]:
    """Each cell must send every warning, is heard throughout, and sends none."""
    for time in (0, 5, 10):
        for cell in range(1, count + 1):
            yield from heard(time, cell)
        for serial in range(1, count + 1 if time == 0 else 0):
            yield write(1 + serial / count, serial, None)


CASES: dict[str, Callable[[int], Iterator[Record]]] = {
    "each lists one cell": lambda count: own_cell(count, True),
    "each lists all cells": lambda count: every_cell(count, True, True),
    "without lists": lambda count: every_cell(count, False, True),
    "without lists, heard in turn": lambda count: own_cell(count, False),
    "without lists, heard briefly": lambda count: every_cell(count, False, False),
    "without lists, all dark": dark,
}


def run(bench: Bench) -> None:
    report = bench.plugin.home / "requests.json"
    for name, make in CASES.items():
        time, added, sizes = [], [], []
        for count in (SIZE, SIZE // 10):
            capture = bench.plugin.store(pcapng.encode(frames(list(make(count)))))
            # Exit 2 says that the report has left entries out.
            check = ["sh", "-c", './pws-check --json "$0" "$1" >/dev/null; [ $? -le 2 ]', str(report), str(capture)]
            ours, base = bench.measure((bench.plugin, check), bench.one_frame())
            time.append(ours.work)
            added.append(max(ours.memory - base.memory, 1))
            sizes.append((capture.stat().st_size, report.stat().st_size))
            report.unlink()
        # The faster of the two, since a report stops growing at its limits.
        growth = round(max(large / small for large, small in zip(*sizes)), 1)
        bench.report(f"{SIZE} requests, {name}: CPU", time[0], time[1], growth)
        bench.report(f"{SIZE} requests, {name}: added memory", added[0], added[1], growth, "MiB")

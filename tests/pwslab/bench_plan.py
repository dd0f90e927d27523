"""A plan of 1,000 steps in 10 cells, against the same run without it."""
from collections.abc import Callable, Iterator

from . import content, network, pcapng, rrc
from .benchmark import Bench
from .judge import Record
from .lab import frames

STEPS = 1000
CELLS = range(1, 11)
MME, ENB = 1, 2
ALL_CELLS = " ".join(map(str, CELLS))


def words(step: int) -> str:
    return f"Flood warning number {step} for the river valley until 9 PM. Move to higher ground now."


def campaign() -> Iterator[Record]:
    for step in range(STEPS):
        time, text = 4 * step, content.gsm7(words(step))
        yield Record(time, network.write("s1ap", text, serial=step), ends=(MME, ENB))
        yield Record(time + 0.01, network.response("s1ap", serial=step, cells=CELLS), ends=(ENB, MME))
        for delay, pdu in enumerate((rrc.paging(cmas=True), rrc.sib1, rrc.si("lte", *rrc.segments(text, serial=step)))):
            yield from (Record(time + 0.2 * (delay + 1), pdu("lte", [rrc.CMAS], cell) if callable(pdu) else pdu, cell)
                        for cell in CELLS)
        yield Record(time + 2, network.cancel("s1ap", serial=step), ends=(MME, ENB))


PLANS: dict[str, Callable[[int], str]] = {
    "all pass": lambda step: f"4371,{step},{words(step)},{ALL_CELLS},3",
    "each text is wrong": lambda step: f"4371,,{words(step)}!,{ALL_CELLS},3",
    "all alike, and too slow": lambda step: f"4371,,,{ALL_CELLS},0.1",
    "all differ, and are too slow": lambda step: f"4371,,,{ALL_CELLS},{step}E-4",
}


def run(bench: Bench) -> None:
    capture = bench.plugin.store(pcapng.encode(frames(list(campaign()))))
    check = ["sh", "-c", './pws-check "$@" >/dev/null; [ $? -le 1 ]', "sh", str(capture)]
    for name, row in PLANS.items():
        plan = bench.plugin.store("\n".join(["identifier,serial,text,cells,within", *map(row, range(STEPS))]).encode())
        ours, base = bench.measure((bench.plugin, [*check, "--plan", plan]), (bench.plugin, check))
        bench.report(f"{STEPS} steps in {len(CELLS)} cells, {name}: CPU", ours.work, base.work, 2)

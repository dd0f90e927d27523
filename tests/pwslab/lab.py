"""Simulates a test lab from a seed, with or without one fault, and says what its capture must be found to hold.

    python3 -m pwslab.lab JUDGE FIRST COUNT      tries so many seeds, legal and with a fault, and counts the outcomes
    python3 -m pwslab.lab --write FILE SEED [FAULT]    writes one capture, and prints its plan
"""
import random
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from . import carriers, network, pcapng
from .judge import Record, judge
from .lab_faults import CONSEQUENCES, FAULTS, Lab
from .lab_plan import Plan, draw_plan
from .lab_recorders import draw_recorders, tapped


@dataclass
class Trial:
    seed: int
    fault: str | None
    lab: Lab
    records: list[Record]

    def false_alarms(self, document: dict[str, Any]) -> list[str]:
        """The findings above a note that neither name the fault nor follow from it."""
        right = (FAULTS[self.fault][0], CONSEQUENCES.get(self.fault)) if self.fault else ()
        return [f"{finding['name']} in frame {finding['frame']}: {finding['message']}"
                for finding in document["findings"] if finding["severity"] != "note" and finding["name"] not in right]

    def outcome(self, document: dict[str, Any]) -> str:
        """Whether the fault is "proven", "inconclusive" or "missed"."""
        named = [finding for finding in document["findings"]
                 if self.fault and finding["name"] == FAULTS[self.fault][0] and self.lab.word in finding["message"]]
        if any(finding["severity"] != "note" for finding in named):
            return "proven"
        return "inconclusive" if named else "missed"

    def error(self, document: dict[str, Any]) -> str | None:
        """What is wrong with a report's entry for this capture."""
        wrong = self.false_alarms(document)
        if self.fault and self.outcome(document) == "missed" and not self.lab.plan.loss:
            wrong.append(f"no {FAULTS[self.fault][0]} {self.lab.word}")
        return f"seed {self.seed}, {self.fault or 'legal'}: {wrong[0]}" if wrong else None


def simulate(seed: int, fault: str | None = None, loss: float | None = None) -> Trial | None:
    """None if the seed's lab has no place where the fault would show. A legal lab has imperfect recorders, unless
    `loss` gives the share of frames that all lose."""
    dice = random.Random(seed)
    lab = Lab(draw_plan(dice), dice)
    if fault and not FAULTS[fault][1](lab):
        return None
    if fault or loss is not None:
        lab.plan.loss = lab.plan.link_loss = loss or 0
    else:
        draw_recorders(dice, lab.plan)
    records = [record for air in lab.airs.values() for record in air.records() if dice.random() >= lab.plan.loss]
    records = sorted([*tapped(dice, lab.plan, lab.network.records), *records], key=lambda record: record.time or 0)
    return Trial(seed, fault, lab, records)


def frames(records: list[Record]) -> Iterator[carriers.Frame]:
    """Each cell on an interface of its own. HTTP/2 is on port 7777. Heartbeats and gaps in the numbers are left out."""
    sent: Counter[tuple[int, int]] = Counter()
    for index, record in enumerate(record for record in records if not record.is_heartbeat()):
        pdu, ends = record.pdu, record.ends
        if isinstance(pdu, network.Http):
            data = (carriers.namf_response(pdu.status, pdu.json, pdu.stream) if pdu.status
                    else carriers.namf_request(pdu.json, pdu.data, pdu.stream))
            frame = carriers.tcp(data, 1 + sent[ends], reply=ends[0] > ends[1], acknowledged=1 + sent[ends[1], ends[0]])
            sent[ends] += len(data)
        else:
            frame = carriers.carry(pdu, index)
        if ends[0]:
            frame = replace(frame,
                            data=frame.data[:12] + bytes([127, 0, 0, ends[0], 127, 0, 0, ends[1]]) + frame.data[20:])
        yield replace(frame, time=record.time, interface=max(record.interface, record.pci))


def describe(plan: Plan) -> str:
    lines = [f"{plan.start:.2f} to {plan.end:.2f} s, radio {plan.skew:+.2f} s{', no responses' * plan.one_way}"]
    lines += [f"loss {plan.loss}, on links {plan.link_loss}; untapped {plan.untapped}; taps {plan.taps}"]
    lines += [f"{cell.rat} cell {cell.identity:#x}, TAC {cell.tac}, after {plan.recorded_path(cell)}: {cell.recorder}"
              + "".join(f", {start:.2f} to {end:.2f} s" for start, end in plan.spans.get(cell, []))
              for cell in plan.cells]
    for step in plan.steps:
        alert, cells = step.alert, " ".join(hex(cell.identity) for cell in step.aim.cells)
        lines.append(f"{step.time:.2f} {step.action} {alert.identifier}/{alert.serial:#x}, period {alert.period},"
                     f" count {alert.repeats}, by {step.aim.by} {cells}, core {step.core}"
                     f"{' test' * step.test} {step.fault or ''}")
    return "\n".join(lines)


def errors(program: Path, trials: list[Trial]) -> list[str]:
    documents = judge(program, (trial.records for trial in trials))
    return [error for trial, document in zip(trials, documents, strict=True) if (error := trial.error(document))]


def trials_of(seed: int) -> list[Trial | None]:
    """The legal lab; and the first fault in turn that fits it, without loss and with 10 %."""
    names = list(FAULTS)
    faulty = (simulate(seed, names[(seed + turn) % len(names)]) for turn in range(3))
    trial = next((trial for trial in faulty if trial), None)
    return [simulate(seed), trial, trial and simulate(seed, trial.fault, 0.1)]


def main(arguments: list[str]) -> int:
    if arguments[0] == "--write":
        trial = simulate(int(arguments[2]), arguments[3] if arguments[3:] else None)
        if trial:
            Path(arguments[1]).write_bytes(pcapng.encode(frames(trial.records)))
            print(describe(trial.lab.plan))
        return trial is None
    outcomes: Counter[tuple[str, str]] = Counter()
    failed = 0
    seeds = range(int(arguments[1]), int(arguments[1]) + int(arguments[2]))
    for first in range(0, len(seeds), 100):
        trials = [trial for seed in seeds[first:first + 100] for trial in trials_of(seed) if trial]
        documents = judge(Path(arguments[0]), (trial.records for trial in trials))
        for trial, document in zip(trials, documents, strict=True):
            kind = "legal" if not trial.fault else f"{trial.fault}, {trial.lab.plan.loss:.0%} loss"
            outcomes[kind, "false alarm" if trial.false_alarms(document) else
                     trial.outcome(document) if trial.fault else "passed"] += 1
            if error := trial.error(document):
                failed += 1
                print(error, f"(loss {trial.lab.plan.loss})", flush=True)
    print(*(f"{count:6} {kind}: {outcome}" for (kind, outcome), count in sorted(outcomes.items())), sep="\n")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

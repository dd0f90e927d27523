"""Writes and reads the frames of an extract, from docs/extract.md, and tries extracts of simulated labs.

    python3 -m pwslab.extract JUDGE FIRST COUNT      tries so many seeds, and says how large the extracts are
    python3 -m pwslab.extract JUDGE                  says that of an hour of one warning
"""
import base64
import json
import random
import statistics
import struct
import subprocess
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from . import content, lab, network, rrc
from .bits import bits, pack
from .judge import NUMBERED, Record

KINDS = ["other", "lost", "unread", "nr-bcch", "nr-dedicated", "nr-sib1", "nr-sib6", "nr-sib7", "nr-sib8", "nr-dci",
         "lte-bcch", "lte-bcch-br", "lte-pcch", "lte-direct", "nb-bcch", "nb-pcch", "sbcap", "s1ap", "namf", "ngap",
         "f1ap", "cbs-page", "at", "logcat"]
Document = dict[str, Any]


def numbers(*values: int) -> bytes:
    """LEB128"""
    return b"".join(bytes([value]) if value < 128 else bytes([value & 127 | 128]) + numbers(value >> 7)
                    for value in values)


def frame(number: int, kind: int, fields: bytes, version: int = 1) -> bytes:
    own = numbers(version, number, kind) + fields
    own += bytes(-len(own) % 4)
    return struct.pack(">HH", 0x7077, len(own)) + own + struct.pack(">HH", 12, 4) + b"data" + bytes(4)


def start(identifier: int = -1, serial: int = -1, version: int = 1) -> bytes:
    return frame(1, 0, numbers(identifier + 1, serial + 1), version)


def item(number: int, pdu: rrc.Pdu, flags: int = 0, problem: bytes = b"") -> bytes:
    return frame(number, 1, numbers(KINDS.index(pdu.kind), flags, *[0] * 12, len(problem)) + problem
                 + numbers(0, 0, 0, 0, len(pdu.data)) + pdu.data)


def declaration(number: int, *runs: tuple[int, int, int, int], unit: int = 10**6) -> bytes:
    """A run is a frame, a count, the time since the start of the run before, and a span."""
    return frame(number, 2, numbers(unit, len(runs), *(value for run in runs for value in run[:3 + (run[1] > 1)])))


@dataclass(frozen=True)
class Packet:
    nanoseconds: int
    data: bytes
    comments: tuple[str, ...] = ()

    def line(self) -> str:
        return f"frame {self.nanoseconds} {self.data.hex()}\n"


def packets(extract: bytes) -> Iterator[Packet]:
    offset = 0
    while offset < len(extract):
        kind, size = struct.unpack_from("=II", extract, offset)
        if kind == 6:
            high, low, length = struct.unpack_from("=III", extract, offset + 12)
            comments, at = [], offset + 28 + length + -length % 4
            while at < offset + size - 8:
                (option,) = struct.unpack_from("=H", extract, at + 2)
                comments.append(extract[at + 4:at + 4 + option].decode())
                at += 4 + option + -option % 4
            yield Packet(high << 32 | low, extract[offset + 28:offset + 28 + length], tuple(comments))
        offset += size


def run_judge(program: Path, captures: Iterable[tuple[str, Iterable[Record | Packet]]]) -> list[Document]:
    """Each capture comes with the lines that go before it."""
    lines = "".join(before + "".join(each.line() for each in capture) + "\n" for before, capture in captures)
    done = subprocess.run([program], input=lines.encode(), stdout=subprocess.PIPE, check=True, timeout=600)
    return [json.loads(line) for line in done.stdout.splitlines()]


def findings(document: Document) -> Counter[tuple[Any, ...]]:
    return Counter(tuple(finding.get(key) for key in ("name", "severity", "inconclusive", "box", "count", "cell",
                                                      "message_id", "serial")) for finding in document["findings"])


def shows(data: bytes, secret: bytes) -> bool:
    """At any bit offset."""
    number = int.from_bytes(data, "big")
    return any(secret in (number << shift).to_bytes(len(data) + 1, "big") for shift in range(8))


def paging_of(identity: bytes, etws: bool = False, cmas: bool = False) -> rrc.Pdu:
    """LTE Paging with one record, whose S-TMSI has five octets."""
    record = "0000" + "0" + "00" + bits(int.from_bytes(identity, "big"), 40) + "0"
    return rrc.Pdu("lte-pcch", pack("0" + "10" + bits(etws, 1) + bits(cmas, 1) + record + "0110" * cmas))


def planted(dice: random.Random, records: Sequence[Record], identity: bytes) -> Iterator[Record]:
    """The identity is paged, fills the padding of SI messages, and stands in other procedures of each link."""
    flags = {rrc.paging(etws, cmas): (etws, cmas) for etws in (False, True) for cmas in (False, True)}
    for record in records:
        pdu = record.pdu
        if pdu in flags:
            record = replace(record, pdu=paging_of(identity, *flags[pdu]))
        elif pdu.kind.endswith("bcch") and pdu.data[0] < 0x40:
            record = replace(record, pdu=rrc.Pdu(pdu.kind, pdu.data + identity))
        yield record
        if pdu.kind in ("s1ap", "ngap", "f1ap") and dice.random() < 0.3:
            other = network.message(pdu.kind, 13, network.numbered({26: identity}))
            yield replace(record, pdu=other, transport=NUMBERED)


@dataclass
class Outcome:
    seed: int
    identity: bytes
    records: list[Record]
    whole: Document
    extract: bytes
    again: Document  # of the extract

    def error(self) -> str | None:
        comments = " ".join(comment for packet in packets(self.extract) for comment in packet.comments)
        if not self.extract or findings(self.whole) != findings(self.again):
            return f"seed {self.seed}: {findings(self.whole)} became {findings(self.again)}"
        if any(finding["name"] not in comments for finding in self.whole["findings"]):
            return f"seed {self.seed}: a finding has no comment"
        if any(self.whole[key] != self.again[key] for key in ("messages", "cells")):
            return f"seed {self.seed}: {self.whole['messages']} became {self.again['messages']}"
        return f"seed {self.seed}: the identity shows" if shows(self.extract, self.identity[1:]) else None


def try_seeds(program: Path, seeds: Iterable[int]) -> list[Outcome]:
    """For each seed the legal lab, and a faulty one without loss and with. Timestamps jitter by 0.5 ms."""
    labs = []
    for trial in (trial for seed in seeds for trial in lab.trials_of(seed) if trial):
        dice = random.Random(trial.seed)
        identity = dice.randbytes(5)
        records = [replace(record, time=(record.time or 0) + dice.uniform(0, 0.0005)) for record in trial.records]
        labs.append((trial.seed, identity, list(planted(dice, records, identity))))
    wholes = run_judge(program, (("extract\n", records) for _, _, records in labs))
    extracts = [base64.b64decode(whole["extract"]) for whole in wholes]
    agains = run_judge(program, (("", packets(extract)) for extract in extracts))
    return [Outcome(*each, whole, made, again)
            for each, whole, made, again in zip(labs, wholes, extracts, agains, strict=True)]


def hour(sib1_period: float, pages: int, loss: float, jitter: float) -> list[Record]:
    """An LTE cell sends four segments each 2.56 s, and pages at random, so often in a second."""
    dice = random.Random(1)
    sib1, page = rrc.sib1("lte", [rrc.CMAS]), rrc.paging()
    sibs = [rrc.si("lte", sib) for sib in rrc.segments(content.gsm7("Storm warning. " * 7), 4)]
    items = [(tick * sib1_period, sib1) for tick in range(round(3600 / sib1_period))] + [(0.5, rrc.paging(cmas=True))]
    items += [(1 + tick * 2.56 + number * 0.32, sib) for tick in range(1405) for number, sib in enumerate(sibs)]
    items += [(dice.uniform(5, 3600), page) for _ in range(3600 * pages)]
    return sorted((Record(time + dice.uniform(0, jitter), pdu) for time, pdu in items if dice.random() >= loss),
                  key=lambda record: record.time or 0)


def measure_hours(program: str) -> int:
    for case in (0.16, 0, 0, 0), (0.16, 5, 0.02, 0.002), (0.02, 20, 0, 0.001), (0.02, 20, 0.1, 0.001):
        records = hour(*case)
        (whole,) = run_judge(Path(program), [("extract\n", records)])
        print(case, len(records), "PDUs,", len(base64.b64decode(whole["extract"])), "octets")
    return 0


def measure_labs(program: str, first: str, count: str) -> int:
    seeds = range(int(first), int(first) + int(count))
    sizes, tolerances, failed = [], Counter[int](), 0
    for at in range(0, len(seeds), 50):
        for outcome in try_seeds(Path(program), seeds[at:at + 50]):
            sizes.append(len(outcome.extract))
            tolerances[outcome.whole["tolerance"]] += 1
            if error := outcome.error():
                failed += 1
                print(error, flush=True)
    print(f"{len(sizes)} labs, {failed} failed; octets: median {statistics.median(sizes):.0f}, most {max(sizes)};"
          f" by tolerance in nanoseconds: {dict(tolerances)}")
    return failed > 0


if __name__ == "__main__":
    sys.exit(measure_labs(*sys.argv[1:]) if sys.argv[2:] else measure_hours(sys.argv[1]))

"""Runs the timeline and the rules without tshark, through tests/measure/judge.c."""
import json
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .network import Http
from .pcapng import START
from .rrc import Pdu

# What SCTP or TCP shows of a network message.
NUMBERED, FOLLOWS_GAP, ACKNOWLEDGED = 1, 2, 4


@dataclass(frozen=True)
class Record:
    """A PDU as a recorder saw it."""
    time: float | None  # seconds
    pdu: Pdu
    interface: int = 0
    pci: int = -1  # where the framing names the cell
    ends: tuple[int, int] = (0, 0)  # of a network message: its sender and receiver, from 1 to 255
    transport: int = 0  # NUMBERED, FOLLOWS_GAP and ACKNOWLEDGED

    def is_heartbeat(self) -> bool:
        return self.ends[0] > 0 and not self.pdu.data and not isinstance(self.pdu, Http)

    def line(self) -> str:
        time = -1 if self.time is None else START * 10**9 + round(self.time * 10**6) * 1000
        http = self.pdu if isinstance(self.pdu, Http) else Http("", b"")
        return (f"{self.pdu.kind} {time} {self.interface} {self.pci} {self.ends[0]} {self.ends[1]} {http.stream}"
                f" {http.status} {self.transport} {self.pdu.data.hex()} {http.json.hex()}\n")


def judge(program: Path, captures: Iterable[Iterable[Record]], grace: int = 6,
          complete: bool = False) -> list[dict[str, Any]]:
    """For each capture, its entry in a JSON report's "inputs"."""
    lines = "".join(f"set {grace} {complete:d}\n" + "".join(record.line() for record in capture) + "\n"
                    for capture in captures)
    done = subprocess.run([program], input=lines.encode(), stdout=subprocess.PIPE, check=True, timeout=600)
    return [json.loads(line) for line in done.stdout.splitlines()]

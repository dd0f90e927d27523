"""Test plans and stored reports for the fuzzer."""
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

BASELINES = Path(__file__).resolve().parents[2] / "testdata" / "baselines"
PLANS = ['step,identifier,serial,text,language,cells,within,note\n"a ""b""",4371,0x10,Flood,en-US,0x101 258,0.5,x\n',
         "Title\r\n\r\nFROM;Until;expect;findings;phone\r\n1,5;15.06.2025 17:07;cancelled;not_paged;alert\r\n;9;none",
         "text\tidentifier\tfrom\tcap\n'=_x001B_\t4.371\t6/15/25 5:07:01 PM UTC+02\n\t\t\ta.xml"]
NAME: dict[str, Any] = {"message_id": 4371, "serial": 16}
CELL: dict[str, Any] = {"cell": 1, "cell_label": "cell 0x1"}
INPUT = {"duration": 9, "cells_heard": [{**CELL, "identities": [1], "heard": [[0, 9]]}],
         "requests": [{**NAME, "entry": 2, "text": "Flood"}, {**NAME, "entry": 3, "cancel": True, "time": 5}],
         "warnings": [{**NAME, **CELL, "entry": 1, "complete": True, "text": "Flood", "time": 2}],
         "by_warning": [{**NAME, "requests": [2, 3], "cells": [{**CELL, "entries": [1], "sent": [[2, 4]]}]}],
         "findings": [{**NAME, **CELL, "name": "not_paged", "fails": True}], "handset": [{**NAME, "outcome": "alert"}]}


def seeds() -> Iterator[tuple[str, bytes]]:
    yield from (("plan", plan.encode(encoding)) for plan in PLANS for encoding in ("utf-8", "utf-16"))
    yield from (("baseline", path.read_bytes()) for path in BASELINES.glob("*.json"))
    steps = [{"name": "1", "causes": ["text"], "seconds": 1}]
    yield "baseline", json.dumps({"format": 1, "plan": {}, "steps": steps, "inputs": [INPUT]}).encode()

"""Seeds for the fuzzers of the log readers. The first octet says in what pieces the text arrives."""
from collections.abc import Iterator

from . import log_forms, logs, network, rrc


def seeds() -> Iterator[tuple[str, bytes]]:
    request = network.write("ngap", bytes(83))
    for rat in ("nr", "lte", "nb"):
        for message in [*logs.story(rat)[:2], *([logs.paging(True, True, rat)] if rat != "nr" else [])]:
            for limit in (None, 1):
                yield "amarisoft", b"\7" + (logs.amarisoft([message], limit)
                                            + logs.amarisoft_request(request, "Warning", limit)).encode()
                yield "srsran", b"\7" + logs.srsue([message], limit, dated=not limit).encode()
                yield "qcat", b"\7" + logs.qcat([message], not limit).encode("utf-16" if limit else "ascii")
    sib1, first = logs.story("nr")[:2]
    dedicated = logs.notation({"dedicatedSystemInformationDelivery": first.value.value})
    yield "amarisoft", f"\0001.5 [RRC] DL 0001 01 DCCH-NR: RRC reconfiguration\n{dedicated}".encode()
    yield "srsran", ("\7" + logs.record(logs.START, "DU-MNG", "SIB1 cell=0: {\n" + logs.as_json(sib1)[6:])
                     + logs.record(logs.START, "DU-MNG", "SI message #1 cell=0: len=9B: " + logs.as_json(first))
                     + logs.record(logs.START, "DU-F1", "Tx PDU du=1: WriteReplaceWarningResponse", request.data)
                     + logs.record(logs.START, "SCHED", "[1.0] Slot decisions pci=1 (2): SIB1: tbs=19, SI-1: tbs=9")
                     + 2 * logs.ocudu_slot(logs.START, 2, sib1.pdu, None)
                     + logs.ocudu_slot(logs.START, 1, rrc.dci()) + logs.ocudu([first])).encode()
    for form in (logs.DUMPS | logs.WRAPPINGS).values():
        yield "hex", b"\1" + form(first.pdu.data + bytes(64)).encode()
        yield "hex", b"\0" + f"1.5 ngap\n{form(request.data)}nr-bcch {form(sib1.pdu.data)}".encode()
    for target, log in (("srsran", logs.ocudu([first])), ("amarisoft", logs.amarisoft([first], text=False)),
                        ("qcat", logs.qcat([first], True, False)),
                        ("hex", f"9:06:40,5 nr-bcch {first.pdu.data.hex()}")):
        for wrap in (log_forms.TERMINALS | log_forms.KEEPERS | log_forms.QUOTERS).values():
            yield target, b"\7\0" + "\n".join(wrap(log.splitlines())).encode() + b"\n" + log.encode("utf-16")
    yield "qcat", b"\7" + b"10:00:00.1  OTA LOG  [0xB821]  BCCH_DL_SCH / SI\nPDU Number = BCCH_DL_SCH Message\n"
    yield "srsran", ("\7" + logs.ocudu([sib1]) + "### skipped ###\n" + first.pdu.data.hex() + "\n"
                     + logs.record(logs.START, "MAC", "PDU", first.pdu.data)).encode()
    yield "log_frame", b"\2\1" + bytes(16) + b"nr-dci\0\0\0\0\1gnb\0\x90\0"
    yield "log_frame", b"\1\1" + bytes(16) + b"nr-dci\0problem\0advice\0\x90\0"
    yield "log_frame", b"\x10\0\x7d\x5e\1\2\x7e" * 3

"""What reading a large log costs, against awk splitting it into fields."""
import random
from datetime import timedelta

from . import logs
from .benchmark import Bench

MEGABYTES = 500
BLOCK = 2_000_000  # octets of other traffic around each warning


def amarisoft_traffic(choose: random.Random) -> str:
    time = f"{logs.START + timedelta(seconds=2):%H:%M:%S.%f}"[:-3]
    report = logs.notation({"message": logs.sib1("lte").value}, indent=" " * 8)
    return (f"{time} [PHY] DL 0001 01 4601 {choose.randrange(1024):4}.3 PDSCH: harq=0 prb=0:51 symb=1:13 tb_len=1345\n"
            f"{time} [PHY] UL 0001 01 4601 {choose.randrange(1024):4}.7 PUCCH: format=1 prb=50 ack=1 snr=23.4\n"
            f"{time} [MAC] DL 0001 01 LCID:4 len=1340 PAD:len=1\n"
            f"{time} [GTPU] TO 127.0.1.100:2152 G-PDU TEID=0x5315caa3 SDU_len=1452\n"
            + logs.amarisoft_dump(choose.randbytes(64), 32)
            + (f"{time} [RRC] UL 0001 01 DCCH: Measurement report\n        {report}\n\n" * (choose.random() < 0.1)))


def srsran_traffic(choose: random.Random) -> str:
    time, slot = logs.START + timedelta(seconds=2), f"[{choose.randrange(1024):6}.3]"
    return (logs.record(time, "SCHED   ", f"{slot} Slot decisions pci=1 t=41us (1 PDSCH, 0 PUSCHs):\n"
                        "- DL PDCCH: rnti=0x4601 type=c-rnti cs_id=1 ss_id=2 format=1_1 cce=0 al=2\n"
                        "- UE PDSCH: ue=0 c-rnti=0x4601 h_id=0 rb=[0..51) symb=[1..14) tbs=1345 mcs=27 rv=0")
            + logs.record(time, "PHY     ", f"{slot} PDSCH: rnti=0x4601 prb=[0, 51) mod=256QAM tbs=1345 t=66.2us",
                          choose.randbytes(32))
            + logs.record(time, "RLC     ", "du=0 ue=0 DRB1 DL: TX PDU. dc=data p=0 si=full sn=7 pdu_len=1340"))


def qcat_traffic(choose: random.Random) -> str:
    return ("2026 Jan  1  00:00:01.600  [37]  0xB193  LTE ML1 Serving Cell Meas Response\nVersion = 1\n"
            + "".join(f"   Inst RSRP Rx[{index}] = {-choose.randrange(60, 120)}.25 dBm\n" for index in range(8)) + "\n")


def run(bench: Bench) -> None:
    choose, story = random.Random(1), logs.story("nr")
    for name, traffic, warning in (("Amarisoft", amarisoft_traffic, logs.amarisoft(story, 1)),
                                   ("OCUDU", srsran_traffic, logs.ocudu(story)),
                                   ("QCAT", qcat_traffic, logs.qcat(story))):
        pieces = [warning]
        while len(pieces) * len(pieces[-1]) < BLOCK or len(pieces) == 1:
            pieces.append("".join(traffic(choose) for _ in range(100)))
        block, costs = "".join(pieces).encode(), []
        for megabytes in (MEGABYTES, MEGABYTES // 10):
            # The smaller log has as many warnings, so that only the other traffic differs.
            count = MEGABYTES * 10**6 // len(block)
            path = bench.plugin.store(b"", ".log")
            with path.open("wb") as log:
                log.writelines([block[:block.rindex(b"\n", 0, len(block) * megabytes // MEGABYTES) + 1]] * count)
            costs += bench.measure((bench.plugin, ["./pws-check", path]),
                                   (bench.plugin, ["awk", "{ fields += NF }", path]))
            path.unlink()
        ours, awk, smaller, _ = costs
        bench.report(f"{MEGABYTES} MB of {name} log, against awk: CPU", ours.work, awk.work, 1)
        bench.report(f"{MEGABYTES} MB of {name} log, against a tenth: memory", ours.memory, smaller.memory, 1.05, "MiB")

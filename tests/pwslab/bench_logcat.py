"""What reading a large logcat costs, against awk splitting it into fields."""
import random

from . import handset
from .benchmark import Bench

MEGABYTES = 500
WARNINGS = 250
START = 1750000000
TAGS = ["ActivityManager", "WifiHAL", "ConnectivityService", "SurfaceFlinger", "RILJ", "GnssLocationProvider"]
WORDS = "state changed for uid 10143 to com.example.app/.MainActivity token=0x7f3a21 flags=0x10200000 rssi=-61".split()


def run(bench: Bench) -> None:
    choose = random.Random(1)
    traffic = [handset.Line(START + 1, choose.choice(TAGS), " ".join(choose.choices(WORDS, k=choose.randrange(2, 12))))
               for _ in range(20_000)]
    block = handset.logcat(traffic).split("\n", 1)[1].encode()
    costs = []
    for megabytes in (MEGABYTES, MEGABYTES // 10):
        # The smaller log has as many warnings, so that only the other traffic differs.
        part = block[:block.rindex(b"\n", 0, megabytes * 10**6 // WARNINGS) + 1]
        path = bench.plugin.store(b"", ".txt")
        with path.open("wb") as log:
            for number in range(WARNINGS):
                printed = handset.message(START, "Flood warning.\nMove to high ground.", serial=0x4000 + 16 * number)
                log.writelines([handset.logcat(handset.dispatched(START, printed)).encode(), part])
        costs += bench.measure((bench.plugin, ["./pws-check", path]), (bench.plugin, ["awk", "{ fields += NF }", path]))
        path.unlink()
    ours, awk, smaller, _ = costs
    bench.report(f"{MEGABYTES} MB of logcat, against awk: CPU", ours.work, awk.work, 1)
    bench.report(f"{MEGABYTES} MB of logcat, against a tenth: memory", ours.memory, smaller.memory, 1.05, "MiB")

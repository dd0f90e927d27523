"""Fuzzing seeds for the frames of an extract."""
from collections.abc import Iterator

from . import extract, network, rrc
from .fuzz_seeds import stories


def seeds() -> Iterator[tuple[str, bytes]]:
    odd = [rrc.Pdu("other", b""), rrc.Pdu("unread", b""), rrc.Pdu("at", b'+CSCB: 0,"4371"'), network.error("ngap"),
           rrc.nb_paging(True, True), rrc.Pdu("logcat", b"The log starts or goes on")]
    for index, story in enumerate([odd, *stories()]):
        frames = [extract.start(4371 if index % 3 == 2 else -1)]
        for pdu in story[:6]:
            frames.append(extract.item(len(frames) + 1, pdu, problem=b"" if pdu.data else b"It was not read"))
        runs = [(number, 5, 20, 640) for number, pdu in enumerate(story[:6], 2)
                if extract.KINDS.index(pdu.kind) < extract.KINDS.index("sbcap")]
        frames.append(extract.declaration(len(frames) + 1, *runs))
        yield "extract", b"".join(b"\x0a" + network.word(len(frame)) + frame for frame in frames)

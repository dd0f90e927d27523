"""Seeds for the fuzzers of a phone's logs. The first octet says in what pieces the text arrives."""
from collections.abc import Iterator

from . import content, handset, network, rrc
from .handset import APP, HANDLER, Line

START = 1750000000
LTE_BCCH, LOGCAT = 7, 21  # as in fuzz_kind


def seeds() -> Iterator[tuple[str, bytes]]:
    text, area = content.gsm7("Flood warning. " * 7), content.wait(5) + content.circle((48, 11), 200)
    first = handset.message(START, "Flood.\n\nMove\r\\up",
                            geo="polygon|48.1,11.5|48.2,11.5|48.2,11.7;circle|1,2|203.125")
    second = handset.message(START + 20, "Quake", 4352, 0x3000, location="26201,7,11", language="null")
    stories = [[*handset.channels(START, (4370, 4372, True)), handset.raw(START, handset.umts(text, area)),
                *handset.dispatched(START, first), Line(START + 1, APP, "Not active user, ignore the alert display")],
               [*handset.checked(START, first), Line(START + 5, HANDLER, handset.OUTSIDE),
                Line(START + 6, "chatty", "uid=1001(radio) expire 3 lines"), *handset.duplicate(START + 9, first)],
               [*(handset.raw(START, page) for page in handset.pages(text)),
                Line(START + 1, HANDLER, "Error in decoding SMS CB pdu: x"),
                *handset.dispatched(START + 20, second, "ignoring alert of type 4352 by user preference")]]
    for story in stories:
        for log in [handset.bug_report(story), *(handset.logcat(story, form, 3600) for form in handset.FORMS)]:
            yield "logcat", b"\7" + log.encode()
        records = [(LOGCAT, b"The log starts or goes on"), (LTE_BCCH, rrc.si("lte", *rrc.segments(text, 1, area)).data),
                   *((LOGCAT, f"{line.tag}: {line.text}".encode()) for line in story)]
        yield "session", b"".join(bytes([kind, 4]) + network.word(len(data)) + data for kind, data in records)
    for log in ["".join(map(handset.cbm, handset.pages(text))), handset.cbm(handset.umts(text, area)),
                handset.cbm_text("Flood warning.\n" * 7), '+CSCB: 0,"4370,4371-4378",""\r\nOK\r\n',
                '[2025-06-15 18:06:40.700] +CPNERU: "1100","3000","0180"\n', "+CBM: 1,4370,72,1,1\n00410042\n",
                "+CBM: 1,4370,16,1,1\n0065006E000D0041\n"]:
        yield "at", b"\7" + log.encode()

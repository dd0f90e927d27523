"""A phone's own logs: Android's logcat, and a modem's reports."""
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

HANDLER, APP, DIALOG, RIL = "GsmCellBroadcastHandler", "CBAlertService", "CellBroadcastAlertDialog", "RILJ"
SHOW = "onStartCommand: cellbroadcastreceiver.SHOW_NEW_ALERT"
OUTSIDE = "Waiting: broadcast location timed out"
FORMS = ["threadtime", "uid", "zone", "time", "studio", "old studio"]
PRIVATE = "Call from +49 170 5550123"


class Line(NamedTuple):
    when: float  # by the phone's clock, in UTC
    tag: str
    text: str


def message(when: float, text: str, identifier: int = 4371, serial: int = 0x4010, geo: str = "null",
            location: str = "00101,-1,-1", language: str = "en") -> str:
    """As Android's SmsCbMessage prints itself."""
    info = ("SmsCbEtwsInfo{warningType=0, emergencyUserAlert=true, activatePopup=true}" if 4352 <= identifier < 4360
            else "SmsCbCmasInfo{messageClass=1, category=-1, responseType=-1, severity=0, urgency=0, certainty=0}")
    return (f"SmsCbMessage{{geographicalScope={serial >> 14}, serialNumber={serial}, location=[{location}], "
            f"serviceCategory={identifier}, language={language}, body={text}, priority=3, {info}, "
            f"maximumWaitingTime=255, received time={round(when * 1000)}, slotIndex = 0, geo={geo}}}")


def checked(when: float, printed: str) -> list[Line]:
    return [Line(when + 0.02, HANDLER, f"Not a duplicate message. {printed}")]


def duplicate(when: float, printed: str) -> list[Line]:
    return [Line(when + 0.02, HANDLER, f"Duplicate message detected. {printed}")]


def dispatched(when: float, printed: str, app: str = SHOW) -> list[Line]:
    """`app` is what the app then logs."""
    return [*checked(when, printed),
            Line(when + 0.06, HANDLER, f"Dispatching emergency SMS CB, SmsCbMessage is: {printed}"),
            Line(when + 0.1, APP, app),
            *[Line(when + 0.2, DIALOG, "onCreate loaded message list of size 1")] * (app == SHOW)]


def channels(when: float, *ranges: tuple[int, int, bool]) -> list[Line]:
    return [Line(when, RIL, f"[0412]> GSM_SET_BROADCAST_CONFIG with {len(ranges)} configs :  [PHONE0]"),
            *(Line(when, RIL, f"SmsBroadcastConfigInfo: Id [{first},{last}] Code [0,255] "
                              f"{'ENABLED' if on else 'DISABLED'} [PHONE0]") for first, last, on in ranges)]


def chatter(start: float, end: float) -> list[Line]:
    """What a phone logs all the time, and what no report may have."""
    return [Line(start + step, "Telecom", PRIVATE) for step in range(0, int(end - start) + 1, 2)]


def form_lines(line: Line, form: str, zone: int) -> Iterator[str]:
    milliseconds = round(line.when * 1000)
    stamp = time.strftime("%Y-%m-%d %H:%M:%S", time.gmtime(milliseconds // 1000 + zone)) + f".{milliseconds % 1000:03}"
    short = line.tag if len(line.tag) <= 23 else f"{line.tag[:10]}...{line.tag[-10:]}"
    start = {"threadtime": f"{stamp[5:]}  3360  3360 D {line.tag:8}: ",
             "uid": f"{stamp[5:]} radio  3360  3360 D {line.tag:8}: ",
             "zone": f"{stamp}000 {'-' if zone < 0 else '+'}{abs(zone) // 3600:02}{abs(zone) // 60 % 60:02}"
                     f"  3360  3360 D {line.tag:8}: ",
             "time": f"{stamp[5:]} D/{line.tag:8}( 3360): ",
             "studio": f"{stamp}  3360-3360  {short:23} com.android.networkstack.process     D  ",
             "old studio": f"{stamp} 3360-3360/com.android.phone D/{line.tag}: "}[form]
    further = {"studio": " " * len(start), "old studio": "    "}.get(form, start)
    for number, text in enumerate(line.text.split("\n")):
        yield (further if number else start) + text + "\n"


def buffer(name: str, lines: Iterable[Line], form: str = "threadtime", zone: int = 0) -> str:
    return f"--------- beginning of {name}\n" + "".join(
        text for line in sorted(lines, key=lambda each: each.when) for text in form_lines(line, form, zone))


def logcat(lines: Iterable[Line], form: str = "threadtime", zone: int = 0) -> str:
    """`zone` is in seconds ahead of UTC."""
    return buffer("main", lines, form, zone)


def bug_report(lines: Iterable[Line], zone: int = 0) -> str:
    escaped = [line._replace(text=line.text.replace("\\", "\\\\").replace("\r", "\\r")) for line in lines]
    options = "-v threadtime -v printable -v uid -d *:v"
    return (f"{'=' * 56}\n== dumpstate: 2025-06-15 18:10:00\n{'=' * 56}\n\n{PRIVATE}\n"
            f"------ SYSTEM LOG (logcat {options}) ------\n"
            + buffer("main", [line for line in escaped if line.tag != RIL], "uid", zone)
            + f"------ RADIO LOG (logcat -b radio {options}) ------\n"
            + buffer("radio", [line for line in escaped if line.tag == RIL], "uid", zone)
            + f"------ DUMPSYS (/system/bin/dumpsys) ------\n  Dispatching SMS CB: {message(0, PRIVATE)}\n")


def pages(cb_data: bytes, identifier: int = 4371, serial: int = 0x4010, dcs: int = 0x01) -> list[bytes]:
    """The GSM pages of TS 23.041 9.4.1.2 that hold this CB data."""
    return [serial.to_bytes(2, "big") + identifier.to_bytes(2, "big") + bytes([dcs, (number + 1) << 4 | cb_data[0]])
            + cb_data[1 + 83 * number:][:82] for number in range(cb_data[0])]


def umts(cb_data: bytes, area: bytes = b"", identifier: int = 4371, serial: int = 0x4010, dcs: int = 0x01) -> bytes:
    """TS 23.041 9.4.2.2, with the coordinates as Android's modems add them."""
    return (b"\1" + identifier.to_bytes(2, "big") + serial.to_bytes(2, "big") + bytes([dcs]) + cb_data
            + (len(area).to_bytes(2, "little") + area if area else b""))


def raw(when: float, pdu: bytes) -> Line:
    return Line(when, RIL, f"[UNSL]< UNSOL_RESPONSE_NEW_BROADCAST_SMS {pdu.hex()} [PHONE0]")


def cbm(page: bytes) -> str:
    return f"\r\n+CBM: {len(page)}\r\n{page.hex().upper()}\r\n"


def cbm_text(text: str, identifier: int = 4371, serial: int = 0x4010) -> str:
    parts = [text[start:start + 93].ljust(93, "\r") for start in range(0, len(text), 93)]
    return "".join(f"\r\n+CBM: {serial},{identifier},1,{number + 1},{len(parts)}\r\n{part}\r\n"
                   for number, part in enumerate(parts))

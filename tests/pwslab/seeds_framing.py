"""Seeds for the fuzzer of the recorders' headers."""
from collections.abc import Iterator

from . import carriers, network, rrc, scenes


def seeds() -> Iterator[tuple[str, bytes]]:
    request = network.namf(network.cancel("ngap"))
    for payload in (carriers.gsmtap(rrc.sib1("lte")).data[28:], carriers.old_gsmtap_v3(rrc.sib1("nr")).data[28:],
                    carriers.mac(rrc.sib1("lte"), carrier=1, tags=b"\x0b\2ab\x11\0\1abcd"),
                    carriers.mac(rrc.sib1("nr")), carriers.sctp(scenes.NGAP, scenes.NGAP).data[20:],
                    scenes.vxlan(carriers.sctp(scenes.NGAP)).data[28:],
                    carriers.carry(rrc.sib1("nr")).data, request.data, carriers.multipart(request.json, request.data)):
        yield "framing", payload

"""Derives plugin/handset/android_table.inc from Android's configuration, or checks our look-up against it.

    tools/android-table derive APP SERVICE
    tools/android-table check APP

APP and SERVICE are git checkouts of packages/apps/CellBroadcastReceiver and packages/modules/CellBroadcastService.
"""
import argparse
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

TABLE = Path(__file__).resolve().parents[2] / "plugin" / "handset" / "android_table.inc"
ANY = -1

Sim = tuple[int, int]
Resources = dict[str, Any]

# The app's arrays of channels, in the order in which it searches them, each with its switch in the settings.
ARRAYS = {
    "additional_cbs_channels_strings": "MASTER",
    "emergency_alerts_channels_range_strings": "EMERGENCY",
    "cmas_presidential_alerts_channels_range_strings": "NONE",
    "cmas_alert_extreme_channels_range_strings": "EXTREME",
    "cmas_alerts_severe_range_strings": "SEVERE",
    "cmas_amber_alerts_channels_range_strings": "AMBER",
    "required_monthly_test_range_strings": "TEST",
    "exercise_alert_range_strings": "EXERCISE",
    "operator_defined_alert_range_strings": "OPERATOR",
    "etws_alerts_range_strings": "MASTER",
    "etws_test_alerts_range_strings": "TEST",
    "public_safety_messages_channels_range_strings": "PUBLIC_SAFETY",
    "state_local_test_alert_range_strings": "LOCAL_TEST",
    "geo_fencing_trigger_messages_range_strings": "NONE",
}
DEFAULTS = {
    "MASTER": "master_toggle_enabled_default",
    "EMERGENCY": "emergency_alerts_enabled_default",
    "EXTREME": "extreme_threat_alerts_enabled_default",
    "SEVERE": "severe_threat_alerts_enabled_default",
    "AMBER": "amber_alerts_enabled_default",
    "TEST": "test_alerts_enabled_default",
    "EXERCISE": "test_exercise_alerts_enabled_default",
    "OPERATOR": "test_operator_defined_alerts_enabled_default",
    "PUBLIC_SAFETY": "public_safety_messages_enabled_default",
    "LOCAL_TEST": "state_local_test_alerts_enabled_default",
    "AREA_INFO": "area_update_info_alerts_enabled_default",
}
# Where one of these is false, the switch is off, and appears only in testing mode.
SHOWN = {"TEST": "show_test_settings", "EXERCISE": "show_exercise_settings",
         "OPERATOR": "show_operator_defined_settings"}
# Where one of these is false, the switch of test alerts serves.
SEPARATE = {"EXERCISE": "show_separate_exercise_settings", "OPERATOR": "show_separate_operator_defined_settings"}


class Range(NamedTuple):
    first: int
    last: int
    switch: str
    flags: tuple[str, ...]


class Profile(NamedTuple):
    ranges: tuple[Range, ...]
    second_language: str
    memory: int
    compares_text: bool
    shows_etws_tests: bool


def read_resources(path: Path) -> Resources:
    values: Resources = {}
    for element in ElementTree.parse(path).getroot():
        text = (element.text or "").strip()
        if element.tag == "string-array":
            values[element.attrib["name"]] = [(item.text or "").strip() for item in element]
        elif element.tag in ("bool", "integer", "string"):
            values[element.attrib["name"]] = text == "true" if element.tag == "bool" else text
    return values


def read_overlays(checkout: Path) -> dict[Sim, Resources]:
    """Android compares an MNC as a number, so 030 is 30."""
    overlays = {(ANY, ANY): read_resources(checkout / "res/values/config.xml")}
    for folder in sorted((checkout / "res").iterdir()):
        name = re.fullmatch(r"values-mcc(\d+)(?:-mnc(\d+))?", folder.name)
        if name and (folder / "config.xml").exists():
            sim = int(name[1]), int(name[2] or ANY)
            overlays[sim] = overlays.get(sim, {}) | read_resources(folder / "config.xml")
    return overlays


def layered(overlays: dict[Sim, Resources], sim: Sim) -> Resources:
    return overlays[ANY, ANY] | overlays.get((sim[0], ANY), {}) | overlays.get(sim, {})


def switch_flags(app: Resources, switch: str) -> list[str]:
    if switch == "NONE":
        return []
    if switch in SHOWN and not app[SHOWN[switch]]:
        return ["OFF", "HIDDEN_SWITCH"]
    if switch == "AREA_INFO":
        return [] if app["config_showAreaUpdateInfoSettings"] and app[DEFAULTS[switch]] else ["OFF"]
    if not app[DEFAULTS[switch]]:
        return ["OFF"]
    return [] if app[DEFAULTS["MASTER"]] else ["OFF", "MASTER_OFF"]


def read_ranges(app: Resources, array: str) -> Iterator[Range]:
    """An item is FIRST[-LAST][:KEY=VALUE, ...]. CDMA's and those of debug builds are left out."""
    for item in app[array]:
        numbers, _, rest = item.partition(":")
        keys = dict(re.findall(r"(\w+)\s*=\s*([^,\s]+)", rest.lower()))
        if keys.get("rat") == "cdma" or keys.get("debug_build") == "true":
            continue
        switch = ARRAYS[array]
        if array == "additional_cbs_channels_strings":
            switch = {"test": "TEST", "area": "AREA_INFO"}.get(keys.get("type", ""), switch)
        if switch in SEPARATE and not app[SEPARATE[switch]]:
            switch = "TEST"
        if keys.get("always_on") == "true":
            switch = "NONE"
        flags = switch_flags(app, switch)
        flags += ["LANGUAGE"] * (keys.get("filter_language") == "true")
        flags += ["TESTING_MODE"] * (keys.get("testing_mode") == "true")
        flags += ["NO_DISPLAY"] * (keys.get("display") == "false"
                                   or (keys.get("type") == "area" and keys.get("emergency") != "true"))
        ends = [int(number, 0) for number in numbers.split("-")]
        yield Range(ends[0], ends[-1], switch, tuple(flags))


def make_profile(app: Resources, service: Resources) -> Profile:
    return Profile(tuple(each for array in ARRAYS for each in read_ranges(app, array)),
                   app["emergency_alert_second_language_code"], int(service["message_expiration_time"]) // 1000,
                   service["duplicate_compare_body"], not switch_flags(app, "TEST"))


def commit_of(checkout: Path) -> str:
    def git(*arguments: str) -> str:
        return subprocess.run(["git", "-C", checkout, *arguments], check=True, text=True,
                              stdout=subprocess.PIPE).stdout.strip()

    if git("status", "--porcelain", "res"):
        sys.exit(f"{checkout} has changes under res, so no commit names its configuration")
    return git("rev-parse", "HEAD")


def derive(app: Path, service: Path) -> Iterator[str]:
    apps, services = read_overlays(app), read_overlays(service)
    sims = {sim: make_profile(layered(apps, sim), layered(services, sim)) for sim in sorted({*apps, *services})}
    lists = list(dict.fromkeys(profile.ranges for profile in sims.values()))
    yield "/* What stock Android does by default, for each SIM. tools/android-table wrote this; do not edit it."
    yield f" *\n * CellBroadcastReceiver: {commit_of(app)}\n * CellBroadcastService:  {commit_of(service)}"
    yield " *\n * SPDX-License-Identifier: GPL-2.0-or-later\n */"
    for number, ranges in enumerate(lists):
        yield f"\nstatic const channel_range ranges_{number}[] = {{"
        for each in ranges:
            yield f"    {{{each.first}, {each.last}, PWS_SWITCH_{each.switch}, {' | '.join(each.flags) or 0}}},"
        yield "};"
    yield "\nstatic const pws_android sims[] = {"
    for (mcc, mnc), profile in sims.items():
        yield (f'    {{{mcc}, {mnc}, RANGES({lists.index(profile.ranges)}), "{profile.second_language}", '
               f"{profile.memory}, {json.dumps(profile.compares_text)}, {json.dumps(profile.shows_etws_tests)}}},")
    yield "};"


def read_json(path: Path) -> Any:
    """Android's files have comments."""
    return json.loads(re.sub(r'("[^"\n]*")|(?s:/\*.*?\*/)|//.*', r"\1", path.read_text(encoding="utf-8")))


def check(app: Path, program: str) -> bool:
    """An entry agrees if each of its channels is on or off by default, as expected, for each SIM of its region."""
    assets = app / "tests/compliancetests/assets"
    regions = read_json(assets / "region_plmn_list.json")
    entries = [(region, int(first), entry) for region, channels in
               read_json(assets / "emergency_alert_channels.json").items() for first, entry in channels.items()]
    questions = [[f"{plmn[:3]}-{plmn[3:]} {channel}" for plmn in regions[region]["mccmnc"]
                  for channel in range(first, int(entry.get("end_channel", first)) + 1)]
                 for region, first, entry in entries]
    asked = [question for each in questions for question in each]
    answers = dict(zip(asked, subprocess.run([program], input="\n".join(asked) + "\n", check=True, text=True,
                                             stdout=subprocess.PIPE).stdout.split(), strict=True))
    agreed = 0
    for (region, first, entry), each in zip(entries, questions):
        wrong = [question for question in each if answers[question] != entry["default_value"]]
        agreed += not wrong
        if wrong:
            print(f"{region}: Android expects {entry['default_value']} for {', '.join(wrong[:3])}")
    print(f"{agreed} of {len(entries)} entries agree, in {len({region for region, _, _ in entries})} regions")
    return agreed == len(entries)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--program", required=True, help=argparse.SUPPRESS)
    parser.add_argument("action", choices=["derive", "check"])
    parser.add_argument("app", type=Path)
    parser.add_argument("service", type=Path, nargs="?")
    options = parser.parse_args()
    if options.action == "check":
        return not check(options.app, options.program)
    if not options.service:
        parser.error("derive needs both checkouts")
    TABLE.write_text("\n".join(derive(options.app, options.service)) + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())

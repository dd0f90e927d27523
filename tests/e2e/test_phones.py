"""The phone models, beyond what testdata/cases covers."""
from dataclasses import replace

from harness import AREA, TEXT, TSHARK, Case, store
from pwslab import content
from pwslab.pcapng import at
from pwslab.rrc import CMAS, SECONDARY, dci, primary, segments, si, sib1

WHOLE = segments(TEXT)[0]


class Phones(Case):
    def test_a_later_repeat_delivers(self):
        first, second = (si("nr", sib) for sib in segments(TEXT, 2))
        result = self.dissect([dci(), first, dci(0x80), second, first, second, dci(0, 1), dci(), second, first])
        self.assertEqual(result.one("ue.stop_on_zero"), {4: "lost", 9: "alert"})
        self.assertEqual(result.one("ue.cause_in"), {4: "3"})
        self.assertEqual(result.one("ue.standard"), {4: "alert"})

    def test_one_etws_assembly(self):
        a, b = ([si("lte", sib) for sib in segments(TEXT, 2, identifier=n, kind=SECONDARY)] for n in (4352, 4353))
        result = self.dissect([a[0], b[0], a[1], *a])
        self.assertEqual(result.one("ue.standard"), {3: "lost", 4: "alert"})
        self.assertEqual(set(result.one("ue.cause_in")[3].split(",")), {"2"})

    def test_only_lte_drops_segments_on_a_cell_change(self):
        for rat, outcome in (("lte", "lost"), ("nr", "alert")):
            first, second = (si(rat, sib) for sib in segments(TEXT, 2))
            result = self.dissect([sib1(rat, [CMAS]), first, sib1(rat, cell=2), sib1(rat, [CMAS]), second])
            self.assertEqual(result.one("ue.standard"), {5: outcome})

    def test_empty_coordinates_and_damage(self):
        sibs = [*segments(TEXT, 2, [AREA, b""]), *segments(b"hello", serial=1), *segments(TEXT, 1, AREA[:-1], serial=2)]
        result = self.dissect([si("lte", sib) for sib in sibs])
        self.assertEqual(result.one("ue.standard"), {2: "alert", 3: "lost", 4: "alert without area"})
        self.assertEqual(result.one("ue.no_empty")[2], "lost")
        self.assertEqual(result.one("ue.legacy")[2], "alert without area")

    def test_duplicates_follow_plmn_scope_and_time(self):
        in_cell = replace(WHOLE, serial=0x0010)
        capture = []
        for cell, plmn in ((1, "00101"), (2, "00101"), (3, "00102")):
            capture += [sib1("nr", [CMAS], cell, plmn), si("nr", WHOLE), si("nr", in_cell)]
        capture += [at(25 * 3600, sib1("nr", [CMAS], 4)), si("nr", WHOLE)]
        outcomes = self.dissect(capture).one("ue.standard")
        self.assertEqual({frame for frame, outcome in outcomes.items() if outcome != "alert"}, {5})
        self.assertEqual(outcomes[5], "duplicate")

    def test_primary_and_secondary_are_no_duplicates(self):
        secondary = segments(TEXT, identifier=4354, serial=0x3000, kind=SECONDARY)[0]
        result = self.dissect([dci(), si("nr", primary()), si("nr", secondary)])
        self.assertEqual(result.one("ue.standard"), {2: "alert", 3: "alert"})
        self.assertEqual(result.one("paged_in"), {2: "1", 3: "1"})

    def test_cpneru_is_not_repeated_when_sib1_comes_late(self):
        result = self.dissect([si("lte", primary()), sib1("lte", [0]), si("lte", primary())])
        self.assertEqual(result.one("cpneru"), {1: '+CPNERU: "1102","3000","0580"'})

    def test_geo_fencing(self):
        capture = [si("lte", sib) for sib in segments(TEXT, 2, AREA) + segments(TEXT, 1, content.wait(5), serial=1)]
        result = self.dissect(capture, "-opws.ue_location:0,0")
        self.assertEqual(result.one("ue.standard"), {2: "outside area", 3: "alert"})
        self.assertEqual(result.one("ue.legacy")[2], "alert without area")
        self.assertEqual(result.one("area.contains_ue"), {2: "0"})

    def test_bad_location_shows_the_form(self):
        done = TSHARK.execute(["tshark", "-r", store([si("nr", WHOLE)]), "-opws.ue_location:Munich"])
        self.assertIn(b"LAT,LON", done.stderr)

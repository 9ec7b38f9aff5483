"""Reports, cases and waivers that the release wrote, in the folder that holds them:

oledcosim run faulty.vec --write-waivers waivers.txt
oledcosim run faulty.vec --json report.json
oledcosim export --chip ssd1306 --seed 1 --count 3 --out cases.json
"""

import json
import shutil
import sys

from harness import SOURCE, ProgramTest
from released import STORED

WORDING = ("message", "fix")


def lost(old, new, path=""):
    """Where `new` no longer says what `old` said. Keys may be added, and wording may change."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [place for key in old for place in (
            [f"{path}/{key}"] if key not in new else
            [] if key in WORDING else lost(old[key], new[key], f"{path}/{key}"))]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [place for index, pair in enumerate(zip(old, new))
                for place in lost(*pair, f"{path}/{index}")]
    return [] if old == new else [path]


class StoredReports(ProgramTest):
    def assert_nothing_is_lost(self, name, corrected=()):
        old, new = (json.loads((folder / name).read_text()) for folder in (STORED, self.folder))
        self.assertEqual(lost(old, new), list(corrected))

    def test_only_added_keys_and_wording_are_excused(self):
        old = {"a": [{"b": 1, "message": "x"}]}
        for new, places in (([{"b": 1, "message": "y", "c": 2}], []), ([], ["/a"]),
                            ([{"b": "1", "message": "x"}], ["/a/0/b"]),
                            ([{"b": 1}], ["/a/0/message"])):
            self.assertEqual(lost(old, {"a": new}), places)

    def test_a_report_keeps_its_keys_and_values(self):
        shutil.copy(STORED / "faulty.vec", self.folder)
        self.oledcosim("run", "faulty.vec", "--json", "report.json", status=1)
        self.assert_nothing_is_lost("report.json")

    def test_a_seed_exports_the_cases_that_it_did(self):
        self.oledcosim("export", "--chip", "ssd1306", "--seed", 1, "--count", 3, "--out",
                       "cases.json")
        # Each case ends in a frame's first row, where the release had FR high.
        self.assert_nothing_is_lost("cases.json", [f"/cases/{i}/after/pins/fr" for i in range(3)])

    def test_the_shipped_replayer_reads_the_stored_cases(self):
        done = self.oledcosim(SOURCE / "bench/conformance/export/tests/ssd1306.py",
                              STORED / "cases.json", program=sys.executable)
        self.assertEqual(done.stdout, "3 matched, 0 differed, 0 skipped\n")

    def test_waivers_cover_what_they_covered(self):
        self.oledcosim("run", STORED / "faulty.vec", "--strict", "--waivers",
                       STORED / "waivers.txt", "--json", "waived.json")
        self.assertEqual(json.loads((self.folder / "waived.json").read_text())["stale_waivers"], [])

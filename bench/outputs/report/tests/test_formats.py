"""JSON, JUnit and HTML, as Python's own parsers read them."""

import base64
import io
import json
import os
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

from harness import ProgramTest, vector
from PIL import Image

GOOD = vector("ssd1306", "spi4", "reset\ncmd 8D 14")
BREACH = vector("ssd1306", "spi4", "reset\ntiming tCSS 5ns\ncmd E3\ncmd E3")
REPORTS = ("--json", "r.json", "--junit", "r.xml", "--html", "r.html")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.source = path.read_text(encoding="utf-8")
        self.elements, self.text = [], ""
        self.feed(self.source)

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def pictures(self):
        return {attributes["alt"]: Image.open(io.BytesIO(base64.b64decode(
            attributes["src"].removeprefix("data:image/png;base64,"), validate=True)))
            for tag, attributes in self.elements if tag == "img"}

    def drawings(self):
        return [ElementTree.fromstring(svg) for svg in re.findall("<svg.*?</svg>", self.source)]


class Formats(ProgramTest):
    def run_all(self, *arguments, status):
        self.done = self.oledcosim("run", *arguments, *REPORTS, status=status)
        self.runs = json.loads((self.folder / "r.json").read_bytes())["runs"]
        self.suite = ElementTree.parse(self.folder / "r.xml").getroot().find("testsuite")
        self.page = Page(self.folder / "r.html")

    def test_every_junit_element_has_its_simulated_time(self):
        for name, text in (("a.vec", GOOD + "wait 1.5s"), ("b.vec", GOOD + "wait 20ms"),
                           ("c.vec", "nonsense")):
            self.write(name, text)
        self.run_all("a.vec", "b.vec", "c.vec", status=2)
        root = ElementTree.parse(self.folder / "r.xml").getroot()
        self.assertEqual([element.get("time") for element in (root, self.suite, *self.suite)],
                         ["1.520", "1.520", "1.500", "0.020", "0.000"])

    def test_a_pass_a_failure_and_an_unusable_input(self):
        for name, text in (("a.vec", GOOD), ("b.vec", BREACH), ("c.vec", GOOD + "nonsense")):
            self.write(name, text)
        self.run_all("a.vec", "b.vec", "c.vec", status=2)
        self.assertEqual([(run["file"], run["verdict"], run["status"], len(run["findings"]))
                          for run in self.runs],
                         [("a.vec", "pass", 0, 0), ("b.vec", "fail", 1, 1),
                          ("c.vec", "fail", 2, 0)])
        self.assertIn("c.vec:6: ", self.runs[2]["cause"])
        self.assertEqual([self.suite.get(key) for key in ("tests", "failures", "errors")],
                         ["3", "1", "1"])
        self.assertEqual([(case.get("name"), case[0].tag, case[0].get("type"))
                          for case in self.suite],
                         [("a.vec", "system-out", None), ("b.vec", "failure", "timing.tCSS"),
                          ("c.vec", "error", "unusable")])
        self.assertIn("b.vec:6: error timing.tCSS", self.suite[1][0].text)
        self.assertIn("2 of 3 runs failed", self.page.text)
        self.assertIn(self.runs[2]["cause"], self.page.text)
        self.assertEqual(re.findall(r"(PASS|FAIL) (\w).vec", self.page.text),
                         [("FAIL", "b"), ("FAIL", "c"), ("PASS", "a")])

    def test_json_gives_a_breach_in_numbers(self):
        run = self.report("run", self.write("v.vec", BREACH), "--allow", "timing.tCSS", status=0)
        (finding,) = run["findings"]
        wanted = {"rule": "timing.tCSS", "severity": "error", "count": 2, "line": 6, "waived": True,
                  "fails": False, "measured_ps": 5000, "limit_ps": 20000}
        self.assertEqual({key: finding[key] for key in wanted}, wanted)
        margins = {margin["symbol"]: margin for margin in run["margins"]}
        self.assertEqual([margins["tCSS"][key] for key in ("status", "margin_ps", "time_ps")],
                         ["broken", -15000, finding["time_ps"]])
        self.assertEqual(margins["tR"]["status"], "not checked")
        self.assertNotIn("worst_ps", margins["tR"])
        self.assertEqual((run["chip"], run["bus"], run["words"]), ("ssd1306", "spi4", 2))

    def test_a_report_on_standard_output_has_it_alone(self):
        for names in (["v.vec"], ["v.vec", "v.vec"]):
            self.write("v.vec", BREACH)
            done = self.oledcosim("run", *names, "--json", "-", status=1)
            self.assertEqual(len(json.loads(done.stdout)["runs"]), len(names))
            self.assertEqual(done.stderr.count("FAIL v.vec"), len(names))

    def test_users_text_stays_text(self):
        name = os.fsdecode(b"<script x='\">&amp;]]>\x1b[2J\n\xff\xc2\x9b\xe2\x80\xae\xc3\xa9.vec")
        shown = "<script x='\">&amp;]]>\\x1B[2J\\x0A\\xFF\\u009B\\u202Eé.vec"
        self.write(name, BREACH)
        self.write("bad.vec", GOOD + "<img/src=x>\x07\uffff")
        self.run_all(name, "bad.vec", "--artifacts", "<b>", status=2)
        self.assertEqual(self.runs[0]["file"], name.replace(os.fsdecode(b"\xff"), "\\xFF"))
        self.assertEqual(self.suite[0].get("name"), shown)
        self.assertIn(shown, self.page.text)
        self.assertIn("<img/src=x>", self.page.text)
        self.assertNotIn("script", [tag for tag, _ in self.page.elements])
        self.assertEqual(list(self.page.pictures()), ["Actual"])
        self.assertIn(shown + ":6: error", self.done.stdout)
        for text in (self.done.stdout, self.done.stderr, self.page.source):
            self.assertNotRegex(text, "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e\ufffd\uffff]")

    def test_page_shows_the_three_pictures(self):
        self.write("v.vec", vector("ssd1306", "spi4", "panel seg=0..2 com=0..0\nreset\n"
                                   "cmd 8D 14\ndata 01 00 01\ncmd AF"))
        self.run_all("v.vec", "--expect", self.write("e.pgm", "P2 3 1 1 0 1 1"), status=1)
        pictures = self.page.pictures()
        self.assertEqual(pictures["Actual"].tobytes(), b"\xff\x00\xff")
        self.assertEqual(pictures["Expected"].tobytes(), b"\x00\xff\xff")
        self.assertEqual(len(set(pictures["Difference"].getdata())), 3)
        self.assertNotRegex(self.page.source, r"https?:|href=|url\(")

    def test_page_draws_a_breach_to_scale_between_its_edges(self):
        self.run_all(self.write("v.vec", BREACH), status=1)
        (drawing,) = self.page.drawings()
        parts = list(drawing)
        edges = {label.text: [int(x) for x in re.findall(r"H(\d+)V", wire.get("d"))]
                 for label, wire in zip(parts, parts[1:]) if label.text in ("cs", "sclk")}
        band = drawing.find("rect[@class='mark']")
        left, width = int(band.get("x")), int(band.get("width"))
        self.assertIn(left, edges["cs"])
        self.assertIn(left + width, edges["sclk"])
        limit = int(re.search(r"H(\d+)", drawing.find("path[@class='limit']").get("d"))[1])
        self.assertAlmostEqual((limit - left) * 5 / 20, width, delta=1)
        self.assertLessEqual({"tCSS: 5 ns", "at least 20 ns"}, set(drawing.itertext()))

    def test_a_flood_of_one_rule_leaves_a_drawing_for_the_next(self):
        flood = "cmd " + bytes(range(0xE4, 0x100)).hex(" ")
        self.run_all(self.write("v.vec", f"{GOOD}{flood}\ntiming tCSS 5ns\ncmd E3"), status=1)
        self.assertEqual([svg.get("aria-label").split()[-1] for svg in self.page.drawings()],
                         ["command.undefined"] * 3 + ["timing.tCSS"])

    def test_page_of_a_long_run_keeps_head_tail_and_findings(self):
        filler = "cmd A6\ndata 55\n" * 10000
        body = f"reset\ncmd 81 01\n{filler}cmd 81 02 FF 81 03\n{filler}cmd 81 04"
        self.write("v.vec", vector("ssd1306", "spi4", body))
        self.run_all("v.vec", "--engine", "ref", status=1)
        self.assertLess(len(self.page.source), 50_000)
        self.assertEqual(re.findall(r"level \d|left out;|command.undefined:", self.page.text),
                         ["level 1", "left out;", "level 2", "command.undefined:", "level 3",
                          "left out;", "level 4"])
        (drawing,) = self.page.drawings()
        self.assertIn("FFh undefined opcode", drawing.itertext())

    def test_page_of_many_runs_stays_small_and_names_each(self):
        names = [self.write(f"{n}.vec", BREACH + "cmd FF" + " E3" * 100).name for n in range(300)]
        self.run_all(*names, "--engine", "ref", status=1)
        self.assertLess(len(self.page.source), 1_000_000)
        self.assertEqual(re.findall(r"<b>(\d+\.vec)", self.page.source), names)

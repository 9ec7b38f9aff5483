"""VCD as each simulator writes it, through files and pipes, whole and damaged."""

import os
import re
import subprocess
import threading

from waves import WORDS, CaptureTest, parallel, spi, vcd


def shortened(value):
    return value.lstrip("0") or "0"


class Dialects(CaptureTest):
    def test_timescales_give_the_same_time(self):
        for timescale, ticks in [("1 fs", 1e6), ("\n\t1ps\n", 1e3), ("100 ps", 10), ("1NS", 1),
                                 ("10ns", 0.1)]:
            with self.subTest(timescale):
                found = self.findings(vcd(spi().reset(2000), timescale, ticks))["timing.tRES"]
                self.assertEqual(found["time_ps"], (spi().rows[-1][0] + 3000) * 1000)

    def test_buses(self):
        for bus in ("6800", "8080"):
            wave = parallel(bus)
            for name, text in {
                "icarus": vcd(wave, spell=shortened),
                "ghdl": vcd(wave, bits="[7:0]", spell=lambda v: v.translate({48: "L", 49: "H"})),
                "ascending": vcd(wave, bits="[0:7]"),
                "offset": vcd(wave, bits=" [15:8]"),
                "simavr": vcd(wave, bits=""),
                "modelsim": vcd(wave.split("d [{}]")),
            }.items():
                with self.subTest(bus=bus, dialect=name):
                    self.check(text, bus=bus)

    def test_layouts(self):
        text = vcd(spi())
        head, body = text.split("$enddefinitions $end\n")
        head += "$enddefinitions $end\n"
        for name, content in {
            "crlf": text.replace("\n", "\r\n"),
            "cr": text.replace("\n", "\r"),
            "utf-16": text.encode("utf-16"),
            "blank lines and indents": text.replace("\n", "\n\n  "),
            "sigrok": "META samplerate: 1\n" + head + re.sub(r"\n(?!#)", " ", body) + "\n",
            "no scope": re.sub(r"\$(scope module tb|upscope) \$end", "", text),
            "dumpvars first": head + "$dumpvars\nx!\nx$\n$end\n" + body,
            "repeated times": head + re.sub(r"(#\d+\n)([01].\n)", r"\1\2\1", body),
            "comments": "$comment #5 $var $end\n" + head + body + "$comment b1 $end\n",
            "one-bit vectors": head + re.sub(r"(?m)^([01])(.)$", r"b\1 \2", body),
        }.items():
            with self.subTest(name):
                self.check(content)

    def test_awkward_codes(self):
        self.check(vcd(spi(), codes={"cs": "1", "dc": "#", "res": "$", "sclk": "b1",
                                     "sdin": "a_very_long_code"}))

    def test_shared_codes_are_one_signal(self):
        aliases = "".join(f"$scope task {scope} $end $var wire 1 ! oled_cs $end $upscope $end\n"
                          for scope in "ab")
        self.assertIn("cs=tb.a.oled_cs", self.check(vcd(spi(), declarations=aliases)))

    def test_other_kinds_of_variable(self):
        text = vcd(spi(), declarations="$var real 64 R volts $end $var string 1 S state $end "
                   "$var parameter 300000 P rom $end $var event 1 E tick $end")
        text += "r3.3e0 R\nsIDLE S\nb" + "10" * 150000 + " P\n1E\n"
        self.check(text)
        self.assertIn("holds no logic levels", self.refusal(text, "--pin", "cs=volts"))

    def test_a_glitch_within_one_time_is_no_edge(self):
        self.check(vcd(spi()).replace("\n1$\n", "\n1$\n0$\n1$\n"))

    def test_dumpoff(self):
        wave = spi()
        end = wave.rows[-1][0]
        gap = (f"#{end + 10}\n$dumpoff\nx!\nx\"\nx#\nx$\nx%\n$end\n"
               f"#{end + 900}\n$dumpon\n1!\n0\"\n1#\n1$\n1%\n$end\n")
        text = vcd(wave.step(1000).step(1000).send(WORDS))
        text = text.replace(f"#{end + 1000}\n", gap)
        self.check(text, words=WORDS * 2)
        self.assertIn("890 ns", self.findings(text)["capture.truncated"]["message"])

    def test_findings_give_the_line(self):
        wave = spi().reset(2000)
        text = vcd(wave)
        line = text.splitlines().index(f"#{wave.rows[-2][0]}") + 1
        for content in (text, text.replace("\n", "\r\n")):
            self.assertEqual(self.findings(content)["timing.tRES"]["line"], line)

    def test_sigrok_exports_are_sampled(self):
        text = vcd(spi(half=40))
        stated = "$comment Acquisition with 5/8 channels at 25 MHz $end\n" + text
        for content, flags, severity in [(text, [], "error"), (stated, [], "note"),
                                         (text, ["--sample-rate", "25M"], "note"),
                                         (stated, ["--sample-rate", "exact"], "error")]:
            self.assertEqual(self.findings(content, *flags)["timing.tcycle"]["severity"], severity)


class Pipes(CaptureTest):
    def test_standard_input(self):
        for name in ("-", "/dev/stdin"):
            done = self.oledcosim("check", name, "--chip", "ssd1306", "--bus", "spi4", "--trace",
                                  input=vcd(spi()))
            self.assertIn("contrast", done.stdout)

    def test_fifo(self):
        path = self.folder / "fifo"
        os.mkfifo(path)
        writer = threading.Thread(target=path.write_text, args=[vcd(spi())], daemon=True)
        writer.start()
        self.check(path)
        writer.join()

    def test_a_real_simulator(self):
        self.write("tb.v", """`timescale 1ns/1ps
            module tb; reg oled_csn, oled_sck, oled_mosi, oled_dc; reg [7:0] word = 8'hA7;
            initial begin $dumpfile("dump.vcd"); $dumpvars;
              #100 {oled_csn, oled_sck, oled_dc} = 3'b100; #100 oled_csn = 0;
              repeat (8) begin oled_mosi = word[7]; word = word << 1;
                #100 oled_sck = 1; #100 oled_sck = 0; end
              #100 oled_csn = 1; oled_mosi = 1'bz; end endmodule""")
        subprocess.run("iverilog tb.v && vvp a.out", shell=True, cwd=self.folder, check=True,
                       capture_output=True)
        self.check(self.folder / "dump.vcd", words=[("C", 0xA7)])


class Damage(CaptureTest):
    def test_a_truncated_file_is_checked_as_far_as_it_goes(self):
        for tail in ("#12", "#", "1", "b101", "b101 ", "$dumpall\n1!\n", "$comment so far", "$du"):
            with self.subTest(tail):
                self.assertEqual(self.faults(vcd(spi()) + tail), {"capture.truncated"})
                self.check(vcd(spi()) + tail, status=1)

    def test_a_missing_last_line_end_is_mentioned(self):
        self.assertIn("may be truncated", self.check(vcd(spi()).rstrip()))

    def test_bad_lines(self):
        text = vcd(spi())
        line = text.count("\n") + 1
        for tail, cause in [("#5", "time runs backwards"), ("#" + "9" * 30, "overflows"),
                            ("#5000000000000000", "overflows"), ("#1.5", "not a time"),
                            ("1?", "not the code"), ("b2 !", "not in 0, 1, x and z"),
                            ("junk", "not a time, a value or a keyword"), ("\0", "NUL")]:
            with self.subTest(tail):
                message = self.refusal(text + tail + "\n#9999999\n", "--save", "saved.vec")
                self.assertRegex(message, f"capture:{line}: .*{cause}")
                self.assertFalse((self.folder / "saved.vec").exists())

    def test_bad_headers(self):
        text = vcd(spi())
        for content, cause in [
            ("", "empty"), (text[:100], "ends before \\$enddefinitions"),
            (text.replace("1ns", "3 weeks"), ":1: .*not a timescale"),
            (text.replace("$timescale 1ns $end", ""), "no \\$timescale.*--time-unit"),
            (text.replace("wire 1 !", "wire one !"), ":4: \\$var needs"),
            (text.replace("wire 1 !", "port 1 !"), "extended VCD"),
            ("$scope module deep $end\n" * 5000, "limit"),
            (text + "b" + "1" * (40 << 20), "limit"),
            (b"BZh91AY", "bzcat"), (bytes(range(256)), "not a VCD"),
        ]:
            with self.subTest(cause):
                self.assertRegex(self.refusal(content), cause)

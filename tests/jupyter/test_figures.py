"""Figures saved from a notebook, read back by other programs."""

import os
import re
import struct
import sys
import xml.etree.ElementTree as xml

from support import FIRST_CELL, LINE, ROOT, SIMULATION, SPIRAL, ScratchTest, blob, run

from headless import Page

NAME = """</script><b>$x$ %{y} R&D; &amp; ]]> "δ" 'a'"""
SAVE = f'''{SIMULATION}
var solution = simulation.Run(0.25, 0.5);
var named = Charts.Lines("x", "y", Series.Line("""{NAME}""", [1, 2], [3, 4]), Series.Line("bell\\a", [1, 2], [4, 3])).WithSize(641, 333);
foreach (string format in new[] {{ "html", "svg", "pdf", "png" }})
    named.Save($"named.{{format}}");
Charts.DensityFromAbove(simulation.WithSpacing(0.02).Run(1e-6).Final).Save("cloud.pdf");
{SPIRAL}.Save("scene.pdf");
Charts.Animation(solution).Save("animation.html");'''
FILES = """solution.Save("run.npz");
Solution.Load("run.npz").Final.SaveCsv("final.csv");
if (Particles.ReadCsv("final.csv").Count != solution.Final.Count) throw new Exception("Particles were lost.");"""

DRAWN = """(async () => {
  const chart = document.querySelector("[data-blob-chart]");
  while (chart.dataset.blobChart === "waiting") await new Promise(done => setTimeout(done, 50));
  return %s;
})()"""
PRESS_PLAY = """await new Promise(done => {
  chart.on("plotly_animated", () => done(chart.querySelector(".slider-label").textContent));
  chart.querySelector(".updatemenu-button").dispatchEvent(new MouseEvent("click"));
})"""


class FigureTest(ScratchTest):
    def read(self, *command):
        result = run(*command, cwd=self.folder)
        self.assertEqual(result.returncode, 0, result.stdout)
        return result.stdout

    def images_in(self, pdf):
        return self.read("pdfimages", "-list", pdf).splitlines()[2:]

    def test_our_kernel_saves_every_format(self):
        self.read(sys.executable, ROOT / "environment/check_notebooks.py", self.notebook("a.ipynb", FIRST_CELL, SAVE, FILES))

        with self.subTest("SVG"):
            svg = xml.parse(self.folder / "named.svg").getroot()
            self.assertEqual((svg.get("width"), svg.get("height")), ("641", "333"))
            self.assertIn(NAME, list(svg.itertext()))

        with self.subTest("PNG"):
            self.assertEqual(struct.unpack(">II", (self.folder / "named.png").read_bytes()[16:24]), (3 * 641, 3 * 333))

        with self.subTest("PDF"):
            facts = self.read("pdfinfo", "named.pdf")
            self.assertRegex(facts, r"Pages: +1\n")
            for points, pixels in zip(re.search(r"Page size: +(\S+) x (\S+)", facts).groups(), (641, 333)):
                self.assertAlmostEqual(float(points), 0.75 * pixels, delta=1)
            self.assertIn(NAME, self.read("pdftotext", "named.pdf", "-"))
            self.assertEqual({font.split()[-5] for font in self.read("pdffonts", "named.pdf").splitlines()[2:]}, {"yes"}, "a font is not embedded")
            self.assertEqual(self.images_in("named.pdf") + self.images_in("cloud.pdf"), [])
            self.assertIn(b"/Shading", (self.folder / "cloud.pdf").read_bytes(), "the colour bar is missing")
            self.assertNotEqual(self.images_in("scene.pdf"), [])

        with self.subTest("HTML"), Page() as page:
            page.open((self.folder / "named.html").as_uri())
            self.assertEqual(page.evaluate(DRAWN % 'chart.querySelector(".legendtext").textContent'), NAME)
            page.open((self.folder / "animation.html").as_uri())
            self.assertRegex(page.evaluate(DRAWN % PRESS_PLAY), r"= 0\.5$")

    def test_without_a_browser_a_page_is_saved_and_an_old_picture_is_kept(self):
        (self.folder / "a.pdf").write_text("before")
        notebook = self.notebook("a.ipynb", FIRST_CELL, f'{LINE}.Save("a.html");', f'{LINE}.Save("a.pdf");')

        result = blob("reproduce", notebook, "--out", self.folder / "report", env={**os.environ, "BLOB_BROWSER": "absent"})

        self.assertEqual(result.returncode, 1, result.stdout)
        self.assertIn('BLOB_BROWSER is "absent"', result.stdout)
        self.assertTrue((self.folder / "a.html").exists())
        self.assertEqual((self.folder / "a.pdf").read_text(), "before")

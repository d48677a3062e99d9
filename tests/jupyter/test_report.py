"""What only a browser can tell of a report."""

from support import FIRST_CELL, LINE, ScratchTest, blob

from headless import Page

ANIMATION = f"""var chart = {LINE};
Plotly.NET.GenericChart.getLayout(chart).SetProperty("frames", new[] {{ new {{ name = "end", data = new[] {{ new {{ y = new[] {{ 7, 8, 9 }} }} }} }} }});
chart"""

PLAY = """(async () => {
  const chart = document.querySelector("[data-blob-chart]");
  while (chart.dataset.blobChart === "waiting") await new Promise(done => setTimeout(done, 50));
  await Plotly.animate(chart, ["end"], { transition: { duration: 0 } });
  return chart.data[0].y;
})()"""


class ReportTest(ScratchTest):
    def test_a_moved_report_has_its_fonts_and_plays_animations(self):
        result = blob("reproduce", self.notebook("a.ipynb", FIRST_CELL, ANIMATION), "--out", self.folder / "report")
        self.assertEqual(result.returncode, 0, result.stdout)
        moved = (self.folder / "report").rename(self.folder / "moved")

        with Page() as page:
            page.open((moved / "a.html").as_uri())
            self.assertEqual(page.evaluate(PLAY), [7, 8, 9])
            # Loading a font that is missing or broken throws.
            self.assertIn("KaTeX_Math-Italic", page.evaluate("Promise.all([...document.fonts].map(async font => (await font.load()).family))"))

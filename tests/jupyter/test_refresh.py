"""blob refresh with a real browser."""

import os

import nbformat
from support import FIRST_CELL, LINE, SPIRAL, ScratchTest, blob

from headless import Page

DENSE_CHART = """Plotly.NET.GenericChart Dense(int seed) => Chart.Combine(Enumerable.Range(1, 60).Select(k =>
    Chart.Line<int, double, string>(Enumerable.Range(0, 100), Enumerable.Range(0, 100).Select(i => k * Math.Sin(seed + i * k / 300.0)))))
    .WithSize(900, 450);"""

MEASURE = """(async () => {
  const image = new Image();
  image.src = "data:image/png;base64,%s";
  await image.decode();
  const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
  canvas.drawImage(image, 0, 0);
  const bytes = canvas.getImageData(0, 0, image.width, image.height).data;
  let coloured = 0;
  for (let i = 0; i < bytes.length; i += 4) coloured += Math.abs(bytes[i] - bytes[i + 2]) > 80;
  return { width: image.width, coloured };
})()"""


class RefreshTest(ScratchTest):
    def test_a_dozen_dense_charts_become_pictures_within_a_megabyte(self):
        path = self.notebook("a.ipynb", FIRST_CELL, DENSE_CHART, SPIRAL, *(f"Dense({seed})" for seed in range(11)))

        result = blob("refresh", path)

        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertLess(path.stat().st_size, 1_000_000)
        self.assertNotIn("<script", path.read_text())
        notebook = nbformat.read(path, as_version=4)
        nbformat.validate(notebook)
        with Page() as page:
            for cell in notebook.cells[2:]:
                (output,) = cell.outputs
                picture = page.evaluate(MEASURE % output.data["image/png"])
                self.assertGreater(picture["coloured"], 100, cell.source)
                self.assertGreaterEqual(picture["width"], 600, cell.source)

    def test_a_broken_browser_is_named_and_the_notebook_is_kept(self):
        path = self.notebook("a.ipynb", FIRST_CELL, LINE)
        before = path.read_bytes()

        result = blob("refresh", path, env={**os.environ, "BLOB_BROWSER": "/bin/false"})

        self.assertEqual(result.returncode, 1, result.stdout)
        self.assertIn('error: The browser "/bin/false" did not start', result.stdout)
        self.assertEqual(path.read_bytes(), before)

"""The check passes a sound notebook, and fails for each fault that it is meant to find."""

from support import FIRST_CELL, LINE, ROOT, SPIRAL, ScratchTest, run


class CheckTest(ScratchTest):
    def check(self, *cells):
        return run(ROOT / "environment/check_notebooks.py", self.notebook("a.ipynb", *cells))

    def test_restyled_and_3d_charts_pass(self):
        result = self.check(
            FIRST_CELL, SPIRAL,
            LINE + ".WithXAxisStyle<int, int, string>(AxisType: Plotly.NET.StyleParam.AxisType.Log)",
            # An F# list passes through this cell, which needs the kernel's FSharp.Core to be Plotly.NET's.
            f"Plotly.NET.GenericChart.ofTraceObject(true, Plotly.NET.GenericChart.getTraces({LINE}).Head)")
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertIn("charts drawn: 3", result.stdout)

    def test_kernels_that_start_together_all_live(self):
        for k in range(4):
            self.notebook(f"{k}.ipynb", "1 + 1")
        result = run(ROOT / "environment/check_notebooks.py", "--jobs=4", self.folder)
        self.assertIn("4 of 4 passed", result.stdout)

    def test_a_throwing_cell_fails(self):
        result = self.check('throw new Exception("bo" + "om");')
        self.assertEqual(result.returncode, 1, result.stdout)
        self.assertRegex(result.stdout, r"(?s)FAILED .*a\.ipynb.*boom")

    def test_a_cell_that_does_not_compile_fails_with_the_compilers_words(self):
        result = self.check("int x = missing;")
        self.assertEqual(result.returncode, 1, result.stdout)
        self.assertIn("(1,9): error CS0103: The name 'missing' does not exist", result.stdout)

    def test_undrawn_charts_fail(self):
        result = self.check(
            FIRST_CELL, LINE,
            "Chart.Line<int, int, string>([], [])",
            # Plotly.NET's own markup, which needs the network.
            f'#r "{ROOT}/artifacts/notebook/Plotly.NET.Interactive.dll"\n'
            "HTML(Plotly.NET.Interactive.Formatters.toInteractiveHTML(Chart.Line<int, int, string>([1, 2], [1, 2])))")
        self.assertEqual(result.returncode, 1, result.stdout)
        self.assertNotIn("chart 1 of 3", result.stdout)
        self.assertIn("chart 2 of 3 is not drawn: it shows no data", result.stdout)
        self.assertIn("chart 3 of 3 is not drawn: plotly.js did not draw it", result.stdout)

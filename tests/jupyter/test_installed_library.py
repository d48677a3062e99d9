"""Our kernel gives its own copy of the library to a notebook that names none, and only to such a one."""

import os
import pathlib
import shutil
import tempfile

from jupyter_client.kernelspec import KernelSpecManager

from support import FIRST_CELL, ROOT, SIMULATION, TOOL, ScratchTest, blob, run

from live_kernel import LiveKernel

USINGS = "using BlobNotebooks; using BlobNotebooks.Views;"
CHART = f"{SIMULATION}\nCharts.Density(simulation.Run(0.5))"
WHERE = "Console.Write(typeof(BlobNotebooks.Simulation).Assembly.Location);"
PLOTLY = 'data-blob="plotly"'


class InstalledLibraryTest(ScratchTest):
    @classmethod
    def setUpClass(cls):
        """Installs the kernel from a copy of the tool, and deletes that copy."""
        scratch = pathlib.Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="blob kernel ")))
        cls.jupyter = scratch / "jupyter"
        cls.kernels = cls.jupyter / "kernels"
        tool = shutil.copytree(TOOL.parent, scratch / "tool")

        # Starting from the kernel that is installed spares a download. Its library becomes a stale one.
        installed = KernelSpecManager().get_kernel_spec("blobnotebooks").resource_dir
        shutil.copytree(installed, cls.kernels / "blobnotebooks")
        [library] = cls.kernels.glob("*/dotnet-interactive-*/blobnotebooks")
        for path in [*library.iterdir(), library / "Dropped.dll"]:
            path.write_text("stale")

        result = run("dotnet", tool / TOOL.name, "kernel", "install", env=cls.environment())
        assert result.returncode == 0, result.stdout
        shutil.rmtree(tool)

    @classmethod
    def environment(cls):
        return {**os.environ, "JUPYTER_DATA_DIR": str(cls.jupyter)}

    def test_two_usings_lead_to_a_chart(self):
        notebook = self.notebook("a.ipynb", USINGS, CHART, 'Charts.Density(simulation.Run(0.1)).Save("a.png");')

        result = run(ROOT / "environment/check_notebooks.py", notebook, env=self.environment())

        self.assertIn("charts drawn: 1", result.stdout)
        self.assertTrue((self.folder / "a.png").exists())

    def test_a_notebook_that_names_no_copy_gets_the_kernels(self):
        kernel = self.start()

        # An error in the cell that loads the library is still that cell's error.
        self.assertTrue(kernel.run(f"{USINGS}\nint x = missing;").failed)
        self.assertFalse(kernel.run(USINGS).failed)
        self.assert_library_is_in(self.kernels, kernel)

        # Running the first cell again has cleared its output, so plotly.js must come again, and only there.
        self.assertEqual(1, "".join(kernel.run(f"{USINGS}\nusing Plotly.NET.CSharp;").html).count(PLOTLY))
        self.assertEqual(0, "".join(kernel.run(CHART).html).count(PLOTLY))

        for cell in [FIRST_CELL, f'#r "nuget: BlobNotebooks.Interactive"\n{USINGS}']:
            too_late = kernel.run(cell)
            self.assertTrue(too_late.failed)
            self.assertIn("Restart the kernel", too_late.text)
        self.assertFalse(kernel.run(CHART).failed)

    def test_a_notebook_that_names_a_copy_gets_that_one(self):
        kernel = self.start()
        self.assertEqual([], kernel.run('// using BlobNotebooks;\nvar name = "BlobNotebooks";').html)
        self.assertTrue(kernel.run(f'#load "moved/environment/setup.csx"\n{USINGS}').failed)

        for _ in range(2):
            self.assertEqual(1, "".join(kernel.run(FIRST_CELL).html).count(PLOTLY))

        self.assert_library_is_in(ROOT / "artifacts/notebook", kernel)

    def test_also_through_a_script_of_its_own(self):
        (self.folder / "mine.csx").write_text(f'#load "{ROOT}/environment/setup.csx"')
        kernel = self.start()

        self.assertFalse(kernel.run(f'#load "mine.csx"\n{USINGS}').failed)

        self.assert_library_is_in(ROOT / "artifacts/notebook", kernel)

    def test_also_by_a_bare_reference(self):
        kernel = self.start()

        self.assertFalse(kernel.run(f'#r "{ROOT}/artifacts/notebook/BlobNotebooks.dll"').failed)

        self.assert_library_is_in(ROOT / "artifacts/notebook", kernel)

    def test_the_tool_runs_a_notebook_that_names_no_copy(self):
        notebook = self.notebook("a.ipynb", USINGS, CHART)

        for command in [["reproduce", notebook, "--out", self.folder / "report"], ["refresh", notebook]]:
            result = blob(*command)
            self.assertEqual(0, result.returncode, result.stdout)

        self.assertIn("Plotly.newPlot", (self.folder / "report/a.html").read_text())
        self.assertIn("image/png", notebook.read_text())

    def start(self):
        kernel = LiveKernel(self.folder, self.kernels)
        self.addCleanup(kernel.close)
        return kernel

    def assert_library_is_in(self, folder, kernel):
        place = kernel.run(WHERE).text
        self.assertTrue(pathlib.Path(place).is_relative_to(folder), place)

"""Follows README.md from a fresh clone, and docs/packages.md in an empty folder. Both see the last commit only."""

import json
import os
import re
import shutil
import sys
import zipfile

from empty_project import ProjectTest
from packed_clone import ROOT

PACKAGES = ["BlobNotebooks", "BlobNotebooks.Views", "BlobNotebooks.Interactive", "BlobNotebooks.Cli"]
STOCK_KERNEL = re.search(r'Version = "(.*)"', (ROOT / "src/BlobNotebooks.Cli/Jupyter/KernelTool.cs").read_text(encoding="utf-8"))[1]

NOTEBOOK_CELLS = [
    """var solution = Simulation.InDimension(1).WithKernel(Kernels.Newtonian())
    .WithInitialDensity(Densities.Polynomial(2)).WithSpacing(0.25).Run(0.5);
solution.Save("notebook.npz");
Solution.Load("notebook.npz").Final.SaveCsv("final.csv");
Charts.Density(solution).Save("notebook.pdf");
$"read {Particles.ReadCsv("final.csv").Count} particles\"""",
    "solution.Final.ToDataFrame()",
    "Charts.Density(solution)",
]


class PackageTest(ProjectTest):
    def check(self, *arguments):
        return self.in_project(sys.executable, ROOT / "environment/check_notebooks.py", *arguments)

    def test_the_command_in_the_readme_writes_a_report(self):
        self.assertRegex(self.check(self.clone / "report/02-particle-method.html"), r"charts drawn: [1-9]")

    def test_each_package_has_a_readme_docs_and_symbols(self):
        for name in PACKAGES:
            with self.subTest(name), zipfile.ZipFile(self.package(name)) as package, zipfile.ZipFile(self.package(name, "snupkg")) as symbols:
                self.assertLessEqual({"README.md", f"{name}.dll", f"{name}.xml"}, set(map(os.path.basename, package.namelist())))
                self.assertIn(f"{name}.pdb", map(os.path.basename, symbols.namelist()))

    def test_a_script_saves_a_page_with_no_browser_and_a_picture_with_one(self):
        script = self.example("#:package")
        (self.project / "script.cs").write_text(script)
        self.in_project("dotnet", "run", "script.cs", BLOB_BROWSER="absent")
        self.assert_restored_from_our_feed("BlobNotebooks.Views")
        self.assertIn("charts drawn: 1", self.check("density.html"))

        (self.project / "script.cs").write_text(script.replace(".html", ".pdf"))
        self.in_project("dotnet", "run", "script.cs")
        self.assertIn("t = 0.5", self.in_project("pdftotext", "density.pdf", "-"))

    def test_the_stock_kernel_loads_the_extension(self):
        kernel = self.scratch / "jupyter/kernels/stock"
        self.in_project("dotnet", "tool", "install", "Microsoft.dotnet-interactive", "--version", STOCK_KERNEL, "--tool-path", kernel)
        # Our spec's arguments keep the kernel on loopback and its telemetry off. The program is untouched.
        spec = json.loads((ROOT / "environment/kernel/kernel.json").read_text())
        (kernel / "kernel.json").write_text(json.dumps({**spec, "argv": [str(kernel / "dotnet-interactive"), *spec["argv"]]}))
        cells = [{"cell_type": "code", "metadata": {}, "source": code, "outputs": [], "execution_count": None}
                 for code in [self.example('#r "nuget'), *NOTEBOOK_CELLS]]
        (self.project / "first.ipynb").write_text(json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}))

        self.assertIn("charts drawn: 1", self.check("first.ipynb", "--kernel", "stock", "--out", "pages"))

        self.assert_restored_from_our_feed("BlobNotebooks.Interactive")
        page = (self.project / "pages/first.html").read_text(encoding="utf-8")
        self.assertTrue("read 7 particles" in page, "the saved particles were not read back")
        self.assertTrue("7 rows × 5 columns" in page, "the DataFrame is not shown by our formatter")
        self.assertIn("t = 0.5", self.in_project("pdftotext", "notebook.pdf", "-"))

    def test_the_tools_kernel_serves_its_own_library_unless_a_package_is_named(self):
        self.in_project("dotnet", "tool", "install", "BlobNotebooks.Cli", "--tool-path", "passing tool")
        self.in_project("passing tool/blob", "kernel", "install")
        shutil.rmtree(self.project / "passing tool")
        (elsewhere := self.scratch / "no feed").mkdir()

        for folder, first_cell, library in [
                (elsewhere, "using BlobNotebooks; using BlobNotebooks.Views;", self.scratch / "jupyter"),
                (self.project, self.example('#r "nuget'), self.cache)]:
            with self.subTest(first_cell):
                where = 'System.IO.File.WriteAllText("library.txt", typeof(Simulation).Assembly.Location);'
                cells = [{"cell_type": "code", "metadata": {}, "source": code, "outputs": [], "execution_count": None}
                         for code in [first_cell, first_cell, *NOTEBOOK_CELLS, where]]
                (folder / "ours.ipynb").write_text(json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}))

                self.assertIn("charts drawn: 1", self.check(folder / "ours.ipynb", "--out", folder))

                self.assertIn(str(library), (folder / "library.txt").read_text())
                # The first cell holds plotly.js each time that it runs.
                self.assertEqual(2, (folder / "ours.html").read_text(encoding="utf-8").count('<script data-blob="plotly">'))

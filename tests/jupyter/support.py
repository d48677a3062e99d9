"""What the tests that need Jupyter or a browser share. They run after `dotnet build` and `blob kernel install`."""

import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

import nbformat

ROOT = pathlib.Path(__file__).resolve().parents[2]
TOOL = ROOT / "src/BlobNotebooks.Cli/bin/Debug/net10.0/BlobNotebooks.Cli.dll"
sys.path.insert(0, str(ROOT / "environment"))
# No chart of a test holds the address of the remote plotly.js.
os.environ["BLOB_PLOTLY_URL"] = "off"

FIRST_CELL = f'#load "{ROOT}/environment/setup.csx"\nusing BlobNotebooks;\nusing BlobNotebooks.Views;\nusing Plotly.NET.CSharp;'
LINE = 'Chart.Line<int, int, string>([1, 2, 3], [1, 4, 9], Name: "</script><!-- label", ShowLegend: true).WithSize(700, 300)'
SPIRAL = "Chart.Line3D<int, int, int, string>([0, 1, 0], [1, 0, -1], [0, 1, 2])"
SIMULATION = """var simulation = Simulation.InDimension(2).WithKernel(Kernels.Newtonian())
    .WithInitialDensity(Densities.Polynomial(2)).WithSpacing(0.25);"""
# Steps are far shorter than 1, so this never ends by itself, however fast the machine.
ENDLESS_RUN = "var stopped = simulation.WithSpacing(0.02).Run(1e-6, 1e12);"


def run(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=900, **options)


def blob(*arguments, **options):
    return run("dotnet", TOOL, *arguments, **options)


class ScratchTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="blob test [1] ")
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def notebook(self, name, *cells):
        kernelspec = {"name": "blobnotebooks", "display_name": "C#", "language": "C#"}
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells], metadata={"kernelspec": kernelspec})
        nbformat.write(notebook, self.folder / name)
        return self.folder / name

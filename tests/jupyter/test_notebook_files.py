"""What Jupyter needs of our notebooks and `blob reproduce` does not, so that none has to run in both."""

import re
import unittest

import nbformat

from support import ROOT


class NotebookFileTest(unittest.TestCase):
    def test_each_notebook_is_valid_and_begins_by_loading_the_checkout(self):
        paths = sorted((ROOT / "notebooks").glob("*/*.ipynb"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                notebook = nbformat.read(path, as_version=4)
                nbformat.validate(notebook)

                # The tool skips this line, as it has the library already.
                first = next(cell.source for cell in notebook.cells if cell.cell_type == "code")
                scripts = re.findall(r'^#load "(.*)"', first, re.M)
                self.assertEqual([ROOT / "environment/setup.csx"], [(path.parent / name).resolve() for name in scripts])

"""The installed tool reproduces the paper from the notebooks that it carries. It sees the last commit only.

BLOB_KEEP_REPORT names a folder for the report.
"""

import os
import shutil
import unittest

from empty_project import ProjectTest


class PaperTest(ProjectTest):
    def test_the_tool_reproduces_the_paper_from_its_own_notebooks(self):
        print(said := self.in_project("sh", "-ec", self.example("dotnet tool install")))

        self.assert_restored_from_our_feed("BlobNotebooks.Cli", self.project / "tools/.store")
        self.assertIn("] notebooks/paper/01-", said)
        report = self.project / "report"
        if kept := os.environ.get("BLOB_KEEP_REPORT"):
            shutil.copytree(report, kept, dirs_exist_ok=True)
        folders = [self.clone / "notebooks" / name for name in ("paper", "beyond")]
        notebooks = [path.stem for folder in folders for path in folder.glob("*.ipynb")]
        self.assertCountEqual([page.stem for page in report.glob("*.html")], ["index", *notebooks])


if __name__ == "__main__":
    unittest.main()

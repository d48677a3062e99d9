"""A user's project as docs/packages.md sets it up: our packages in a feed, and an empty package cache."""

import os
import pathlib
import re
import shutil
import tempfile
import unittest

from packed_clone import packed_clone, run


class ProjectTest(unittest.TestCase):
    scratch: pathlib.Path
    clone: pathlib.Path
    project: pathlib.Path
    cache: pathlib.Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.scratch = pathlib.Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="blob packages ")))
        cls.clone, cls.project, cls.cache = packed_clone(), cls.scratch / "my project", cls.scratch / "cache"
        shutil.copytree(cls.clone / "artifacts/packages", cls.project / "feed")
        (cls.project / "nuget.config").write_text(cls.example("<configuration>"))

    @classmethod
    def example(cls, beginning: str) -> str:
        """The block of code in docs/packages.md that begins so."""
        page = (cls.clone / "docs/packages.md").read_text(encoding="utf-8")
        return re.findall(rf"^```\w+\n({re.escape(beginning)}.*?)^```", page, re.M | re.S)[0]

    def in_project(self, *command: str | pathlib.Path, **variables: str) -> str:
        places = {"NUGET_PACKAGES": str(self.cache), "JUPYTER_DATA_DIR": str(self.scratch / "jupyter")}
        return run(*command, cwd=self.project, env={**os.environ, **places, **variables})

    def package(self, name: str, ending: str = "nupkg") -> pathlib.Path:
        [path] = (self.project / "feed").glob(f"{name}.[0-9]*.{ending}")
        return path

    def assert_restored_from_our_feed(self, name: str, cache: pathlib.Path | None = None) -> None:
        [restored] = ((cache or self.cache) / name.lower()).rglob(f"{name.lower()}.[0-9]*.nupkg")
        self.assertTrue(restored.read_bytes() == self.package(name).read_bytes(), f"{name} came from another feed")

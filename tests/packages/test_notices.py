"""The tool's package holds the notices of all that it carries. It sees the last commit only."""

import json
import pathlib
import re
import unittest
import zipfile
from xml.etree import ElementTree

from packed_clone import packed_clone

TOOL = "tools/net10.0/any/"
# Words that the text of each licence is known to have.
PHRASES = {
    "MIT": "Permission is hereby granted, free of charge",
    "Apache-2.0": "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION",
    "BSD-2-Clause": "Redistributions in binary form must reproduce",
}


def words(text):
    return " ".join(text.replace("\0", "").split())


class NoticesTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        [path] = (packed_clone() / "artifacts/packages").glob("BlobNotebooks.Cli.*.nupkg")
        with zipfile.ZipFile(path) as package:
            cls.files = {pathlib.PurePosixPath(name).name for name in package.namelist()}
            notices = package.read(TOOL + "THIRD-PARTY-NOTICES.txt").decode()
            dependencies = json.loads(package.read(TOOL + "BlobNotebooks.Cli.deps.json"))

        listing, *texts = re.split(r"^======== Text \d+ ========$", notices, flags=re.M)
        cls.texts = [words(text) for text in texts]
        cls.entries = dict(re.findall(r"^(\S+ \S+)\n((?:  .*\n)+)", listing, re.M))

        # What the runtime is told to load is a second account of what the tool carries.
        [libraries] = dependencies["targets"].values()
        cls.carried = {
            name: [*assets.get("runtime", {}), *assets.get("runtimeTargets", {})]
            for name, assets in libraries.items()
            if dependencies["libraries"][name]["type"] == "package"
        }
        assets = packed_clone() / "src/BlobNotebooks.Cli/obj/project.assets.json"
        cls.caches = json.loads(assets.read_text(encoding="utf-8"))["packageFolders"]

    def folder(self, package):
        folders = [pathlib.Path(cache, package.lower()) for cache in self.caches]
        return next(filter(pathlib.Path.exists, folders))

    def test_every_library_in_the_tool_is_ours_or_from_a_known_package(self):
        known = {pathlib.PurePosixPath(file).name for files in self.carried.values() for file in files}
        libraries = {name for name in self.files if name.endswith((".dll", ".so", ".dylib"))}
        self.assertGreater(len(libraries), 50)
        self.assertEqual([], [name for name in libraries - known if not name.startswith("BlobNotebooks")])

    def test_each_package_has_its_copyright_its_licence_and_its_own_notices(self):
        [fonts] = [name.replace(" ", "/") for name in self.entries if name.startswith("RaTeX.Avalonia ")]
        for package in [fonts, *(name for name, files in self.carried.items() if files)]:
            with self.subTest(package):
                self.check_entry(self.entries[package.replace("/", " ")], self.folder(package))

    def check_entry(self, entry, folder):
        texts = [self.texts[int(number) - 1] for number in re.findall(r": text (\d+)$", entry, re.M)]
        [manifest] = map(ElementTree.parse, folder.glob("*.nuspec"))
        for field in ("authors", "copyright"):
            self.assertIn(words(manifest.findtext(".//{*}" + field, "")), words(entry))

        licence = manifest.find(".//{*}license")
        if licence is None:
            self.assertIn(manifest.findtext(".//{*}licenseUrl"), entry)
        elif licence.get("type") == "expression":
            phrases = [PHRASES[name] for name in licence.text.split(" OR ") if name in PHRASES]
            self.assertTrue(any(phrase in text for phrase in phrases for text in texts), licence.text)

        for file in folder.rglob("*"):
            if file.is_file() and re.search("licen[cs]e|notice", str(file.relative_to(folder)), re.I):
                self.assertTrue(words(file.read_text(encoding="utf-8-sig", errors="replace")) in texts, file)

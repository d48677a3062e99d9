#!/usr/bin/env python3
"""Run the C# blocks of the READMEs and docs/, in order, as one notebook for each page.

Usage: run_doc_examples.py OUT_DIR BLOB_COMMAND...
"""
import json
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
USINGS = "using BlobNotebooks;\nusing BlobNotebooks.Views;"


def main(out: Path, blob: list[str]) -> int:
    out.mkdir(parents=True, exist_ok=True)
    for page in [ROOT / "README.md", ROOT / "src/README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        blocks = re.findall(r"^```csharp\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
        if blocks:
            cells = [
                {"cell_type": "code", "metadata": {}, "source": code, "outputs": [], "execution_count": None}
                for code in [USINGS, *blocks]
            ]
            notebook = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
            (out / "-".join(page.relative_to(ROOT).with_suffix(".ipynb").parts)).write_text(json.dumps(notebook), encoding="utf-8")
    return subprocess.call([*blob, "reproduce", str(out), "--out", str(out / "report")])


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))

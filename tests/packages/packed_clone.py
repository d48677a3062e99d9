"""A fresh clone of the last commit, in which the README's command and `dotnet pack` have run.

Usage: packed_clone.py FOLDER    makes it there.

Tests share the one that BLOB_PACKED_CLONE names. Without that they make their own.
"""

import atexit
import functools
import os
import pathlib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
# The limit only turns a hang into a message.
PATIENCE_SECONDS = 2400


def run(*command: str | pathlib.Path, cwd: pathlib.Path, env: dict[str, str] | None = None) -> str:
    """Gives all that the command wrote, or fails with it."""
    result = subprocess.run(
        command, cwd=cwd, env=env, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
        timeout=PATIENCE_SECONDS)
    if result.returncode != 0:
        raise AssertionError(f"{shlex.join(map(str, command))} exited with {result.returncode}:\n{result.stdout}")
    return result.stdout


def make(clone: pathlib.Path) -> None:
    run("git", "clone", "--quiet", ROOT.as_uri(), clone, cwd=clone.parent)

    # The README's command comes first, so that it meets a clone in which nothing was built.
    readme = (clone / "README.md").read_text(encoding="utf-8")
    command = re.findall(r"^dotnet run .* reproduce\b", readme, re.M)[0]
    print(run(*shlex.split(command), "notebooks/paper/02-particle-method.ipynb", cwd=clone))
    print(run("dotnet", "pack", cwd=clone))


@functools.cache
def packed_clone() -> pathlib.Path:
    if shared := os.environ.get("BLOB_PACKED_CLONE"):
        return pathlib.Path(shared)
    scratch = tempfile.mkdtemp(prefix="blob packages ")
    atexit.register(shutil.rmtree, scratch)
    clone = pathlib.Path(scratch, "a clone")
    make(clone)
    return clone


if __name__ == "__main__":
    make(pathlib.Path(sys.argv[1]).resolve())

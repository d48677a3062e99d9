"""The steps of .ci/run. Of those that are ready, the first in the list starts first."""

import dataclasses
import pathlib
import shlex

ROOT = pathlib.Path(__file__).resolve().parent.parent
OUT = "artifacts/ci"

BLOB = "dotnet src/BlobNotebooks.Cli/bin/Debug/net10.0/BlobNotebooks.Cli.dll"
CORE_TESTS = "dotnet test tests/BlobNotebooks.Tests --no-build"
# Debian's Jupyter, NumPy and VTK belong to Debian's Python, which may not be the first on PATH.
PYTHON = "/usr/bin/python3"
CHECK = f"{PYTHON} environment/check_notebooks.py"
# The other steps keep the cores busy, and threads that wait for each other waste time. The numbers are the same.
ONE_THREAD = "DOTNET_PROCESSOR_COUNT=1"


@dataclasses.dataclass(frozen=True)
class Step:
    """A shell command, which runs at the top of the checkout once the steps that it needs have passed."""

    name: str
    command: str
    needs: tuple[str, ...] = ()
    # It may write to the checkout's obj folders, so no two such steps overlap.
    writes_obj: bool = False
    # It is in the longest chain of steps, so the others yield the processor to it.
    is_urgent: bool = False
    # It leaves the processor idle for much of its time, so it takes no other step's turn.
    mostly_waits: bool = False


def unit_tests(folder: str, *needs: str) -> list[Step]:
    """A step for each file of Python tests in tests/FOLDER, named FOLDER/SUBJECT."""
    return [
        Step(
            f"{folder}/{file.stem.removeprefix('test_')}",
            f"{PYTHON} -m unittest discover -v -s tests/{folder} -p {file.name}",
            needs)
        for file in sorted((ROOT / "tests" / folder).glob("test_*.py"))
    ]


def notebooks_outside_the_report() -> str:
    """All that `blob reproduce` does not run by default, as words for the shell."""
    paths = (path.relative_to(ROOT) for path in sorted((ROOT / "notebooks").rglob("*.ipynb")))
    return shlex.join(
        str(path) for path in paths
        if path.parts[1] not in ("paper", "beyond") and ".ipynb_checkpoints" not in path.parts)


STEPS = [
    Step("system", ".ci/install_packages.sh", is_urgent=True),
    # Alone among the dotnet commands, as the first of those on a machine sets up what all share.
    Step("restore", "dotnet restore && dotnet tool restore", writes_obj=True, is_urgent=True),
    # The analyzers run here. Every build is optimised, also the Debug one that `dotnet test` uses.
    Step("build", "dotnet build --no-restore", ("restore",), writes_obj=True, is_urgent=True),

    # The one Release build, in a fresh clone. Its tool runs the notebooks of paper/ and beyond/.
    Step("pack", f'{PYTHON} tests/packages/packed_clone.py "$BLOB_PACKED_CLONE"', ("system", "restore"),
         is_urgent=True),
    Step("paper", f'{ONE_THREAD} BLOB_KEEP_REPORT="$PWD/{OUT}/report" {PYTHON} tests/packages/check_paper.py',
         ("pack",), is_urgent=True),
    Step("report", f"{CHECK} --jobs 2 {OUT}/report/*.html", ("paper",), is_urgent=True),

    Step("tests", "dotnet test", ("build",), writes_obj=True),
    Step("width", "dotnet csharpier check src tests", ("restore",)),
    Step("scripts", f'tests/lint_scripts.sh "$PWD/{OUT}"', ("system",)),
    Step("format", "dotnet format --verify-no-changes --no-restore", ("build",), writes_obj=True),
    Step("kernel", f"{BLOB} kernel install", ("build", "system")),

    # The longer steps come first, so that the cores finish together.
    Step("nbconvert", f"{CHECK} --out {OUT}/nbconvert {notebooks_outside_the_report()}", ("kernel",)),
    Step("broken-methods", f"{ONE_THREAD} {PYTHON} tests/check_broken_methods.py {BLOB}", ("build", "system")),
    Step("docs", f'{PYTHON} tests/run_doc_examples.py "$PWD/{OUT}/docs" {BLOB}', ("build", "system")),
    *unit_tests("packages", "pack"),
    *unit_tests("jupyterlab", "kernel"),
    Step("slurm", f"tests/slurm/check_sweep.py {BLOB}", ("build", "system"), mostly_waits=True),
    Step("benchmark", "dotnet run --project tests/BlobNotebooks.Benchmarks --no-build -- --untimed",
         ("build", "system")),
    Step("sums/without-avx512", f"DOTNET_EnableAVX512=0 {CORE_TESTS} --filter SumTests", ("build",)),
    # Two lanes, as on Arm.
    Step("sums/two-lanes", f"DOTNET_EnableAVX2=0 {CORE_TESTS} --filter EveryPath", ("build",)),
    *unit_tests("jupyter", "kernel"),
    Step("site", f"dotnet run --project src/BlobNotebooks.Site --no-build -- {OUT}/site", ("build",)),
    Step("files/numpy-and-vtk", f"{PYTHON} tests/check_exported_files.py {OUT}/docs/collapse.{{npz,vtk}}", ("docs",)),
    Step("files/remeshed", f"{PYTHON} tests/check_remeshed_file.py {OUT}/docs/remeshed.npz", ("docs",)),
    Step("files/series", f"{PYTHON} tests/check_vtk_series.py {OUT}/docs/collapse.{{npz,pvd}}", ("docs",)),
]

#!/usr/bin/env python3
"""Executes notebooks with `jupyter nbconvert`, then checks in headless Chromium, with no network, that each chart is drawn.

The notebooks are not changed. An .html file, such as a page of a report, is only checked for its charts.
Needs nbconvert, Chromium, and the kernel from `blob kernel install`. Exits with 1 if anything fails.
"""

import argparse
import concurrent.futures
import contextlib
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import threading

from headless import BrowserError, Page, find_browser

# Gives, for each chart on the page, what is wrong with it or null. Charts are found by the scripts that should
# draw them, so one that never ran counts too, as does one that Plotly.NET would fetch from the network.
INSPECT_CHARTS = r"""
(async () => {
  const ids = [...document.scripts].flatMap(script =>
    script.text.match(/getElementById\("([\w-]+)"\)[^]*?Plotly\.newPlot\(element/)?.[1]
    ?? script.text.match(/Plotly\.newPlot\('([\w-]+)'/)?.[1] ?? []);
  const charts = ids.map(id => document.getElementById(id));
  const pending = chart => chart?.dataset.blobChart === "waiting" && (window.Plotly || document.querySelector("script[data-blob=plotly]"));
  for (let tries = 0; tries < 900 && charts.some(pending); tries++)
    await new Promise(done => setTimeout(done, 100));

  const layers = ".trace, .hm, .contour, .imagelayer, .geolayer, .shapelayer";
  const hasMarks = chart => chart.querySelector(".gl-container canvas")
    || [...chart.querySelectorAll(`:is(${layers}) :is(path[d], image, text)`)].some(mark => mark.getBBox().width + mark.getBBox().height > 0);
  return charts.map(chart =>
    !chart ? "its element is missing"
    : chart.dataset.blobChart === "failed" ? chart.textContent
    : chart.dataset.blobChart === "waiting" || !chart.querySelector(".main-svg") ? "plotly.js did not draw it"
    : chart.querySelector(".no-webgl") ? "the browser has no WebGL"
    : !chart.offsetHeight ? "it is hidden"
    : !hasMarks(chart) ? "it shows no data"
    : null);
})()
"""


class CheckFailed(Exception):
    pass


def explain(log):
    """nbconvert's last exception without its stack, and the compiler's errors, which only the debug log holds."""
    exception = re.split(r"^(?=RuntimeError: |nb(?:client|format|convert)\.[\w.]+: )", log, flags=re.MULTILINE)[-1]
    compiler_errors = dict.fromkeys(re.findall(r"\(\d+,\d+\): error CS\d+: .*?(?=\\n)", log))
    return "\n".join([exception.strip()[-4000:], *compiler_errors])


def execute(notebook, page, options):
    # nbconvert reads its argument as a pattern, so the notebook goes in on standard input.
    with notebook.open("rb") as source:
        result = subprocess.run(
            ["jupyter", "nbconvert", "--execute", "--to", "html", "--stdin", "--log-level=DEBUG",
             f"--output-dir={page.parent.resolve()}", f"--output={page.name}",
             f"--ExecutePreprocessor.kernel_name={options.kernel}", f"--ExecutePreprocessor.timeout={options.timeout}"],
            stdin=source, capture_output=True, cwd=notebook.parent, env={**os.environ, "BLOB_PLOTLY_URL": "off"})
    log = re.sub(r"\x1b\[[0-9;]*m", "", result.stderr.decode(errors="replace"))
    if "NoSuchKernel" in log:
        raise CheckFailed(f"The kernel {options.kernel} is not installed. For ours, run `blob kernel install`.")
    if result.returncode != 0:
        raise CheckFailed(explain(log))


class Browser(threading.local):
    """Each thread keeps one browser for all its pages. `stack` closes them."""

    def __init__(self, stack):
        self.stack, self.page = stack, None

    def inspect(self, html):
        # A browser that fails is not used again.
        page, self.page = self.page or self.stack.enter_context(Page()), None
        page.open(html.resolve().as_uri())
        faults = page.evaluate(INSPECT_CHARTS)
        page.open("about:blank")
        self.page = page
        return faults


def count_drawn_charts(html, browser):
    faults = browser.inspect(html)
    if any(faults):
        raise CheckFailed("\n".join(f"chart {k} of {len(faults)} is not drawn: {fault}" for k, fault in enumerate(faults, 1) if fault))
    return len(faults)


def check(path, page, options, browser):
    try:
        if path.suffix == ".html":
            page = path
        else:
            execute(path, page, options)
        return True, f"ok      {path} (charts drawn: {count_drawn_charts(page, browser)})"
    except (CheckFailed, BrowserError, OSError) as error:
        return False, f"FAILED  {path}\n{error}\n"


def expand(path):
    if path.is_file():
        return [path]
    found = sorted(file for file in path.rglob("*.ipynb") if not any(part.startswith(".") for part in file.relative_to(path).parts))
    return found or sys.exit(f"error: {path} is neither a notebook nor a folder that holds one.")


def positive(text):
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not positive")
    return int(text)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", metavar="NOTEBOOK", nargs="+", type=pathlib.Path, help="a notebook, a folder of notebooks, or an HTML page")
    parser.add_argument("--out", metavar="DIR", type=pathlib.Path, help="keep nbconvert's HTML here")
    parser.add_argument("--jobs", metavar="N", type=positive, default=1, help="notebooks to run at once (default 1)")
    parser.add_argument("--timeout", metavar="SECONDS", type=positive, default=600, help="the longest that a cell may take (default 600)")
    parser.add_argument("--kernel", metavar="NAME", default="blobnotebooks", help="the Jupyter kernel to run them in (default blobnotebooks)")
    options = parser.parse_args()

    files = list(dict.fromkeys(file for path in options.paths for file in expand(path)))
    if any(file.suffix != ".html" for file in files) and not shutil.which("jupyter"):
        sys.exit("error: jupyter is not on PATH. Install nbconvert.")
    try:
        find_browser()
    except BrowserError as error:
        sys.exit(f"error: {error}")

    root = os.path.commonpath([os.path.abspath(file.parent) for file in files])
    failed = 0
    with tempfile.TemporaryDirectory() as scratch, contextlib.ExitStack() as stack, concurrent.futures.ThreadPoolExecutor(options.jobs) as pool:
        pages = [pathlib.Path(options.out or scratch, os.path.relpath(file, root)).with_suffix(".html") for file in files]
        for passed, report in pool.map(check, files, pages, [options] * len(files), [Browser(stack)] * len(files)):
            failed += not passed
            print(report, flush=True)
    print(f"{len(files) - failed} of {len(files)} passed.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())

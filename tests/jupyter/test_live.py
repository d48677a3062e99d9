"""A notebook in a real Jupyter server on loopback, used through a browser as a person would."""

import json
import os
import secrets
import socket
import subprocess
import time

from support import ENDLESS_RUN, FIRST_CELL, LINE, SIMULATION, ScratchTest

from headless import Page

BAR = "document.querySelector('.output progress')?.parentNode.textContent"


class LiveTest(ScratchTest):
    def test_charts_progress_and_the_stop_button(self):
        self.notebook(
            "a.ipynb", FIRST_CELL, LINE, SIMULATION, ENDLESS_RUN,
            'Console.Write($"snapshots kept: {stopped.Snapshots.Count > 1}, next run reaches: {simulation.Run(0.5).Final.Time == 0.5}");')
        with Page(allow_loopback=True) as self.page:
            self.page.open(self.serve("a.ipynb"))
            self.wait_for("window.Jupyter?.notebook?.kernel?.info_reply?.implementation")

            self.page.evaluate("Jupyter.notebook.execute_cells([0, 1, 2, 3])")
            self.wait_for("document.querySelector('[data-blob-chart=drawn] .js-line')")
            bar = self.wait_for(BAR)
            # Two changes of the bar: by then the run is past its first output time.
            for _ in range(2):
                bar = self.wait_for(f"{BAR} !== {json.dumps(bar)} && {BAR}")

            self.page.evaluate("Jupyter.notebook.kernel.interrupt()")
            self.wait_for("typeof Jupyter.notebook.get_cell(3).input_prompt_number === 'number' && !document.querySelector('.output progress')")
            self.assertEqual(self.output_of(3), "")

            self.page.evaluate("Jupyter.notebook.execute_cells([4])")
            self.wait_for("typeof Jupyter.notebook.get_cell(4).input_prompt_number === 'number' && !Jupyter.notebook.kernel_busy")
            self.assertEqual(self.output_of(4), "snapshots kept: True, next run reaches: True")

    def serve(self, name):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        token = secrets.token_hex()
        # It ignores SIGINT, as it does when a script starts it in the background: the harder case for the stop button.
        server = subprocess.Popen(
            ["sh", "-c", 'trap "" INT; exec "$@"', "sh",
             "jupyter", "notebook", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", "--port-retries=0"],
            cwd=self.folder, env={**os.environ, "JUPYTER_TOKEN": token}, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        self.addCleanup(server.communicate)
        self.addCleanup(server.terminate)
        self.assertTrue(any("is running at" in line for line in server.stderr), "Jupyter did not start.")
        return f"http://127.0.0.1:{port}/notebooks/{name}?token={token}"

    def output_of(self, cell):
        return self.page.evaluate(f"Jupyter.notebook.get_cell({cell}).output_area.element[0].innerText").strip()

    def wait_for(self, script):
        # The limit only turns a hang into a message.
        for _ in range(1800):
            if value := self.page.evaluate(f"(value => typeof value === 'string' ? value : !!value)({script})"):
                return value
            self.assertIsNone(self.page.evaluate("document.querySelector('.output_error')?.innerText"))
            time.sleep(0.1)
        self.fail(f"Never true: {script}\n{self.page.evaluate('document.body.innerText')}")

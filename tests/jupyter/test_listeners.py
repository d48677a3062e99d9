"""Nothing that we start listens on a port that takes requests without a key."""

import contextlib
import json
import os
import pathlib
import shutil
import subprocess
import time

from jupyter_client.manager import KernelManager

import listeners
from support import FIRST_CELL, LINE, TOOL, ScratchTest

from headless import find_browser

CHANNELS = ["shell", "iopub", "stdin", "control", "hb"]
# The first words of the script by which a page looks for the kernel's web server, and loads code from it.
PROBING_SCRIPT = "probeAddresses"
REQUIRE_JS = "require.min.js"
PATIENCE_SECONDS = 120


@contextlib.contextmanager
def signing(client, key):
    """Within the block, the client sends with another key."""
    right, client.session.key = client.session.key, key
    try:
        yield
    finally:
        client.session.key = right


class KernelTest(ScratchTest):
    def test_our_kernel_listens_only_on_the_signed_channels_of_its_connection_file(self):
        others, shown = self.run_first_cell(KernelManager(kernel_name="blobnotebooks"))

        self.assertEqual(set(), others)
        self.assertFalse(PROBING_SCRIPT in shown, "The page asks a port for a script.")
        self.assertFalse(REQUIRE_JS in shown, "The page asks a public server for a script.")

    def test_without_our_hook_the_same_kernel_fails_that_check(self):
        others, shown = self.run_first_cell(self.without_hook())

        self.assertEqual(["tcp"], [protocol for protocol, _ in others])
        self.assertTrue(PROBING_SCRIPT in shown)
        self.assertTrue(REQUIRE_JS in shown)

    def test_a_request_without_the_key_is_not_obeyed(self):
        self.assertEqual(["signed"], self.files_made(KernelManager(kernel_name="blobnotebooks"), also_shut_down=True))

    def test_without_our_hook_it_is(self):
        self.assertEqual(["signed", "unsigned", "wrongly signed"], self.files_made(self.without_hook()))

    def test_a_signed_answer_to_a_prompt_still_arrives(self):
        client = self.start(KernelManager(kernel_name="blobnotebooks"))

        def answer(_):
            with signing(client, b"wrong"):
                client.input("theirs")
            client.input("mine")

        code = 'System.IO.File.WriteAllText("answer", await Microsoft.DotNet.Interactive.Kernel.GetInputAsync("?"));'
        client.execute_interactive(code, allow_stdin=True, stdin_hook=answer, timeout=PATIENCE_SECONDS)

        self.assertEqual("mine", (self.folder / "answer").read_text())

    def test_a_signed_request_still_shuts_it_down(self):
        manager = KernelManager(kernel_name="blobnotebooks")
        reply = self.start(manager).shutdown(reply=True, timeout=PATIENCE_SECONDS)
        self.assertEqual("shutdown_reply", reply["msg_type"])
        self.assertEqual(0, manager.provisioner.process.wait(PATIENCE_SECONDS))

    def without_hook(self):
        manager = KernelManager(kernel_name="blobnotebooks")
        command = manager.kernel_spec.argv
        [place] = [k for k, word in enumerate(command) if word.endswith(".dll")]
        settings = json.loads(pathlib.Path(command[place]).with_suffix(".runtimeconfig.json").read_text())
        del settings["runtimeOptions"]["configProperties"]["STARTUP_HOOKS"]
        stock = self.folder / "stock.runtimeconfig.json"
        stock.write_text(json.dumps(settings))
        command[place:place] = ["exec", "--runtimeconfig", str(stock)]
        return manager

    def files_made(self, manager, also_shut_down=False):
        """Asks for a file with no key, with a wrong one and then with the right one."""
        client = self.start(manager)
        for name, key in [("unsigned", b""), ("wrongly signed", b"wrong")]:
            with signing(client, key):
                client.execute(f'System.IO.File.WriteAllText("{name}", "");')
                if also_shut_down:
                    client.shutdown()
        client.execute_interactive('System.IO.File.WriteAllText("signed", "");', timeout=PATIENCE_SECONDS)
        self.assertTrue(manager.is_alive())
        return sorted(path.name for path in self.folder.glob("*signed"))

    def start(self, manager):
        manager.start_kernel(cwd=str(self.folder))
        self.addCleanup(manager.shutdown_kernel, now=True)
        client = manager.client()
        client.start_channels()
        self.addCleanup(client.stop_channels)
        client.wait_for_ready(PATIENCE_SECONDS)
        return client

    def run_first_cell(self, manager):
        """The kernel's ports besides its channels, and all that it sent for the cell."""
        messages = []
        reply = self.start(manager).execute_interactive(
            FIRST_CELL, output_hook=messages.append, timeout=PATIENCE_SECONDS)
        self.assertEqual("ok", reply["content"]["status"])

        connection = json.loads(pathlib.Path(manager.connection_file).read_text())
        self.assertTrue(connection["key"])
        channels = {("tcp", connection[f"{name}_port"]) for name in CHANNELS}
        ports = listeners.ports(manager.provisioner.process.pid)
        self.assertLessEqual(channels, ports, "The search for listeners misses some.")
        return ports - channels, str(messages)


class ToolTest(ScratchTest):
    def test_reproduce_listens_on_no_port(self):
        ports, _ = self.watch("reproduce", self.notebook("a.ipynb", FIRST_CELL, LINE), "--out", self.folder / "report")
        self.assertEqual(set(), ports)

    def test_refresh_and_its_browser_listen_on_no_port(self):
        ports, commands = self.watch("refresh", self.notebook("a.ipynb", FIRST_CELL, LINE))
        self.assertTrue(any("--headless" in command for command in commands), "The browser was never seen.")
        self.assertEqual(set(), ports)

    def test_the_paths_of_the_browser_and_its_profile_stay_text(self):
        odd = self.folder / "$(touch ran) `touch ran` it's \\\"a\""
        odd.mkdir()
        (odd / "browser").symlink_to(shutil.which(find_browser()))

        # Chromium puts a socket in the temporary folder, so its path must be short.
        temporary = self.folder / "$(:>ran)"
        temporary.mkdir()
        notebook = self.notebook("a.ipynb", FIRST_CELL, LINE)

        self.watch("refresh", notebook, BLOB_BROWSER=str(odd / "browser"), TMPDIR=str(temporary))

        self.assertEqual([], list(self.folder.rglob("ran")))
        self.assertEqual([], list(temporary.glob("blob-browser-*")))

    def watch(self, *arguments, **variables):
        """Runs the tool, and gives every port and command that was seen among its processes."""
        process = subprocess.Popen(
            ["dotnet", TOOL, *arguments], cwd=self.folder, env={**os.environ, **variables}, stdout=subprocess.DEVNULL)
        self.addCleanup(process.kill)
        ports, commands = set(), set()
        deadline = time.monotonic() + PATIENCE_SECONDS
        while process.poll() is None and time.monotonic() < deadline:
            ports |= listeners.ports(process.pid)
            commands |= set(map(listeners.command_of, listeners.family(process.pid)))
            time.sleep(0.05)
        self.assertEqual(0, process.returncode)
        return ports, commands

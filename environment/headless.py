"""A headless Chromium with no network, driven over its DevTools pipe.

The few calls that we need take less code than setting up Selenium or Playwright, and spare users a driver.
"""

import contextlib
import json
import os
import select
import shutil
import signal
import subprocess
import tempfile
import time

BROWSERS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"]
FLAGS = [
    "--headless", "--remote-debugging-pipe", "--no-first-run", "--window-size=1280,1000",
    "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
    # 3-D charts need WebGL, also on a machine with no graphics card.
    "--use-angle=swiftshader", "--enable-unsafe-swiftshader",
]
PATIENCE_SECONDS = 180


class BrowserError(Exception):
    pass


def find_browser():
    chosen = os.environ.get("BLOB_BROWSER")
    found = next(filter(None, map(shutil.which, [chosen] if chosen else BROWSERS)), None)
    if not found:
        raise BrowserError(f"BLOB_BROWSER is {chosen!r}, which is no program." if chosen else
                           "Found no Chromium, Chrome or Edge. Install one, or set BLOB_BROWSER to its path.")
    return found


class Page:
    """The one page of a new browser, for use in a `with` block. It reaches files, and loopback if allowed."""

    def __init__(self, allow_loopback=False):
        hosts = "MAP * ~NOTFOUND" + (", EXCLUDE 127.0.0.1" if allow_loopback else "")
        command = [find_browser(), *FLAGS, "--no-proxy-server", f"--host-resolver-rules={hosts}"]
        if os.geteuid() == 0:
            command.append("--no-sandbox")  # Chromium refuses to run as root inside its sandbox.
        self.profile = tempfile.mkdtemp(prefix="blob-browser-")
        # Chromium talks on descriptors 3 and 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", *command, f"--user-data-dir={self.profile}"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0, start_new_session=True)
        self.unread, self.calls, self.session = b"", 0, {}

    def __enter__(self):
        try:
            target = self.call("Target.createTarget", url="about:blank")
            self.session = self.call("Target.attachToTarget", targetId=target["targetId"], flatten=True)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self.process.stdin.close()
        self.process.stdout.close()
        shutil.rmtree(self.profile, ignore_errors=True)

    def open(self, address):
        if error := self.call("Page.navigate", url=address).get("errorText"):
            raise BrowserError(f"Cannot open {address}: {error}")
        self.evaluate("document.readyState === 'complete' || new Promise(done => addEventListener('load', () => done()))")

    def evaluate(self, script):
        answer = self.call("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in answer:
            raise BrowserError(answer["result"].get("description", "A script failed."))
        return answer["result"].get("value")

    def call(self, method, **params):
        self.calls += 1
        try:
            self.process.stdin.write(json.dumps({"id": self.calls, "method": method, "params": params, **self.session}).encode() + b"\0")
        except BrokenPipeError:
            raise BrowserError("The browser has closed.") from None
        deadline = time.monotonic() + PATIENCE_SECONDS
        while (message := self._receive(deadline)).get("id") != self.calls:
            pass
        if "error" in message:
            raise BrowserError(f"{method}: {message['error']['message']}")
        return message["result"]

    def _receive(self, deadline):
        while b"\0" not in self.unread:
            if not select.select([self.process.stdout], [], [], max(0, deadline - time.monotonic()))[0]:
                raise BrowserError(f"The browser gave no answer in {PATIENCE_SECONDS} s.")
            if not (chunk := self.process.stdout.read(1 << 20)):
                raise BrowserError("The browser has closed.")
            self.unread += chunk
        message, self.unread = self.unread.split(b"\0", 1)
        return json.loads(message)

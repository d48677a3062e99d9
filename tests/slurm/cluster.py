"""A real Slurm of one node, on loopback, with all its files in a scratch folder."""
import contextlib
import getpass
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

CONFIG = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket={root}/munge.sock
SlurmUser={user}
SlurmdUser={user}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize={array_size}
StateSaveLocation={root}/state
SlurmdSpoolDir={root}/spool
SlurmctldPidFile={root}/ctld.pid
SlurmdPidFile={root}/d.pid
NodeName={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000 State=UNKNOWN
PartitionName=main Nodes=ALL Default=YES State=UP
PartitionName=other Nodes=ALL State=UP
"""


def wait_for(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting for {what}.")
        time.sleep(0.1)


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as two:
        return one.getsockname()[1], two.getsockname()[1]


class Cluster:
    def __init__(self, root):
        self.environment = {key: value for key, value in os.environ.items() if not key.startswith(("SLURM", "SBATCH", "SQUEUE", "SCANCEL"))}
        self.environment["SLURM_CONF"] = f"{root}/slurm.conf"

    def run(self, *command):
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=120)

    def output(self, *command):
        result = self.run(*command)
        result.check_returncode()
        return result.stdout

    def wait_until_idle(self, seconds=120):
        wait_for(lambda: not self.output("squeue", "--noheader"), "the jobs to end", seconds)

    def cancel_jobs(self):
        self.run("scancel", f"--user={getpass.getuser()}")
        self.wait_until_idle(40)


def stop(process):
    process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


@contextlib.contextmanager
def start(array_size):
    """Yields a running cluster. However the block is left, its jobs and daemons end; after a failure, their log is shown."""
    host = socket.gethostname().split(".")[0]
    # The daemons listen on the address of the host's name, whatever the configuration says.
    if not socket.gethostbyname(socket.gethostname()).startswith("127."):
        raise RuntimeError(f"{host} must resolve to a loopback address, or Slurm would listen on the network.")
    with contextlib.ExitStack() as stack:
        root = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm")))
        root.chmod(0o755)
        (root / "slurm.conf").write_text(CONFIG.format(host=host, root=root, user=getpass.getuser(), ports=free_ports(), array_size=array_size))
        (root / "munge.key").touch(0o600)
        (root / "munge.key").write_bytes(os.urandom(128))
        cluster, log = Cluster(root), stack.enter_context(open(root / "daemons.log", "w"))

        def daemon(name, *options):
            program = shutil.which(name) or f"/usr/sbin/{name}"
            stack.callback(stop, subprocess.Popen([program, *options], env=cluster.environment, stdout=log, stderr=log))

        try:
            daemon("munged", "--foreground", f"--key-file={root}/munge.key", f"--socket={root}/munge.sock", f"--pid-file={root}/munge.pid", f"--seed-file={root}/munge.seed")
            wait_for((root / "munge.sock").exists, "munged", 20)
            daemon("slurmctld", "-D")
            daemon("slurmd", "-D")
            wait_for(lambda: "idle" in cluster.run("sinfo", "--noheader", "--format=%T").stdout, "the node", 40)
            stack.callback(cluster.cancel_jobs)
            yield cluster
        except BaseException:
            print((root / "daemons.log").read_text()[-4000:])
            raise

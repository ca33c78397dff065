"""A real server on a free port of loopback, and clients for it."""

import contextlib
import subprocess
import sys
import time
from pathlib import Path

import httpx

PASSWORD = "correct horse battery"
PROGRAM = [sys.executable, "-m", "spokecity.serve"]


class Client(httpx.Client):
    def __init__(self, url, **options):
        # There is no TLS here, and loading the certificates would take longer than most tests.
        super().__init__(
            base_url=f"{url}/api/v1", trust_env=False, verify=False, timeout=120, **options
        )

    def ok(self, method, path, body=None, **options):
        """The JSON of an answer that must be a success."""
        response = self.request(method, path, json=body, **options)
        assert response.is_success, response.text
        return response.json() if response.content else None

    def log_in(self, name, password=PASSWORD):
        session = self.ok("POST", "/session", {"name": name, "password": password})
        self.headers["X-CSRF-Token"] = session["csrf_token"]
        self.name = name
        return self

    def wait(self, job, until=lambda job: job["finished"]):
        deadline = time.monotonic() + 120
        while not until(job):
            assert time.monotonic() < deadline and not job["finished"], job
            time.sleep(0.03)
            job = self.ok("GET", f"/jobs/{job['id']}")
        return job

    def attempt(self, path, body=None, **options):
        """The finished job that a POST starts."""
        return self.wait(self.ok("POST", path, body, **options))

    def do(self, path, body=None, **options):
        job = self.attempt(path, body, **options)
        assert job["state"] == "done", job
        return job

    def generate(self, name, **options):
        """The path of the new city."""
        return f"/cities/{self.do('/cities', {'name': name, 'options': options})['city']}"

    def upload(self, name, files):
        parts = [("files", part) for part in files.items()]
        return self.attempt("/cities/uploads", data={"name": name}, files=parts)


class Server:
    def __init__(self, folder, *flags):
        self.folder = folder
        self._log = folder.with_suffix(".log")
        self._clients = []
        with open(self._log, "w") as log:
            line = [*PROGRAM, folder, "--port", "0", *flags]
            self.process = subprocess.Popen(line, stdout=subprocess.PIPE, stderr=log, text=True)
        first = self.process.stdout.readline()
        assert first.startswith("Serving"), self._log.read_text()
        self.url = first.split()[-1].rstrip("/")

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        for client in self._clients:
            client.close()
        was_running = self.process.poll() is None
        self.process.terminate()
        self.process.communicate(timeout=30)
        assert "Traceback" not in self._log.read_text(), self._log.read_text()
        assert not was_running or self.process.returncode == 0

    def stranger(self, **options):
        self._clients.append(Client(self.url, **options))
        return self._clients[-1]

    def member(self, name, **profile):
        client = self.stranger()
        client.ok("POST", "/users", {"name": name, "password": PASSWORD, **profile})
        return client.log_in(name)

    def script_of(self, member):
        token = member.ok("POST", f"/users/{member.name}/tokens", {"name": "script"})["token"]
        return self.stranger(headers={"Authorization": f"Bearer {token}"})

    def command(self, *flags, typed=PASSWORD):
        line = [*PROGRAM, self.folder, *flags]
        return subprocess.run(line, input=typed + "\n", capture_output=True, text=True, timeout=60)

    def administrator(self, name):
        assert self.command("--admin", name).stdout == f"{name} is an administrator\n"
        return self.stranger().log_in(name)

    def workers(self):
        """The ids of its child processes."""
        found = []
        for stat in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                if int(stat.read_bytes().rpartition(b") ")[2].split()[1]) == self.process.pid:
                    found.append(int(stat.parent.name))
        return found


def eventually(condition):
    deadline = time.monotonic() + 30
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.03)
    return result

"""Fetching the model with huggingface_hub, from a mock of the hub on this computer."""

import hashlib
import os
import socket
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from written_class import scanned_class, stages

MAKERS = "PaddlePaddle/PP-OCRv6_small_rec_onnx"
PINNED = "b8f84f0b80c529de40b4fbb3544b84fa7233a513"


class Hub(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.asked.append(self.path)
        data = self.server.files.get(self.path)
        self.send_response(404 if data is None else 200)
        if data is None:
            self.send_header("X-Error-Code", "RevisionNotFound" if PINNED in self.path else "RepoNotFound")
        else:
            self.send_header("X-Repo-Commit", PINNED if PINNED in self.path else "1" * 40)
            self.send_header("ETag", f'"{hashlib.sha256(data).hexdigest()}"')
        self.send_header("Content-Length", str(len(data or b"")))
        self.end_headers()
        return data or b""

    def do_GET(self):
        self.wfile.write(self.do_HEAD())

    def log_message(self, *_):
        pass


@pytest.fixture
def hub():
    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        server.files, server.asked = {}, []
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield server
        server.shutdown()


def publish(hub, name, revision, model=None):
    for file in ("inference.onnx", "inference.yml"):
        hub.files[f"/{name}/resolve/{revision}/{file}"] = (model / file).read_bytes() if model else b"junk"


@pytest.fixture
def scan(tmp_path):
    """Runs the command in a new folder. huggingface_hub reads its settings once in a process."""

    def run(port, name, *options):
        folder = scanned_class(tmp_path / name)
        own = {key: value for key, value in os.environ.items() if not key.startswith("HF_")}
        own |= {"HF_ENDPOINT": f"http://127.0.0.1:{port}", "HF_HOME": str(tmp_path / "hf"), "no_proxy": "*"}
        command = [sys.executable, "-m", "stepmark", "scan", folder, *options]
        ran = subprocess.run(command, env=own, capture_output=True, text=True, check=True)
        assert "Traceback" not in ran.stderr
        return folder, ran.stdout

    return run


def test_the_makers_model_is_fetched_at_its_pinned_revision_once_saying_so(hub, scan, model):
    publish(hub, MAKERS, PINNED, model)
    folder, said = scan(hub.server_port, "first")
    assert f"Downloading the handwriting model {MAKERS}" in said
    assert stages(folder)["s1 P"] == ("to_confirm", "36")
    hub.asked.clear()
    _, said = scan(hub.server_port, "second")
    assert "Read 11 boxes." in said
    assert "Downloading" not in said
    assert not hub.asked


@pytest.mark.parametrize(("name", "options"), [(MAKERS, []), ("someone/other", ["--model", "someone/other"])])
def test_the_main_branch_serves_too_and_a_damaged_download_names_all_that_must_go(
    hub, scan, tmp_path, name, options
):
    publish(hub, name, "main")
    _, said = scan(hub.server_port, "exam", *options)
    home = tmp_path / "hf/hub" / f"models--{name.replace('/', '--')}"
    assert f"No handwriting was read: the model in {home} is damaged" in said
    assert (home / "snapshots" / ("1" * 40) / "inference.onnx").read_bytes() == b"junk"


def test_an_unknown_repository_is_named_in_one_line(hub, scan):
    *_, line, _ = scan(hub.server_port, "exam", "--model", "someone/typo")[1].splitlines()
    assert line.startswith("No handwriting was read: someone/typo could not be downloaded")


def test_with_no_network_one_line_says_so(scan):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        *_, line, _ = scan(deaf.getsockname()[1], "exam")[1].splitlines()
    assert line.startswith(f"No handwriting was read: {MAKERS} could not be downloaded")
    assert "give --model a folder" in line

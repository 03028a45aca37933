import signal
import sys
from urllib.parse import urlsplit

import httpx
import pytest


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_it_serves_on_loopback_refuses_a_busy_port_and_stops_cleanly(serving, cli, tmp_path):
    with serving(tmp_path / "new") as (process, address):
        assert urlsplit(address).hostname == "127.0.0.1"
        assert "Design a gear pair" in httpx.get(address, trust_env=False, timeout=30).text
        second = cli("serve", "--port", urlsplit(address).port)
        assert second.returncode == 2
        assert "is in use; give another with --port" in second.stderr
        process.send_signal(signal.SIGINT)
        _, messages = process.communicate(timeout=30)
    assert process.returncode == 0
    assert len(messages.splitlines()) == 1


def test_a_folder_that_is_a_file_is_refused(cli, tmp_path):
    (tmp_path / "file").touch()
    done = cli("serve", "file", "--port", 0)
    assert (done.returncode, done.stdout) == (2, "")
    assert "not a folder" in done.stderr

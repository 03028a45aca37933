"""How quickly `pitchline serve` answers a changed choice, and whether a PDF holds other requests up.

Run: python benchmarks/web.py [CHANGES]
"""

import re
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

import httpx

MOST_MILLISECONDS = 100
# For each method's example: a step, one of its choices, and the values to go through.
CHANGES = {
    "mott": ("4", "Pd", ("10", "8", "14", "12")),
    "shigley": ("4", "Pd", ("10", "8", "14", "12")),
    "lewis": ("12", "m", ("2.5", "3", "4")),
    "iso6336": ("3", "b_1", ("18", "20", "24")),
}


def timed(request, *arguments, **options):
    start = time.perf_counter()
    response = request(*arguments, **options).raise_for_status()
    return 1000 * (time.perf_counter() - start), response


def changes(client, method, count):
    """Milliseconds for each POST, with designing, saving, and the page that follows."""
    step, symbol, values = CHANGES[method]
    design = client.post("/start", data={"source": f"example:{method}"}).url.path
    page = client.get(f"{design}/step/{step}")
    for number, value in enumerate(islice(cycle(values), count)):
        digest = re.search(r'name="digest" value="(\w+)"', page.text)[1]
        # The reason makes each record a new one, which no cache has seen.
        form = {"symbol": symbol, "value": value, "reason": f"trial {number}", "digest": digest, "back": page.url.path}
        milliseconds, page = timed(client.post, f"{design}/pin", data=form)
        yield milliseconds


def during_a_pdf(client):
    """Milliseconds for a step's page on its own, and while a PDF is being laid out; and for the PDF."""
    address = "/design/mott_example/step/17"
    alone = [timed(client.get, address)[0] for _ in range(30)]
    meanwhile = []
    with ThreadPoolExecutor(1) as background:
        pdf = background.submit(timed, client.get, "/download/mott_example/pdf")
        while not pdf.done():
            meanwhile.append(timed(client.get, address)[0])
    return alone, meanwhile, pdf.result()[0]


def verdict(milliseconds):
    return f"target {MOST_MILLISECONDS} ms: {'met' if milliseconds < MOST_MILLISECONDS else 'MISSED'}"


def measure(client, count):
    for method in CHANGES:
        times = list(changes(client, method, count))
        median = statistics.median(times)
        judged = "the target is for the spur methods" if method == "iso6336" else verdict(median)
        print(f"A changed choice, {method}: median {median:.0f} ms, slowest {max(times):.0f} ms; {judged}")
    alone, meanwhile, pdf = during_a_pdf(client)
    median = statistics.median(meanwhile)
    print(f"A step's page: median {statistics.median(alone):.0f} ms")
    print(
        f"The same during a PDF of {pdf / 1000:.1f} s: {len(meanwhile)} pages, median {median:.0f} ms, "
        f"slowest {max(meanwhile):.0f} ms; {verdict(median)}"
    )


def main(count):
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pitchline", "serve", folder, "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = server.stdout.readline().split()[-1]
                with httpx.Client(base_url=address, follow_redirects=True, trust_env=False, timeout=120) as client:
                    measure(client, count)
            finally:
                server.terminate()


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 40)

import os
import sys
import time

import pytest

from pitchline.guide import Decision, Finished


@pytest.fixture
def enter_until():
    """Presses Enter until the question is of this kind, or is the decision on this symbol."""

    def press(session, goal=Finished):
        for _ in range(300):
            question = session.question
            if isinstance(goal, str):
                if isinstance(question, Decision) and question.entry.symbol == goal:
                    return question
            elif isinstance(question, goal):
                return question
            assert not isinstance(question, Finished), f"the guide never reached {goal}"
            session.accept()
        raise AssertionError("the guide does not end")

    return press


class Terminal:
    """The guide in a pseudo-terminal of 80 by 24, with the screen as its user sees it."""

    def __init__(self, folder, arguments):
        pexpect = pytest.importorskip("pexpect")
        import pyte

        self._screen = pyte.Screen(80, 24)
        self._stream = pyte.ByteStream(self._screen)
        self._errors = pexpect.TIMEOUT, pexpect.EOF
        environment = {key: value for key, value in os.environ.items() if key not in ("COLUMNS", "LINES")}
        environment |= {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1", "PYTHONUTF8": "1"}
        command = ["-m", "pitchline", "guide", *map(str, arguments)]
        self.child = pexpect.spawn(sys.executable, command, cwd=folder, env=environment, dimensions=(24, 80))

    @property
    def text(self):
        return " ".join(" ".join(self._screen.display).split())

    def asks(self, prompt):
        """Wait until the cursor stands after this prompt."""
        return self._until(lambda: self._screen.display[self._screen.cursor.y].rstrip() == prompt, prompt)

    def shows(self, text):
        return self._until(lambda: text in self.text, text)

    def _until(self, happened, what):
        deadline = time.monotonic() + 60
        while not happened():
            assert self._read() and time.monotonic() < deadline, f"no {what!r} in: {self.text}"
        return self

    def types(self, line=""):
        self.child.send(f"{line}\r")
        return self

    def status(self):
        deadline = time.monotonic() + 120
        while self._read():
            assert time.monotonic() < deadline, self.text
        self.child.close()
        return self.child.exitstatus

    def _read(self):
        try:
            self._stream.feed(self.child.read_nonblocking(65536, timeout=1))
        except self._errors as error:
            return isinstance(error, self._errors[0])
        return True


@pytest.fixture
def terminal(tmp_path):
    if sys.platform == "win32":
        pytest.skip("pexpect has no pseudo-terminal on Windows")
    opened = []

    def start(*arguments):
        opened.append(Terminal(tmp_path, arguments))
        return opened[-1]

    yield start
    for one in opened:
        one.child.close(force=True)

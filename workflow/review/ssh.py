"""Signs a review with an SSH key, and checks who signed one, through `ssh-keygen -Y` as git does."""

import base64
import hashlib
import json
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from ..engine.record import Review
from ..engine.standing import SignatureState
from ..inputs.errors import InputError
from ..inputs.files import read_bytes
from ..inputs.text import read_text

# A signature made for another purpose, such as a commit, does not pass in this namespace.
NAMESPACE = "pitchline"
_PUBLIC_KEY = re.compile(r"(?:^|\s)(?:ssh|ecdsa|sk)-\S+\s+AAAA\S+")


@dataclass(frozen=True)
class Checked:
    state: SignatureState
    signer: str = ""


def is_available() -> bool:
    return shutil.which("ssh-keygen") is not None


def signed(review: Review, key: str | PathLike[str]) -> Review:
    """The review with its signature. `key` is a private key, or the public key of one that ssh-agent holds."""
    path = Path(key).expanduser()
    read_bytes(path)
    done = _ssh_keygen(["sign", "-n", NAMESPACE, "-f", str(path)], _message(review))
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().splitlines() or ["ssh-keygen failed"]
        raise InputError(
            f"cannot sign with this key ({cause[-1]}); give your private SSH key, such as ~/.ssh/id_ed25519. "
            "No review was added.",
            file=str(path),
        )
    armored = done.stdout.decode()
    signature = "".join(line.strip() for line in armored.splitlines() if not line.startswith("-----"))
    return review.model_copy(update={"key": _fingerprint(signature), "signature": signature})


def read_signers(path: str | PathLike[str]) -> str:
    """The text of an allowed-signers file. ssh-keygen itself passes over a line that it cannot read."""
    text = read_text(Path(path).expanduser())
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        key = _PUBLIC_KEY.search(line)
        if line and not line.startswith("#") and not (key and key.start() > 0):
            raise InputError(
                "write each signer's name or email and then their public key, as in: reviewer-a ssh-ed25519 AAAA...",
                file=str(path),
                field=f"line {number}",
            )
    return text


def check(review: Review, signers: str | None) -> Checked:
    """Whether the signature fits the review and, given the text of an allowed-signers file, whose it is."""
    if not review.signature:
        return Checked("broken" if review.key else "unsigned")
    if _fingerprint(review.signature) != review.key:
        return Checked("broken")
    if signers is None and not is_available():
        return Checked("unchecked")
    message = _message(review)
    with tempfile.TemporaryDirectory() as folder:
        signature_file, signers_file = Path(folder, "signature"), Path(folder, "signers")
        armored = f"-----BEGIN SSH SIGNATURE-----\n{review.signature}\n-----END SSH SIGNATURE-----\n"
        signature_file.write_bytes(armored.encode())
        if _ssh_keygen(["check-novalidate", "-n", NAMESPACE, "-s", str(signature_file)], message).returncode:
            return Checked("broken")
        if signers is None:
            return Checked("unchecked")
        signers_file.write_bytes(f"{signers}\n".encode())
        files = ["-f", str(signers_file), "-s", str(signature_file)]
        # As in git, a key that has since expired still vouches for what it signed in its time.
        when = f"-Overify-time={review.time.astimezone():%Y%m%d%H%M%S}"
        for principal in _ssh_keygen(["find-principals", *files, when]).stdout.decode(errors="replace").splitlines():
            if not _ssh_keygen(["verify", "-n", NAMESPACE, *files, "-I", principal, when], message).returncode:
                return Checked("listed", principal)
    return Checked("unlisted")


def _message(review: Review) -> bytes:
    """What is signed. Stored signatures depend on it, so it must never change."""
    fields = review.model_dump(mode="json", exclude={"key", "signature"}, exclude_defaults=True)
    return json.dumps(fields, sort_keys=True, separators=(",", ":")).encode()


def _fingerprint(signature: str) -> str:
    """That of the public key inside a signature, as `ssh-keygen -l` prints it; empty if there is none."""
    try:
        blob = base64.b64decode(signature, validate=True)
    except ValueError:
        return ""
    # The blob starts with "SSHSIG", a version of four bytes, and the key's length in four more.
    public_key = blob[14 : 14 + int.from_bytes(blob[10:14])]
    return "SHA256:" + base64.b64encode(hashlib.sha256(public_key).digest()).decode().rstrip("=")


def _ssh_keygen(arguments: list[str], message: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    try:
        return subprocess.run(["ssh-keygen", "-Y", *arguments], input=message, capture_output=True, check=False)
    except OSError:
        raise InputError(
            "signatures need ssh-keygen from OpenSSH 8.7 or later; install it (on Debian: openssh-client)"
        ) from None

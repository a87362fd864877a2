"""Stands in for the engine in child processes: a file's first word says what to do with it."""

import hashlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from auditor.models import Check, Declared, Finding, Report

FUNCTION = f"{__name__}:audit"
LOG_VARIABLE = "MPE_AUDIT_TEST_LOG"

_FINDINGS = {
    "verdict": ("verdict-wrong", "verdict", "error"),
    "error": ("limit-band", "limit", "error"),
    "warning": ("placeholder", "placeholder", "warning"),
}
_poisoned = False


def audit(data, name, options):
    word, _, rest = data.decode("latin-1").partition(" ")
    _log(name, os.getpid())
    _misbehave(word, rest)
    known = {"file": name, "sha256": hashlib.sha256(data).hexdigest(), "options": options}
    check = Check(kind="density", declared=Declared(text="0.02", unit="mW/cm²"), recomputed=0.02, status="agrees")
    if word in _FINDINGS:
        code, cause, severity = _FINDINGS[word]
        finding = Finding(code=code, cause=cause, severity=severity, message=f"S ≤ 4πR² {rest}")
        return Report(status="findings", checks=(check,), findings=(finding,), **known)
    if word in ("clean", "partial", "sleep", "noisy", "poison", "wait"):
        return Report(status="partial" if word == "partial" else "clean", checks=(check,), **known)
    if word == "damaged":
        return Report(status="unreadable", message="it is damaged", **known)
    return Report(status="no-evaluation", message="it is no exposure report", **known)


def _log(name, pid):
    if folder := os.environ.get(LOG_VARIABLE):
        Path(folder, f"{pid}-{os.urandom(6).hex()}").write_text(Path(name).name, "utf-8")


def _misbehave(word, rest):
    global _poisoned
    if word == "crash" or _poisoned:
        os._exit(7)
    _poisoned = word == "poison"
    if word == "sleep":
        time.sleep(float(rest.split()[0]))
    elif word == "wait":
        while not os.path.exists(rest):
            time.sleep(0.02)
    elif word == "hang":
        time.sleep(120)
    elif word == "helper":
        helper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(120)"])
        _log("helper", helper.pid)
        helper.wait()
    elif word == "killed":
        os.kill(os.getpid(), signal.SIGKILL)
    elif word == "grab":
        held = b"x" * 200_000_000
        time.sleep(120)
        del held
    elif word == "exhaust":
        raise MemoryError
    elif word == "bug":
        raise ZeroDivisionError("float division by zero")
    elif word == "noisy":
        print("a library's chatter", flush=True)
        os.write(2, b"and its warnings\n")


def crash(data, *arguments):
    _log("drawing", os.getpid())
    os._exit(7)

"""The `mpe-audit` command. Each subcommand is a module of this package with `main(argv) -> int`."""

import atexit
import contextlib
import errno
import gc
import importlib
import io
import os
import signal
import sys
import threading
from collections.abc import Iterator

from auditor.cli.subcommands import SUBCOMMANDS

# The first release took these words for names of folders. Without a further path, they still are.
_ONCE_FOLDERS = ("show", "worksheet", "filing")

# As a shell reports them: 128 and the number of the signal.
_INTERRUPTED, _BROKEN_PIPE, _TERMINATED = 130, 141, 143
_REPEAT_SECONDS = 0.01


def main(argv: list[str] | None = None) -> int:
    if argv is None:
        argv = sys.argv[1:]
        # The process ends with this call, and its last collection would take longer than showing a report.
        atexit.register(gc.freeze)
    _prepare_streams()
    command, arguments = (argv[0], argv[1:]) if _is_subcommand(argv) else ("audit", argv)
    try:
        with _exiting_when_terminated():
            code: int = importlib.import_module(f"auditor.cli.{command}").main(arguments)
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        _silence_standard_output()
        if is_broken_pipe(error):
            return _BROKEN_PIPE
        print(f"mpe-audit: cannot write the output: {error.strerror or error}", file=sys.stderr)
        return 2
    return code


def _is_subcommand(argv: list[str]) -> bool:
    if not argv or argv[0] not in SUBCOMMANDS:
        return False
    if argv[0] not in _ONCE_FOLDERS or not os.path.exists(argv[0]) or {"-h", "--help"} & set(argv):
        return True
    from auditor.cli.arguments import make_parser

    args, unknown = make_parser().parse_known_args(argv)
    return len(args.files) > 1 or bool(unknown)


def is_broken_pipe(error: OSError) -> bool:
    # Windows reports a closed pipe as an invalid argument.
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


def _prepare_streams() -> None:
    """A legacy code page has no ≤ or π, and must not stop the output."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _silence_standard_output() -> None:
    """Python flushes it once more on the way out, and would complain again."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextlib.contextmanager
def _exiting_when_terminated() -> Iterator[None]:
    """Let `kill` unwind the stack, as Ctrl-C does, so that no temporary file stays behind."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before, report = signal.signal(signal.SIGTERM, lambda *_: sys.exit(_TERMINATED)), sys.unraisablehook

    def repeat(lost: "sys.UnraisableHookArgs") -> None:
        """Python drops an exit that falls into a finaliser, and every import runs one."""
        if isinstance(lost.exc_value, SystemExit):
            threading.Timer(_REPEAT_SECONDS, signal.raise_signal, [signal.SIGTERM]).start()
        else:
            report(lost)

    sys.unraisablehook = repeat
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
        sys.unraisablehook = report

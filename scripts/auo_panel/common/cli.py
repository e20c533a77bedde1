# SPDX-License-Identifier: GPL-2.0-only
"""Runs a command so that every failure gives one message and a documented exit status."""

import io
import os
import re
import signal
import sys
from contextlib import redirect_stdout, suppress
from typing import Callable, TextIO

from .errors import InputError
from .findings import Finding, Status, print_json

EXIT_OK, EXIT_FAILED, EXIT_UNKNOWN = range(3)

# Control characters except tab and line feed, and those that change the direction of text
CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Spell out control characters, so that text from a file cannot command the terminal."""
    return CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


class _PrintableOutput(io.StringIO):
    def __init__(self, stream: TextIO):
        super().__init__()
        self._stream = stream

    def write(self, text: str) -> int:
        encoding = self._stream.encoding or "utf-8"
        self._stream.write(printable(text).encode(encoding, "backslashreplace").decode(encoding))
        return len(text)

    def flush(self) -> None:
        self._stream.flush()


def _discard_unwritten_output() -> None:
    """Otherwise Python tries to write it again at exit, and prints an exception."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(command: str, as_json: bool, identifier: str, message: str) -> int:
    with suppress(OSError):
        if as_json:
            print_json(command, "error", [Finding(identifier, Status.UNKNOWN, message)])
        sys.stdout.flush()
    print(printable(f"{command}: {message}"), file=sys.stderr)
    return EXIT_UNKNOWN


def run(command: str, work: Callable[[], int], as_json: bool = False) -> int:
    """Call work, and return the exit status. Each command's main() ends with this."""
    try:
        with redirect_stdout(_PrintableOutput(sys.stdout)):
            status = work()
        sys.stdout.flush()
        return status
    except InputError as error:
        return _fail(command, as_json, error.identifier, str(error))
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        return _fail(command, as_json, "system-error", f"{where}{error.strerror or error}")
    except MemoryError:
        return _fail(command, as_json, "system-error", "out of memory")
    except KeyboardInterrupt:
        print(f"{command}: interrupted", file=sys.stderr)
        return 128 + signal.SIGINT
    finally:
        _discard_unwritten_output()

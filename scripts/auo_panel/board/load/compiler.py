# SPDX-License-Identifier: GPL-2.0-only
"""Compiles device tree source with cpp and dtc, within limits on their memory, output and time."""

import os
import re
import resource
import signal
import subprocess
import tempfile
from typing import IO, Optional, Sequence

from ...common import userfile
from ...common.errors import InputError
from ..tree import fdt

MAX_MEMORY = 512 << 20
MAX_STATEMENTS = 100_000
TIMEOUT_S = 20
DEBIAN_PACKAGES = {"dtc": "device-tree-compiler", "cpp": "cpp"}
# The options that the kernel's build uses
CPP = ["cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp"]
DTC = ["dtc", "-q", "-I", "dts", "-O", "dtb"]
# re needs memory for each repetition of a group, so the number of escapes in a string is bounded.
COMMENT_OR_STRING = re.compile(
    r'/\*.*?(?:\*/|\Z)|//[^\n]*|"[^"\\\n]*(?:\\.[^"\\\n]*){0,1000}"?', re.DOTALL)
NEEDS_OTHER_FILES = re.compile(r"^[ \t]*(#[ \t]*(?:include|define|ifn?def)\b)|(/include/|/incbin/)",
                               re.MULTILINE)
OVER_A_LIMIT = re.compile(r"out of memory|memory exhausted|alloc\(\) failed|size limit|too large",
                          re.IGNORECASE)


def _limit_resources() -> None:
    """A small source can include /dev/zero, or have macros that expand without end."""
    for kind, limit in ((resource.RLIMIT_DATA, MAX_MEMORY), (resource.RLIMIT_FSIZE, fdt.MAX_BYTES),
                        (resource.RLIMIT_CORE, 0)):
        current, hard = resource.getrlimit(kind)
        if current == resource.RLIM_INFINITY or current > limit:
            resource.setrlimit(kind, (limit, hard))


def _memory_file() -> IO[bytes]:
    """Unlike a pipe, this obeys RLIMIT_FSIZE, and causes no SIGPIPE when dtc stops reading."""
    # Some builds of Python, such as conda's, lack memfd_create().
    if not hasattr(os, "memfd_create"):
        return tempfile.TemporaryFile(buffering=0)
    return open(os.memfd_create("auo-panel"), "w+b", buffering=0)


def _wait(process: "subprocess.Popen[bytes]", program: str) -> int:
    try:
        return process.wait(TIMEOUT_S)
    except subprocess.TimeoutExpired as error:
        raise InputError(f"{program} did not finish within the limit of {TIMEOUT_S} s",
                         "too-large") from error
    finally:
        # cpp does its work in a child process, so stop the whole group.
        if process.returncode is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def _failure(program: str, status: int, stderr: bytes) -> InputError:
    lines = stderr.decode("ascii", "replace").strip().splitlines() or [f"exit status {status}"]
    message = next((line for line in lines if "error" in line.lower()), lines[0])
    message = ascii(message)[1:-1][:200].replace("<stdin>:", "line ")
    if status == -signal.SIGXFSZ or OVER_A_LIMIT.search(message):
        return InputError(f"the source is too large for {program}, whose limits are "
                          f"{MAX_MEMORY >> 20} MiB of memory and {fdt.MAX_BYTES >> 20} MiB of "
                          f"output: {message}", "too-large")
    return InputError(f"{program} cannot compile it: {message}", "compile-error")


def _run(command: list[str], data: bytes, directory: Optional[str] = None) -> bytes:
    program = command[0]
    with _memory_file() as stdin, _memory_file() as stdout, _memory_file() as stderr:
        stdin.write(data)
        stdin.seek(0)
        try:
            process = subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr,
                                       cwd=directory, start_new_session=True,
                                       preexec_fn=_limit_resources)
        except FileNotFoundError as error:
            raise InputError(f"{program} is needed but is not installed; Debian's package is "
                             f"{DEBIAN_PACKAGES[program]}", "missing-program") from error
        status = _wait(process, program)
        if status:
            stderr.seek(0)
            raise _failure(program, status, stderr.read(1 << 16))
        stdout.seek(0)
        return stdout.read()


def compile_generated(text: bytes) -> bytes:
    """Compile source that check-board generated."""
    return _run([*DTC, "-"], text)


def compile_source(data: bytes, directory: str, includes: Sequence[str]) -> Optional[bytes]:
    """Compile a user's file with labels. Return None if it is not device tree source."""
    # Text that was copied from a web page may have no-break spaces.
    text = "\n".join(userfile.decode(data)).replace("\xa0", " ") + "\n"
    code = COMMENT_OR_STRING.sub(lambda match: "\n" * match[0].count("\n") or " ", text)
    directive, source = NEEDS_OTHER_FILES.search(code), text.encode()
    if directive and not includes:
        line = code.count("\n", 0, directive.start()) + 1
        raise InputError(f"line {line} has {directive[1] or directive[2]}, so the source needs cpp "
                         "or other files. Specify the include directories with -I, or use the "
                         "compiled DTB", "needs-includes")
    if directive:
        source = _run([*CPP, *(f"-I{name}" for name in includes), "-"], source, directory)
    elif "/dts-v1/" not in code:
        return None
    # dtc takes quadratic time for a node with many properties.
    if source.count(b";") > MAX_STATEMENTS:
        raise InputError(f"the source exceeds the limit of {MAX_STATEMENTS} statements",
                         "too-large")
    return _run([*DTC, "-@", *(f"-i{name}" for name in includes), "-"], source, directory)

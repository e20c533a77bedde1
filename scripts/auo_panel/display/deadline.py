# SPDX-License-Identifier: GPL-2.0-only
"""Runs work that may block in the kernel, and stops waiting for it at a deadline.

A DRM ioctl, or even open() or close(), can wait for a lock that no signal interrupts. A thread
cannot be used for such a call, because a process does not exit until all of its threads have
left the kernel. So the work runs in a child process, which can be left behind.
"""

import os
import pickle
import select
import signal
import struct
import time
from contextlib import suppress
from typing import Callable, Iterable, Iterator, NamedTuple, NoReturn, Optional, TypeVar

from ..common.findings import Finding, Status

T = TypeVar("T")

# For calls that normally take milliseconds. A commit that times out holds its locks for 10 s.
KERNEL_CALL_S = 5.0
# For reading the whole device tree, which takes a slow board several seconds
TREE_WALK_S = 60.0

STANDARD_STREAMS = (0, 1, 2)
# Each message from the child is its length, followed by a pickled object.
LENGTH = struct.Struct("=I")

# In a child process, the pipe to its parent
_to_parent: Optional[int] = None


class Step(NamedTuple):
    """action completes the sentence "It took too long to ..."."""
    action: str
    seconds: float


class StepError(Exception):
    """A step did not finish. The finding says which."""

    def __init__(self, finding: Finding):
        super().__init__(finding.message)
        self.finding = finding


def _timed_out(step: Step) -> StepError:
    return StepError(Finding(
        "step-timeout", Status.UNKNOWN,
        f"it took more than {step.seconds:g} s to {step.action}, so the checks that need this "
        "were skipped",
        "A kernel driver is probably blocked. Run 'sudo dmesg | grep \"timed out\"'. If the "
        "display controller's commits time out, it gets no vblank: check its pixel clock in "
        "/sys/kernel/debug/clk/clk_summary.",
        values={"step": step.action, "deadline_s": step.seconds}))


def _crashed(step: Step) -> StepError:
    return StepError(Finding(
        "step-crashed", Status.UNKNOWN,
        f"the process that had to {step.action} was killed, so the checks that need this were "
        "skipped",
        "Look in 'sudo dmesg' for a kernel oops or a lack of memory.",
        values={"step": step.action}))


def _send(message: object) -> None:
    if _to_parent is None:
        return
    body = pickle.dumps(message)
    data = LENGTH.pack(len(body)) + body
    while data:
        data = data[os.write(_to_parent, data):]


def begin_step(action: str, seconds: float = KERNEL_CALL_S) -> None:
    """Start the next step of the work that iterate() runs. It gets a deadline of its own."""
    _send(Step(action, seconds))


def _run_child(pipe: int, work: Callable[[], Iterable[object]]) -> NoReturn:
    global _to_parent
    try:
        _to_parent = pipe
        # If a blocked child kept our output open, "| tee" or ssh would wait for that child.
        null = os.open(os.devnull, os.O_RDWR)
        for stream in STANDARD_STREAMS:
            os.dup2(null, stream)
        for result in work():
            _send(result)
        _send(StopIteration())
    except Exception as error:
        _send(error)
    finally:
        os._exit(0)


def _read_exactly(pipe: int, size: int, deadline: float) -> bytes:
    data = b""
    while len(data) < size:
        if not select.select([pipe], [], [], max(deadline - time.monotonic(), 0))[0]:
            raise TimeoutError
        chunk = os.read(pipe, size - len(data))
        if not chunk:
            raise EOFError
        data += chunk
    return data


def _receive_results(pipe: int, step: Step) -> Iterator[T]:
    deadline = time.monotonic() + step.seconds
    while True:
        try:
            (size,) = LENGTH.unpack(_read_exactly(pipe, LENGTH.size, deadline))
            message = pickle.loads(_read_exactly(pipe, size, deadline))
        except TimeoutError:
            raise _timed_out(step) from None
        except EOFError:
            raise _crashed(step) from None

        if isinstance(message, StopIteration):
            return
        if isinstance(message, Exception):
            raise message
        if isinstance(message, Step):
            step = message
            deadline = time.monotonic() + step.seconds
        else:
            yield message


def iterate(action: str, work: Callable[[], Iterable[T]],
            seconds: float = KERNEL_CALL_S) -> Iterator[T]:
    """Run work in a child process, and yield its results as they arrive.

    action and seconds describe the first step; work may start others with begin_step().
    Raises StepError if a step does not finish, and any exception that work raises.
    """
    from_child, to_parent = os.pipe()
    child = os.fork()
    if child == 0:
        _run_child(to_parent, work)

    os.close(to_parent)
    try:
        yield from _receive_results(from_child, Step(action, seconds))
    finally:
        os.close(from_child)
        # Never wait: a blocked child dies only when its system call returns.
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, os.WNOHANG)


def call(action: str, work: Callable[[], T]) -> T:
    """Like iterate(), for work that returns one result."""
    (result,) = iterate(action, lambda: [work()])
    return result

# SPDX-License-Identifier: GPL-2.0-only
"""A flattened device tree as Python objects. libfdt does the parsing."""

import ctypes
import functools
import os
import re
import struct
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional, Union

from ...common.errors import InputError

MAX_BYTES = 16 << 20
MAX_DEPTH = 64  # the kernel's own limit
MAX_NODES = 30_000
MAX_PROPERTIES = 200_000
MAX_NAME = 255
MAGIC = b"\xd0\x0d\xfe\xed"
NO_MORE = -1  # FDT_ERR_NOTFOUND
PRINTABLE = bytes(byte if 32 <= byte < 127 else ord("?") for byte in range(256))
PHANDLES = ("phandle", "linux,phandle")


class Node:
    """A device tree node. Names and strings have "?" in place of each unprintable byte."""

    def __init__(self, name: str, parent: Optional["Node"]):
        self.name = name
        self.parent = parent
        self.root: Node = parent.root if parent else self
        self.path: str = f"{parent.path.rstrip('/')}/{name}" if parent else "/"
        self.children: dict[str, Node] = {}
        self.properties: dict[str, bytes] = {}

    def __contains__(self, name: str) -> bool:
        return name in self.properties

    def __str__(self) -> str:
        return self.path

    def walk(self) -> Iterator["Node"]:
        stack = [self]
        while stack:
            yield (node := stack.pop())
            stack.extend(reversed(node.children.values()))

    def lineage(self) -> list["Node"]:
        """Return this node, followed by its ancestors."""
        return [self] + (self.parent.lineage() if self.parent else [])

    def find(self, path: str) -> Optional["Node"]:
        """As in libfdt, a path may start with an alias and leave unit addresses out."""
        first, _, rest = path.partition("/")
        aliases = self.root.children.get("aliases")
        start = "".join(aliases.strings(first)) if first and aliases else path[:1]
        node = self.root if start.startswith("/") else None
        for name in filter(None, f"{start}/{rest}".split("/")):
            children = node.children if node else {}
            node = children.get(name) or next(
                (child for key, child in children.items() if key.partition("@")[0] == name), None)
        return node

    def strings(self, name: str, keep_empty: bool = False) -> list[str]:
        return list(_strings(self.properties.get(name, b""), keep_empty))

    def cells(self, name: str) -> list[int]:
        value = self.properties.get(name, b"")
        if len(value) % 4:
            raise InputError(f"{self}: {name} is {len(value)} bytes long, but must consist of "
                             "32-bit cells", "bad-property")
        return list(struct.unpack(f">{len(value) // 4}I", value))

    def number(self, name: str, default: int = 0) -> int:
        return (self.cells(name) or [default])[0]

    @property
    def compatibles(self) -> list[str]:
        return self.strings("compatible")

    def is_a(self, *compatibles: str) -> bool:
        return "compatible" in self and any(name in compatibles for name in self.compatibles)

    def matches(self, pattern: str) -> bool:
        """Return whether any compatible matches the regular expression."""
        return "compatible" in self and any(re.fullmatch(pattern, name)
                                            for name in self.compatibles)

    @property
    def enabled(self) -> bool:
        return all(node.strings("status") in ([], ["okay"], ["ok"]) for node in self.lineage())

    @property
    def device(self) -> "Node":
        """This node if it has a compatible, or else the nearest ancestor that has one."""
        return next((node for node in self.lineage() if "compatible" in node), self.root)

    @property
    def phandle(self) -> int:
        """The phandle, or 0 if the node has none."""
        return self.number("phandle") or self.number("linux,phandle")

    @functools.cached_property
    def by_phandle(self) -> dict[int, "Node"]:
        return {node.number(name): node for node in self.walk()
                for name in PHANDLES if name in node}

    def follow(self, name: str) -> Optional["Node"]:
        """Return the node that the property's first cell points to."""
        if name not in self:
            return None
        target = self.root.by_phandle.get(self.number(name))
        if not target:
            raise InputError(f"{self}: {name} is {self.number(name):#x}, but no node has that "
                             "phandle. A stale overlay can cause this", "bad-property")
        return target

    def points_to(self, name: str, target: "Node") -> bool:
        """Unlike follow(), this never raises, so it is safe on unrelated devices' nodes."""
        phandle = target.properties.get("phandle") or target.properties.get("linux,phandle")
        return self.properties.get(name, b"")[:4] == phandle

    def pin(self, *names: str) -> Optional["Pin"]:
        """Return the first GPIO or PWM that any of these properties specifies."""
        for name in names:
            provider = self.follow(name) if self.number(name) else None
            if provider:
                count = provider.number("#pwm-cells" if name == "pwms" else "#gpio-cells", 2)
                return Pin(provider, tuple(self.cells(name)[1:1 + count]))
        return None

    def gpio(self, function: str) -> Optional["Pin"]:
        return self.pin(f"{function}-gpios", f"{function}-gpio")


@dataclass(frozen=True)
class Pin:
    """A specifier of a GPIO, a PWM or a clock: the provider and its argument cells."""

    provider: Node
    cells: tuple[int, ...]

    @property
    def line(self) -> tuple[Node, tuple[int, ...]]:
        """The GPIO without its flags cell."""
        return self.provider, self.cells[:-1] or self.cells

    def __str__(self) -> str:
        number = " ".join(map(str, self.line[1]))
        return f"GPIO {number} of {self.provider}"


def enabled_matching(root: Node, pattern: str) -> list[Node]:
    return [node for node in root.walk() if node.matches(pattern) and node.enabled]


def _printable(text: bytes) -> str:
    return text.translate(PRINTABLE).decode("ascii")


@functools.lru_cache(maxsize=None)
def _strings(value: bytes, keep_empty: bool) -> tuple[str, ...]:
    return tuple(_printable(text) for text in value.split(b"\0") if text or keep_empty)


@functools.lru_cache(maxsize=None)
def _libfdt() -> ctypes.CDLL:
    try:
        lib = ctypes.CDLL("libfdt.so.1")
    except OSError as error:
        raise InputError("libfdt is missing; install it (Debian's package is libfdt1)") from error
    lib.fdt_strerror.restype = lib.fdt_get_name.restype = ctypes.c_char_p
    lib.fdt_getprop_by_offset.restype = ctypes.c_void_p
    return lib


def _damaged(code: int) -> InputError:
    return InputError(f"the DTB is damaged ({_libfdt().fdt_strerror(code).decode()})",
                      "damaged-tree")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"it is larger than {MAX_BYTES >> 20} MiB, the limit for a device tree",
                         "too-large")


def _check_limit(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"the tree exceeds the limit of {limit} {what}", "too-large")


class _Builder:
    """Builds a tree, and stops as soon as it exceeds a limit."""

    def __init__(self) -> None:
        self.nodes = 0
        self.properties = 0

    def add_node(self, name: bytes, parent: Optional[Node]) -> Node:
        self.nodes += 1
        _check_limit(self.nodes, MAX_NODES, "nodes")
        _check_limit(len(name), MAX_NAME, "characters in a name")
        node = Node(_printable(name), parent)
        _check_limit(len(node.lineage()), MAX_DEPTH, "levels of nested nodes")
        if parent:
            parent.children[node.name] = node
        return node

    def add_property(self, node: Node, name: bytes, value: bytes) -> None:
        self.properties += 1
        _check_limit(self.properties, MAX_PROPERTIES, "properties")
        node.properties[_printable(name)] = value


def _properties(blob: object, offset: int) -> Iterator[tuple[bytes, bytes]]:
    lib, name, size = _libfdt(), ctypes.c_char_p(), ctypes.c_int()
    offset = lib.fdt_first_property_offset(blob, offset)
    while offset >= 0:
        value = lib.fdt_getprop_by_offset(blob, offset, ctypes.byref(name), ctypes.byref(size))
        if not value or size.value < 0:
            raise _damaged(size.value)
        yield name.value or b"", ctypes.string_at(value, size.value)
        offset = lib.fdt_next_property_offset(blob, offset)


def _check_blob(blob: object, data: bytes) -> None:
    lib = _libfdt()
    error = lib.fdt_check_header(blob)
    if not error:
        # libfdt scans a name once for each property that uses it, so check the lengths first.
        start, size = (int.from_bytes(data[at:at + 4], "big") for at in (12, 32))
        longest = max(map(len, data[start:start + size].split(b"\0")))
        _check_limit(longest, MAX_NAME, "characters in a name")
        error = lib.fdt_check_full(blob, ctypes.c_size_t(len(data)))
    if error:
        raise _damaged(error)


def parse(data: bytes) -> Node:
    """Return the root node of a DTB."""
    lib = _libfdt()
    # libfdt reads a whole header before it compares sizes, and needs it to be aligned.
    blob = ctypes.create_string_buffer(data, len(data) + 64)
    _check_blob(blob, data)

    builder = _Builder()
    stack: list[Node] = []
    offset, depth = 0, ctypes.c_int(0)
    while offset >= 0 and depth.value >= 0:
        del stack[depth.value:]
        node = builder.add_node(lib.fdt_get_name(blob, offset, None) or b"",
                                stack[-1] if stack else None)
        for name, value in _properties(blob, offset):
            builder.add_property(node, name, value)
        stack.append(node)
        offset = lib.fdt_next_node(blob, offset, ctypes.byref(depth))
    if offset < NO_MORE:
        raise _damaged(offset)
    return stack[0]


def read_directory(path: Union[str, Path]) -> Node:
    """Return the root node of a tree such as /proc/device-tree. This does not need libfdt."""
    builder, size = _Builder(), 0
    root = builder.add_node(b"", None)
    pending = [(Path(path), root)]
    while pending:
        directory, node = pending.pop()
        for entry in sorted(directory.iterdir()):
            name = os.fsencode(entry.name)
            if entry.is_dir():
                pending.append((entry, builder.add_node(name, node)))
            # The kernel adds "name" to each node, and lets only root read a "security-" property.
            elif entry.is_file() and entry.name != "name" and os.access(entry, os.R_OK):
                size += entry.stat().st_size
                check_size(size)
                builder.add_property(node, name, entry.read_bytes())
    return root


def flatten(root: Node, original: bytes = b"") -> bytes:
    """Return a tree as a DTB. The reserved memory and the boot CPU are copied from original."""
    lib = _libfdt()
    capacity = 128 + len(original)
    for node in root.walk():
        capacity += sum(64 + len(name) for name in node.children)
        capacity += sum(64 + len(name) + len(value) for name, value in node.properties.items())
    blob = ctypes.create_string_buffer(capacity)

    def write(name: str, node: Node) -> None:
        lib.fdt_begin_node(blob, name.encode())
        for key, value in node.properties.items():
            lib.fdt_property(blob, key.encode(), value, len(value))
        for key, child in node.children.items():
            write(key, child)
        lib.fdt_end_node(blob)

    lib.fdt_create(blob, capacity)
    if original:
        old = ctypes.create_string_buffer(original)
        address, size = ctypes.c_uint64(), ctypes.c_uint64()
        for number in range(lib.fdt_num_mem_rsv(old)):
            lib.fdt_get_mem_rsv(old, number, ctypes.byref(address), ctypes.byref(size))
            lib.fdt_add_reservemap_entry(blob, address, size)
    lib.fdt_finish_reservemap(blob)
    write("", root)
    error = lib.fdt_finish(blob)
    if error:
        raise _damaged(error)

    data = blob.raw
    total_size = int.from_bytes(data[4:8], "big")
    boot_cpu = original[28:32] or bytes(4)
    return data[:28] + boot_cpu + data[32:total_size]

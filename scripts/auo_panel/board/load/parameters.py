# SPDX-License-Identifier: GPL-2.0-only
"""Raspberry Pi's extensions to overlays: parameters, as in config.txt, and overlay_map.dtb."""

import re
from typing import Iterator, Optional

from ...common.errors import InputError
from .. import vendors
from ..tree.fdt import Node

MAX_DECLARATION = 16 << 10
SIZES = {".": 1, ";": 2, ":": 4, "#": 8}
WORDS = {**dict.fromkeys(("y", "yes", "on", "true", "down"), 1),
         **dict.fromkeys(("n", "no", "off", "false"), 0), "up": 2}
STATUSES = {**dict.fromkeys(("y", "yes", "on", "true", "enable", "1"), "okay"),
            **dict.fromkeys(("n", "no", "off", "false", "0"), "disabled")}

# A phandle, a property, its type and offset, and "=" or "{" for a literal or a lookup table
TARGET = re.compile(r"(.{4})([^\0.;:#?!\[={]*)([.;:#?!\[]?)(\d{0,4})([={]?)", re.DOTALL)
# A key of a lookup table, alone or with a value: a cell, a quoted string or a plain string
ENTRY = re.compile(r"([^\0=,}]*)(?:=(?:\0(.{4})|'([^\0']*)',?|([^\0,}]*),?)|,?)", re.DOTALL)
DAMAGED = "its declaration is damaged"


def _cell(text: str) -> int:
    return int.from_bytes(text.encode("latin-1"), "big")


def _integer(value: str, size: int = 8) -> int:
    if value in WORDS:
        return WORDS[value]
    if re.fullmatch(r"-?(0[xX][0-9a-fA-F]{1,16}|0[0-7]{0,22}|[1-9][0-9]{0,19})", value):
        number = int(value, 8 if re.match(r"-?0\d", value) else 0)
        if abs(number) < 256 ** size:
            return number & ((1 << 8 * size) - 1)
    raise InputError(f"the value is {value[:40]!r}, allowed on, off or a number of {8 * size} bits")


def _look_up(text: str, key: str) -> tuple[str, str]:
    """Return the value for a key, and the rest of the declaration after the table."""
    table: dict[str, str] = {}
    while text[:1] not in "}\0" and (entry := ENTRY.match(text)):
        name, cell, quoted, plain = entry.groups()
        table.setdefault(name, next((value for value in (cell and str(_cell(cell)), quoted, plain)
                                     if value is not None), key))
        text = text[entry.end():]
    if key not in table and "" not in table:
        raise InputError(f"the value is {key!r}, allowed {', '.join(map(ascii, table))}")
    return table.get(key, table.get("", "")), text[2:]


def _targets(text: str, given: str) -> Iterator[tuple[int, str, str, int, str]]:
    """Yield the phandle, property, type, offset and new value of each target."""
    while text:
        target = TARGET.match(text)
        if not target:
            raise InputError(DAMAGED)
        phandle, name, kind, offset, replaced = target.groups()
        value, (literal, _, rest) = given, text[target.end():].partition("\0")
        if not _cell(phandle):
            name, _, rest = text[4:].partition("\0")
        elif replaced == "{":
            value, rest = _look_up(text[target.end():], given)
        elif replaced and (literal or kind == "["):
            value = literal
        elif replaced and kind:
            value, rest = str(_cell(rest[:4])), rest[4:]
        elif replaced:
            value, _, rest = rest.partition("\0")
        yield _cell(phandle), name, kind, int(offset or 0), value
        text = rest


def _choose_fragments(root: Node, steps: str, value: str) -> None:
    is_on = WORDS.get(value, value.strip("0"))
    for sign, number in re.findall(r"([-+=!])(\d+)", steps):
        fragment = root.find(f"/fragment@{number}") or root.find(f"/fragment-{number}")
        if not fragment:
            raise InputError(DAMAGED)
        wanted = sign == "+" or sign == ("=" if is_on else "!")
        old, new = ("__dormant__", "__overlay__") if wanted else ("__overlay__", "__dormant__")
        # Node.path keeps the old name, because __symbols__ refers to the node by that path.
        if old in fragment.children:
            fragment.children[new] = fragment.children.pop(old)


def _rename(node: Node, name: str) -> None:
    if not re.fullmatch(r"[\w,.+@-]+", name, re.ASCII):
        raise InputError(f"the value is {name!r}, which is not a valid node name")
    if node.parent:
        node.parent.children = {name if child is node else key: child
                                for key, child in node.parent.children.items()}


def _new_value(old: bytes, name: str, kind: str, at: int, value: str) -> Optional[bytes]:
    if kind in SIZES:
        size = SIZES[kind]
        return old[:at].ljust(at, b"\0") + _integer(value, size).to_bytes(size, "big") + \
            old[at + size:]
    if kind == "[":
        try:
            return bytes.fromhex(value.replace(":", ""))
        except ValueError as error:
            raise InputError(f"the value is {value!r}, allowed hexadecimal bytes") from error
    if kind:
        return b"" if bool(_integer(value)) == (kind == "?") else None
    text = STATUSES.get(value, value) if name == "status" else value
    return text.encode(errors="replace") + b"\0"


def _assign(node: Node, name: str, kind: str, at: int, value: str) -> None:
    if name == "name":
        _rename(node, value)
        return
    if name == "reg" and kind in SIZES and not at and "@" in node.name:
        _rename(node, f"{node.name.partition('@')[0]}@{_integer(value):x}")
    new = _new_value(node.properties.get(name, b""), name, kind, at, value)
    if new is None:
        node.properties.pop(name, None)
    elif name != "reg" or name in node:
        node.properties[name] = new


def set_parameter(word: str, *roots: Node) -> None:
    """Apply NAME or NAME=VALUE, as in config.txt, to the first tree that declares NAME."""
    name, equals, given = word.partition("=")
    lists = [root.children["__overrides__"] for root in roots if "__overrides__" in root.children]
    declared = next((node for node in lists if name in node), None)
    if not declared:
        names = sorted(set(lists[0].properties) - {"name"}) if lists else []
        raise InputError(f"it has no parameter {name!r}, allowed {', '.join(names) or 'none'}",
                         "bad-parameter")
    if len(declared.properties[name]) > MAX_DECLARATION:
        raise InputError(f"the declaration of parameter {name} exceeds the limit of "
                         f"{MAX_DECLARATION >> 10} KiB", "too-large")
    try:
        for phandle, target, kind, at, value in _targets(
                declared.properties[name].decode("latin-1"), given if equals else "true"):
            if not phandle:
                _choose_fragments(declared.root, target, value)
            elif phandle in declared.root.by_phandle:
                _assign(declared.root.by_phandle[phandle], target, kind, at, value)
            else:
                raise InputError(DAMAGED)
    except InputError as error:
        raise InputError(f"parameter {name}: {error}", "bad-parameter") from error


def mapped_name(table: Node, base: Node, name: str) -> str:
    """Return the overlay, with any parameters, that the firmware loads for name on this board."""
    entry, board = table.children.get(name), " ".join(base.compatibles)
    platform = next((chip for vendor in vendors.ALL for pattern, chip in vendor.platforms.items()
                     if re.search(pattern, board)), None)
    if not entry or not platform:
        return name
    for key in (platform, "renamed"):
        if key in entry:
            return "".join(entry.strings(key)) or name
    if "deprecated" in entry:
        reason = f"deprecated: {''.join(entry.strings('deprecated'))}"
    else:
        reason = f"not for the {platform}"
    raise InputError(f"overlay_map.dtb says that it is {reason}", "overlay-does-not-apply")

# SPDX-License-Identifier: GPL-2.0-only
"""Reads a connector's mode and its vblank timestamps through libdrm. It changes nothing."""

import ctypes
import os
import select
import struct
import time
from contextlib import contextmanager
from ctypes import POINTER, Structure, c_int, c_uint16, c_uint32, c_uint64, c_void_p
from functools import cache
from typing import Any, Iterator, NamedTuple

from .deadline import begin_step

# The connector types that a panel can have: the name in sysfs, and DRM's number
CONNECTOR_TYPES = {"Unknown": 0, "LVDS": 7, "eDP": 14, "DSI": 16, "DPI": 17}

SEQUENCE_RELATIVE = 1
# struct drm_event_crtc_sequence: type, length, user_data, time_ns, sequence
SEQUENCE_EVENT = struct.Struct("=IIQqQ")
# This covers several frames, even at a quarter of the panels' frame rate.
VBLANK_TIMEOUT_S = 0.3


class Mode(NamedTuple):
    khz: int
    width: int
    height: int
    htotal: int
    vtotal: int


class Vblank(NamedTuple):
    sequence: int
    ns: int


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


# The structures of xf86drmMode.h, each up to the last member that is used here
class _Resources(Structure):
    _fields_ = [("count_fbs", c_int), ("fbs", c_void_p), ("count_crtcs", c_int),
                ("crtcs", c_void_p), ("count_connectors", c_int),
                ("connectors", POINTER(c_uint32))]


class _Connector(Structure):
    _fields_ = _fields(c_uint32, "id encoder_id type type_id")


class _Encoder(Structure):
    _fields_ = _fields(c_uint32, "id type crtc_id")


class _Crtc(Structure):
    _fields_ = [*_fields(c_uint32, "id buffer_id x y width height"), ("mode_valid", c_int),
                ("clock", c_uint32),
                *_fields(c_uint16, "hdisplay hsync_start hsync_end htotal hskew "
                         "vdisplay vsync_start vsync_end vtotal")]


@cache
def _libdrm() -> ctypes.CDLL:
    return ctypes.CDLL("libdrm.so.2", use_errno=True)


def _last_error() -> OSError:
    return OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


@contextmanager
def _get(what: str, layout: type[Structure], *arguments: int) -> Iterator[Any]:
    """Call drmModeGet<what>(), and free its result afterwards."""
    getter = _libdrm()[f"drmModeGet{what}"]
    getter.restype = POINTER(layout)
    found = getter(*arguments)
    if not found:
        raise _last_error()
    try:
        yield found.contents
    finally:
        _libdrm()[f"drmModeFree{what.removesuffix('Current')}"](found)


@contextmanager
def open_card(path: str) -> Iterator[int]:
    libdrm = _libdrm()
    begin_step(f"open {path}")
    card = os.open(path, os.O_RDONLY)
    try:
        # The first process to open a card becomes its DRM master, and would lock others out.
        libdrm.drmDropMaster(card)
        yield card
    finally:
        # The last close restores the console's mode, so it can block too.
        begin_step(f"close {path}")
        os.close(card)


def crtc_of(card: int, kind: str, number: int) -> int:
    """Return the ID of the CRTC that drives a connector such as LVDS-1, or 0 if none does."""
    with _get("Resources", _Resources, card) as resources:
        connector_ids = resources.connectors[:resources.count_connectors]
    for connector_id in connector_ids:
        # Without "Current", the kernel would probe the connector, and might power the panel.
        with _get("ConnectorCurrent", _Connector, card, connector_id) as connector:
            matches = connector.type == CONNECTOR_TYPES[kind] and connector.type_id == number
            if matches and connector.encoder_id:
                with _get("Encoder", _Encoder, card, connector.encoder_id) as encoder:
                    return int(encoder.crtc_id)
    return 0


def mode_of(card: int, crtc_id: int) -> Mode:
    with _get("Crtc", _Crtc, card, crtc_id) as crtc:
        return Mode(crtc.clock, crtc.hdisplay, crtc.vdisplay, crtc.htotal, crtc.vtotal)


def collect_vblanks(card: int, crtc_id: int, seconds: float) -> list[Vblank]:
    """Return the kernel's timestamps. This uses events, as drmWaitVBlank() can block for 3 s."""
    vblanks = []
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        if _libdrm().drmCrtcQueueSequence(card, crtc_id, SEQUENCE_RELATIVE, c_uint64(1), None,
                                          c_uint64(0)):
            raise _last_error()
        if not select.select([card], [], [], VBLANK_TIMEOUT_S)[0]:
            break
        *_, ns, sequence = SEQUENCE_EVENT.unpack(os.read(card, SEQUENCE_EVENT.size))
        vblanks.append(Vblank(sequence, ns))

    # Drop the first one: it is late if the interrupt was already pending when it was enabled.
    return vblanks[1:]

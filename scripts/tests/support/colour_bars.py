# SPDX-License-Identifier: GPL-2.0-only
"""Checks that a PNG is B150XG02's 1024 x 768, and shows SMPTE colour bars at 75 %."""
import sys

from PIL import Image

# Grey, yellow, cyan, green, magenta, red, blue
BARS = [(1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1), (1, 0, 0), (0, 0, 1)]

screen = Image.open(sys.argv[1])
assert screen.format == "PNG", screen.format
assert screen.size == (1024, 768), screen.size

for index, bar in enumerate(BARS):
    for x in index * 1024 // 7 + 3, (index + 1) * 1024 // 7 - 3:
        for y in 0, 500:
            pixel = screen.convert("RGB").getpixel((x, y))
            assert all(abs(got - 192 * on) < 16 for got, on in zip(pixel, bar)), (x, y, pixel)

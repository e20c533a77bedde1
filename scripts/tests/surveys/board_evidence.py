# SPDX-License-Identifier: GPL-2.0-only
"""Checks on mainline's boards that an unknown property never makes a limit pass."""

import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from auo_panel.board.checks import known
from auo_panel.board.load import source
from auo_panel.board.wiring import panels
from auo_panel.board.wiring.board import read_board
from auo_panel.board.wiring.backlight import CHIPS, PMICS
from auo_panel.common.datasheets import find
from tests.support.unknown_properties import check_unknown_property, parts


def _check_tree(tree):
    found = [read_board(node, find("b173hw02")) for node in panels.replaceable(source.load(tree))]
    boards = [read_board(board.node, find("b156zan03")) if board.link_differs else board
              for board in found if board.link.kind]
    for board in boards:
        try:
            check_unknown_property(board, parts(board))
        except AssertionError as error:
            raise AssertionError(f"{tree}: {error}") from None
    return len(boards)


def _check_boost_drivers(kernel):
    """check-board must know every chip that has a backlight binding."""
    names = {name for path in Path(kernel, "Documentation/devicetree/bindings/leds/backlight")
             .iterdir() for name in re.findall(r'(?:const: |- |compatible.*")(\w+,[a-z]+\d[\w-]*)',
                                               path.read_text())}
    assert len(names) > 20, f"the bindings have only {names}"
    missing = {name for name in names - set(known.BACKLIGHTS)
               if not CHIPS.fullmatch(name) and not PMICS.fullmatch(name)}
    assert not missing, f"{missing} are not known as boost drivers"


def main(trees, kernel):
    _check_boost_drivers(kernel)
    # A board's variants start with the same words and are wired alike, so one of them is enough.
    boards = {tuple(tree.stem.split("-")[:2]): str(tree)
              for tree in sorted(Path(trees).glob("*.dtb"))}
    with ProcessPoolExecutor() as pool:
        count = sum(pool.map(_check_tree, boards.values(), chunksize=20))
    assert count > 50, f"only {count} panels"
    print(f"{count} panels")


if __name__ == "__main__":
    main(*sys.argv[1:])

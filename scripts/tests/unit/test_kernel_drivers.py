# SPDX-License-Identifier: GPL-2.0-only
"""Tests the search for a driver in the module lists that depmod and Kbuild write."""

import os
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from auo_panel.common.kernel_drivers import Kernel, Presence

LDB = ["fsl,imx8mp-ldb"]
ALIASES = "alias of:N*T*Cfsl,imx8mp-ldbC* fsl_ldb\nalias of:N*T*Cfsl,imx8mp-ldb fsl_ldb\n"
BUILT_IN = "fsl_ldb.license=GPL\0fsl_ldb.alias=of:N*T*Cfsl,imx8mp-ldb\0"
NAMES = "kernel/drivers/gpu/drm/bridge/fsl-ldb.ko\n"
BOUND = "bus/platform/drivers/fsl-ldb/bridge/of_node/compatible"


class DriverSearch(unittest.TestCase):
    def search(self, files, *arguments):
        with tempfile.TemporaryDirectory() as root, mock.patch.dict(os.environ, MODULE_DIR=root):
            directory = Path(root, os.uname().release)
            for name, text in files.items():
                (directory / name).parent.mkdir(parents=True, exist_ok=True)
                (directory / name).write_text(text)
            return Kernel(sysfs=directory).driver_for(*arguments)

    def test_presence_follows_from_the_module_lists(self):
        empty = {"modules.alias": "", "modules.builtin": ""}
        for files, arguments, presence, name in (
            ({"modules.alias": ALIASES}, [LDB], "NOT_LOADED", "fsl_ldb"),
            ({"modules.alias": ALIASES}, [["new,ldb", *LDB]], "NOT_LOADED", "fsl_ldb"),
            ({"modules.alias": ALIASES}, [["fsl,imx8mp-ldb-nxp"]], "NO_MODULE", ""),
            ({"modules.alias": ALIASES, "module/fsl_ldb/initstate": "live"}, [LDB],
             "IN_KERNEL", "fsl_ldb"),
            ({"modules.dep": "kernel/fsl-ldb.ko.xz: kernel/drm.ko.xz\n"}, [LDB, ["fsl-ldb"]],
             "NOT_LOADED", "fsl_ldb"),
            ({"modules.builtin.modinfo": BUILT_IN}, [LDB], "IN_KERNEL", "fsl_ldb"),
            ({**empty, "modules.builtin.modinfo": BUILT_IN}, [["ti,sn65dsi83"]], "MISSING", ""),
            ({**empty, "modules.builtin": NAMES}, [LDB], "NO_MODULE", ""),
            ({**empty, "modules.builtin": NAMES}, [LDB, ["fsl-ldb"]], "IN_KERNEL", "fsl_ldb"),
            ({**empty, BOUND: "fsl,imx8mp-ldb\0"}, [LDB], "IN_KERNEL", "fsl-ldb"),
            (empty, [LDB, ["fsl-ldb"]], "MISSING", ""),
            ({**empty, "modules.dep": "kernel/host.ko:\n"}, [LDB, [], "host"], "MISSING", ""),
            ({**empty, "modules.builtin": "kernel/host.ko\n"}, [LDB, [], "host"], "NO_MODULE", ""),
            ({}, [LDB, ["fsl-ldb"]], "NOT_KNOWN", ""),
        ):
            with self.subTest(files=files, arguments=arguments):
                self.assertEqual(self.search(files, *arguments), (Presence[presence], name))

# SPDX-License-Identifier: GPL-2.0-only
"""How each supported bootloader is made to load the trees in /boot/auo-panel."""

import os
import re
import subprocess
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Optional

from ..common.errors import InputError
from . import stock
from .stored import StockTree
from .system import TREE_NAME, TREES, File, Files, System, no_tree_path, template


class Bootloader(ABC):
    name = ""

    # The configuration that the bootloader's own program generates
    generated = ""

    def __init__(self, system: System):
        self.system = system

    @abstractmethod
    def is_in_use(self) -> bool:
        """Return whether the system boots, or may boot, this way."""

    def check(self, board: StockTree) -> None:
        """Raise InputError if the system's own settings are in the way."""

    @abstractmethod
    def files(self, newest: Optional[bytes]) -> Files:
        """Return the files to write. newest is the tree of the newest kernel that has one."""

    @abstractmethod
    def own_files(self) -> list[str]:
        """Return every file that files() may have written."""

    @abstractmethod
    def commands(self, is_removal: bool) -> list[list[str]]:
        """Return the commands that make the bootloader follow a change of those files."""

    def loads_our_trees(self) -> bool:
        pattern = rf"/auo-panel/\S+/{re.escape(TREE_NAME)}"
        return bool(re.search(pattern, self.system.text(self.generated)))

    def notes(self) -> list[str]:
        return []

    def _settings(self, patterns: list[str], names: list[str]) -> list[str]:
        """Return the values of shell variables, after running the files that set them."""
        files = [str(path) for pattern in patterns
                 for path in sorted(self.system.root.glob(pattern.lstrip("/")))
                 if self.system.name_of(path) not in self.own_files()]
        values = " ".join(f'"${name}"' for name in names)
        script = f'for file; do . "$file" >/dev/null; done; printf "%s\\0" {values}'
        result = subprocess.run(["sh", "-c", script, "sh", *files], capture_output=True,
                                stdin=subprocess.DEVNULL, env={"PATH": os.defpath}, check=False)
        words = os.fsdecode(result.stdout).split("\0")[:-1]
        if len(words) != len(names):
            raise InputError(f"cannot read the settings of {self.name} in {', '.join(files)}: "
                             f"{os.fsdecode(result.stderr).strip()}", "bootloader-setting")
        return words


class UBootMenu(Bootloader):
    name = "u-boot-menu"
    generated = "/boot/extlinux/extlinux.conf"
    FRAGMENT = "/etc/u-boot-menu/conf.d/zz-auo-panel.conf"

    def _setting(self, name: str) -> str:
        return self._settings(["/etc/default/u-boot", "/usr/share/u-boot-menu/conf.d/*.conf",
                               "/etc/u-boot-menu/conf.d/*.conf"], [name])[0]

    def is_in_use(self) -> bool:
        # u-boot-update would replace a menu that something else has written.
        menu = self.system.text(self.generated)
        return (self.system.path("/usr/sbin/u-boot-update").exists() and
                (not menu or "u-boot-update" in menu) and
                self._setting("U_BOOT_UPDATE") in ("", "true"))

    def tree_setting(self) -> str:
        """Return the user's own U_BOOT_FDT."""
        return self._setting("U_BOOT_FDT")

    def shared_tree(self) -> str:
        """Return the one file that U_BOOT_FDT selects for all kernels, or an empty string."""
        setting = self.tree_setting()
        if not setting.strip("/"):
            return ""
        if not setting.startswith("/"):
            directories = filter(None, map(self.system.stock_directory, self.system.kernels()))
            if any((directory / setting).exists() for directory in directories):
                return ""
        paths = (f"/{setting.lstrip('/')}", f"/boot/{setting.lstrip('/')}")
        return next((path for path in paths if self.system.path(path).is_file()), "")

    def overlays(self, version: str) -> list[Path]:
        """Return the overlays that the menu would load without install-dtb."""
        directory = self._setting("U_BOOT_FDT_OVERLAYS_DIR") or "/boot/dtbo"
        if self.system.has_separate_boot():
            directory = f"/boot/{directory}"
        # Debian 13 prefers a directory whose name ends with the kernel's version.
        path = self.system.path(directory + version)
        if not path.is_dir():
            path = self.system.path(directory)
        names = self._setting("U_BOOT_FDT_OVERLAYS").split()
        paths = [path / name for name in names] if names else sorted(path.glob("*.dtbo"))
        return list(filter(Path.is_file, paths))

    def check(self, board: StockTree) -> None:
        setting = self.tree_setting()
        if setting and (os.path.basename(setting) != board.name or
                        self.shared_tree() != board.shared_path):
            raise InputError(f"U_BOOT_FDT makes this system boot {setting}, which is not the tree "
                             "that you gave. Give that tree, or remove the setting from "
                             "/etc/default/u-boot", "bootloader-setting")
        self._check_tree_directory(board)

    def _check_tree_directory(self, board: StockTree) -> None:
        prefix = self._setting("U_BOOT_FDT_DIR")
        if not prefix or self.shared_tree():
            return
        if self.system.has_separate_boot():
            prefix = f"/boot/{prefix}"
        for version in self.system.kernels():
            stock_tree = stock.find(self.system, board, version)
            for path in self.system.path(prefix + version).rglob(board.name):
                blob = path.read_bytes()
                if stock_tree and blob == stock_tree.read_bytes():
                    continue
                if not stock.is_installed_tree(self.system, blob):
                    raise InputError(f"U_BOOT_FDT_DIR makes this system boot {path}, whose "
                                     "differences from the kernel's own tree would be lost. "
                                     "Remove the setting, and give your changes with --overlay",
                                     "bootloader-setting")

    def files(self, newest: Optional[bytes]) -> Files:
        return {self.FRAGMENT: File(template("u-boot-menu.conf").encode())}

    def own_files(self) -> list[str]:
        return [self.FRAGMENT]

    def commands(self, is_removal: bool) -> list[list[str]]:
        return [["u-boot-update"]]


class FlashKernel(Bootloader):
    name = "flash-kernel"
    OVERRIDES = "/etc/flash-kernel/dtbs"
    HOOKS = ("/etc/initramfs/post-update.d/zz-auo-panel", "/etc/kernel/postinst.d/zzz-auo-panel")

    def tree_name(self, model: Optional[str] = None) -> str:
        """Return the file name in the DTB-Id of this machine's database entry, if it has one.

        model is that of the booted tree. By default it is read from the running system.
        """
        if model is None:
            model = self.system.text("/sys/firmware/devicetree/base/model")
        machine = (self.system.text("/etc/flash-kernel/machine") or model).strip("\0\n")
        databases = ["/etc/flash-kernel/db"] + [
            f"/usr/share/flash-kernel/db/{path.name}"
            for path in sorted(self.system.path("/usr/share/flash-kernel/db").glob("*.db"))]
        for entry in re.split(r"\n\s*\n", "\n\n".join(map(self.system.text, databases))):
            machines = re.findall(r"^Machine:[ \t]+(.*\S)", entry, re.MULTILINE)
            tree = re.search(r"^DTB-Id:[ \t]+(\S+)", entry, re.MULTILINE)
            if machine in machines and tree:
                # A script chooses the tree, or it has a fixed path. Neither can be overridden.
                return "" if tree[1].startswith(("!", "/")) else os.path.basename(tree[1])
        return ""

    def is_in_use(self) -> bool:
        return self.system.path("/usr/sbin/flash-kernel").exists() and bool(self.tree_name())

    def _users_tree(self) -> Optional[Path]:
        ours = self.system.path(f"{self.OVERRIDES}/auo-panel")
        trees = self.system.path(self.OVERRIDES).rglob(self.tree_name())
        return next((path for path in trees if path.parent != ours), None)

    def check(self, board: StockTree) -> None:
        path = self._users_tree()
        if path:
            raise InputError(f"flash-kernel boots your own tree {path} with every kernel. Move it "
                             f"out of {self.OVERRIDES} to use the kernels' own trees. To keep it, "
                             "add the panel to it with check-board -o NEW.dtb instead",
                             "bootloader-setting")
        if self.tree_name(board.model) != self.tree_name():
            raise InputError(f"the new tree's model is {board.model!r}, so flash-kernel would no "
                             "longer recognise this board. First run: tr -d '\\0' "
                             "</proc/device-tree/model | sudo tee /etc/flash-kernel/machine",
                             "bootloader-setting")

    def files(self, newest: Optional[bytes]) -> Files:
        files: dict[str, Optional[File]] = dict.fromkeys(self.own_files())
        for hook in self.HOOKS:
            files[hook] = File(template("flash-kernel-hook").encode(), 0o755)
        # flash-kernel searches subdirectories, so ours is never mistaken for a user's file.
        if newest and not self._users_tree():
            files[f"{self.OVERRIDES}/auo-panel/{self.tree_name()}"] = File(newest)
        return files

    def own_files(self) -> list[str]:
        directory = f"{self.OVERRIDES}/auo-panel"
        trees = [f"{directory}/{path.name}" for path in self.system.path(directory).glob("*.dtb")]
        return [*self.HOOKS, *trees]

    def commands(self, is_removal: bool) -> list[list[str]]:
        # Called as a kernel hook, flash-kernel copies an older kernel's tree and does no more.
        older = [version for version in self.system.kernels()[:-1]
                 if self.system.path(f"/boot/dtb-{version}").exists()]
        if is_removal:
            commands = [["env", "FK_KERNEL_HOOK_SCRIPT=postinst.d", "flash-kernel", version]
                        for version in older]
        else:
            commands = [[self.HOOKS[0], version] for version in older]
        return [*commands, ["env", "FLASH_KERNEL_NOTRIGGER=y", "flash-kernel"]]

    def notes(self) -> list[str]:
        path = self._users_tree()
        if path:
            return [f"flash-kernel boots your own tree {path}, which does not get the panel. It "
                    "may drive the old panel's pins."]
        return [f"flash-kernel cannot work without a tree for Linux {version}. While install-dtb "
                "is in use, it boots that kernel with an older kernel's tree. Remove that kernel."
                for version in self.system.kernels()[-1:]
                if self.system.path(no_tree_path(version)).exists()]

    def copies(self) -> dict[str, str]:
        """Return the kernel version of each copy that flash-kernel has made of our trees."""
        copies = {}
        for version in self.system.kernels():
            path = self.system.path(f"/boot/dtb-{version}").resolve()
            name = self.system.name_of(path) or ""
            if (name.startswith("/boot/dtbs/") and path.is_file() and
                    stock.is_installed_tree(self.system, path.read_bytes())):
                copies[name] = version
        return copies


class Grub(Bootloader):
    name = "GRUB"
    generated = "/boot/grub/grub.cfg"
    SCRIPT = "/etc/grub.d/09_auo-panel"
    SECURE_BOOT = "/sys/firmware/efi/efivars/SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c"

    def is_in_use(self) -> bool:
        is_efi = (self.system.path("/sys/firmware/efi").is_dir() or
                  any(self.system.path("/boot/grub").glob("*-efi")))
        needed = ("/usr/sbin/update-grub", "/etc/grub.d/10_linux", self.generated)
        return is_efi and all(self.system.path(name).exists() for name in needed)

    def check(self, board: StockTree) -> None:
        # An EFI variable starts with four bytes of attributes.
        variable = self.system.current(self.SECURE_BOOT)
        if variable and variable.data[4:] == b"\1":
            raise InputError("Secure Boot is on, so GRUB refuses to load a device tree. Turn it "
                             "off, or write the tree with check-board -o NEW.dtb and have the "
                             "firmware load it", "secure-boot")

    def files(self, newest: Optional[bytes]) -> Files:
        return {self.SCRIPT: File(template("grub-entries").encode(), 0o755)}

    def own_files(self) -> list[str]:
        return [self.SCRIPT]

    def commands(self, is_removal: bool) -> list[list[str]]:
        return [["update-grub"]]

    def notes(self) -> list[str]:
        default = self._settings(["/etc/default/grub", "/etc/default/grub.d/*.cfg"],
                                 ["GRUB_DEFAULT"])[0]
        if default in ("", "0"):
            return []
        return [f"GRUB_DEFAULT is {default!r}, and the menu now starts with new entries. At the "
                "next boot, check that it selects one whose title starts with \"AUO panel\"."]


class Manual(Bootloader):
    """Any other bootloader. The user points it at one file, which follows the newest kernel."""

    name = "the bootloader"

    # A Raspberry Pi's firmware can read only its own partition.
    PATHS = (f"{TREES}/{TREE_NAME}", f"/boot/firmware/auo-panel/{TREE_NAME}")

    @property
    def is_raspberry_pi(self) -> bool:
        return self.system.path("/boot/firmware/config.txt").exists()

    @property
    def path(self) -> str:
        return self.PATHS[1] if self.is_raspberry_pi else self.PATHS[0]

    def is_in_use(self) -> bool:
        return self.system.path(self.path).exists()

    def files(self, newest: Optional[bytes]) -> Files:
        return {self.path: File(newest)} if newest else {}

    def own_files(self) -> list[str]:
        # Only the user knows when the bootloader has stopped loading the file.
        return []

    def commands(self, is_removal: bool) -> list[list[str]]:
        return []

    def lines_to_add(self) -> list[tuple[str, str]]:
        """Return where each kind of bootloader is configured, and the line that it needs."""
        if self.is_raspberry_pi:
            return [("/boot/firmware/config.txt", f"device_tree=auo-panel/{TREE_NAME}")]
        path = self.path.removeprefix("/boot") if self.system.has_separate_boot() else self.path
        return [("extlinux.conf, in place of fdt or fdtdir", f"fdt {path}"),
                ("a U-Boot script, in place of the line that loads the tree, with that line's "
                 "device and partition",
                 f"load ${{devtype}} ${{devnum}}:${{distro_bootpart}} ${{fdt_addr_r}} {path}"),
                ("a GRUB entry, after its linux line", f"devicetree {path}")]


def automatic(system: System) -> list[Bootloader]:
    return [UBootMenu(system), FlashKernel(system), Grub(system)]


def in_use(system: System) -> list[Bootloader]:
    """A system may have several, such as flash-kernel beside u-boot-menu. All must agree."""
    found = [loader for loader in automatic(system) if loader.is_in_use()]
    manual = Manual(system)
    return [*found, manual] if not found or manual.is_in_use() else found

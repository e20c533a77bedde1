#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# For dracut. Its add_drivers would report an error for each kernel that lacks the modules.

# Even where they are not loaded: the panel may come with the next boot.
installkernel() {
	hostonly='' instmods panel-auo-notebook ccfl-smbus-backlight
}

// SPDX-License-Identifier: GPL-2.0-only
/* Out of tree, the suites form a module with its own copy of the code under test. */

#include "../../drivers/panel/desc.c"
#include "../../drivers/panel/timing.c"

MODULE_DESCRIPTION("Tests of the AUO notebook panels' tables and mode math");
MODULE_LICENSE("GPL");

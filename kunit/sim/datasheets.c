// SPDX-License-Identifier: GPL-2.0-only
/* One row for each panel. The build generates them from scripts/auo_panel/datasheets.ini. */

#include <linux/export.h>
#include <linux/string.h>

#include "datasheets.h"

const struct datasheet datasheets[] = {
#include "datasheets.inc"
	{ }
};
EXPORT_SYMBOL_GPL(datasheets);

const struct datasheet *datasheet_of(const char *compatible)
{
	const struct datasheet *sheet;

	for (sheet = datasheets; sheet->compatible; sheet++)
		if (!strcmp(sheet->compatible, compatible))
			return sheet;

	return NULL;
}
EXPORT_SYMBOL_GPL(datasheet_of);

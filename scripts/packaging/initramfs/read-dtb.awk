# SPDX-License-Identifier: GPL-2.0-only
# Reads a flattened device tree from "od -tu1", and prints one line for each node and property:
#   node ID PARENT_ID NAME
#   property NODE_ID NAME VALUE...
# The root node has ID 1. "compatible" and "status" are printed as strings, and every other
# property as 32-bit cells. The format is in chapter 5 of the Devicetree Specification.

BEGIN {
	FDT_MAGIC = 3490578157	# 0xd00dfeed
	FDT_BEGIN_NODE = 1
	FDT_END_NODE = 2
	FDT_PROP = 3
	FDT_NOP = 4
	FDT_END = 9
	size = 0
}

{
	for (i = 1; i <= NF; i++)
		byte[size++] = $i + 0
}

function cell(offset) {
	return ((byte[offset] * 256 + byte[offset + 1]) * 256 + byte[offset + 2]) * 256 + \
		byte[offset + 3]
}

function padded(count) {
	return int((count + 3) / 4) * 4
}

# A space or a control character becomes "_", so that the string stays one field.
function string_at(offset,    text) {
	for (text = ""; byte[offset]; offset++)
		text = text (byte[offset] > 32 && byte[offset] < 127 ? sprintf("%c", byte[offset]) : "_")
	return text
}

function print_property(node, name, offset, end,    text) {
	printf "property %d %s", node, name
	if (name == "compatible" || name == "status") {
		for (; offset < end; offset += length(text) + 1) {
			text = string_at(offset)
			printf " %s", text
		}
	} else {
		for (; offset + 4 <= end; offset += 4)
			printf " %.0f", cell(offset)
	}
	print ""
}

# Returns 1 if the tree was read to its end.
function print_tree(    offset, strings, token, name, count, node, nodes, parent) {
	offset = cell(8)
	strings = cell(12)
	while (offset < size) {
		token = cell(offset)
		offset += 4
		if (token == FDT_BEGIN_NODE) {
			name = string_at(offset)
			offset += padded(length(name) + 1)
			parent[++nodes] = node + 0
			node = nodes
			print "node", node, parent[node], name
		} else if (token == FDT_END_NODE) {
			node = parent[node]
		} else if (token == FDT_PROP) {
			count = cell(offset)
			name = string_at(strings + cell(offset + 4))
			offset += 8
			if (offset + count > size)
				return 0
			print_property(node, name, offset, offset + count)
			offset += padded(count)
		} else if (token != FDT_NOP) {
			return token == FDT_END
		}
	}
	return 0
}

END {
	if (cell(0) != FDT_MAGIC || cell(4) > size || !print_tree())
		print "panel-auo-notebook: " file " is not a valid device tree, so the initramfs" \
			" may lack the display's modules; replace that file and rebuild the initramfs" \
			>"/dev/stderr"
}

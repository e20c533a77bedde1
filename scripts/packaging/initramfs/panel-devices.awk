# SPDX-License-Identifier: GPL-2.0-only
# Prints the module aliases of every device that must probe before the panel can show an image.
# The input is the output of read-dtb.awk, followed by these lines:
#   module PATH                 a module of the kernel
#   alias PATTERN MODULE        a line of its modules.alias
#   uevent DEVICE KEY VALUE     a property of a device in the running system
#
# A "device" is an enabled node with a compatible. It owns the nodes below it that have none,
# such as ports, pin groups and a PMIC's regulators.

BEGIN {
	ROOT = 1
	PANEL = "^auo,(b150xg02|b154ew01|b156zan03|b173hw02)$"

	# The vc4 module has no aliases for its components.
	VC4_COMPONENT = "^brcm,bcm2[0-9]+-(dpi|dsi[01]|hdmi[01]?|hvs|pixelvalve[0-9]|vec)$"

	# Lists of phandles that link the parts of a display pipeline
	VIDEO_LINK = "^(remote-endpoint|ports|panel|allwinner,pipelines|nvidia,(panel|dpaux|outputs))$"

	# Lists of phandles that refer to suppliers
	SUPPLIER_LINK = "-supply$|^pinctrl-[0-9]+$|^(backlight|ddc|ddc-i2c-bus|extcon|firmware|" \
		"i2c-parent|interrupt-parent|leds|nvmem-cells|mediatek,(larbs|smi)|" \
		"renesas,(cmms|fcp|vsps))$"

	# Lists in which arguments follow each phandle. The supplier's #NAME-cells says how many.
	cells_name["assigned-clock-parents"] = "clock"
	cells_name["clocks"] = "clock"
	cells_name["dmas"] = "dma"
	cells_name["gpios"] = "gpio"
	cells_name["hwlocks"] = "hwlock"
	cells_name["interconnects"] = "interconnect"
	cells_name["interrupts-extended"] = "interrupt"
	cells_name["iommus"] = "iommu"
	cells_name["mboxes"] = "mbox"
	cells_name["mux-controls"] = "mux-control"
	cells_name["phys"] = "phy"
	cells_name["power-domains"] = "power-domain"
	cells_name["pwms"] = "pwm"
	cells_name["resets"] = "reset"
}

$1 == "node" {
	nodes = $2
	parent[$2] = $3
	node_name[$2] = $4
}

$1 == "property" {
	property_names[$2] = property_names[$2] " " $3
	text = ""
	for (i = 4; i <= NF; i++)
		text = text (i > 4 ? " " : "") $i
	value[$2, $3] = text
	if ($3 == "phandle")
		node_with_phandle[$4] = $2
}

$1 == "module" && $2 ~ /\/(media|sound)\// {
	sub(/.*\//, "", $2)
	sub(/\.ko.*/, "", $2)
	gsub(/-/, "_", $2)
	is_camera_or_audio[$2] = 1
}

$1 == "alias" && sub(/^of:N\*T\*C/, "", $2) {
	module_for[$2] = $3
}

$1 == "uevent" && $3 == "OF_COMPATIBLE_0" {
	running_compatible[$2] = $4
}

$1 == "uevent" && $3 == "MODALIAS" {
	running_alias[$2] = $4
}

# Sets owner[] for every enabled node, and module[] for every device that has a module.
function find_devices(    node, compatibles, i) {
	owner[ROOT] = ROOT
	for (node = ROOT + 1; node <= nodes; node++) {
		if (!owner[parent[node]] || value[node, "status"] !~ /^(ok|okay)?$/)
			continue
		i = split(value[node, "compatible"], compatibles)
		owner[node] = i ? node : owner[parent[node]]
		for (; i > 0; i--)
			if (compatibles[i] in module_for)
				module[node] = module_for[compatibles[i]]
		if (compatibles[1] ~ VC4_COMPONENT)
			module[node] = "vc4"
	}
}

function link_video(a, b) {
	video_links[a] = video_links[a] " " b
	video_links[b] = video_links[b] " " a
}

function link_property(node, name,    cells, count, i, target, kind) {
	kind = name ~ /(^|-)gpios?$/ && name !~ /nr-gpios$/ ? "gpios" : name
	count = split(value[node, name], cells)
	for (i = 1; i <= count; i++) {
		target = node_with_phandle[cells[i]]
		if (name ~ VIDEO_LINK)
			link_video(owner[node], owner[target])
		else if (name ~ SUPPLIER_LINK || kind in cells_name)
			suppliers[owner[node]] = suppliers[owner[node]] " " owner[target]
		if (kind in cells_name)
			i += value[target, "#" cells_name[kind] "-cells"]
	}
}

function link_devices(    node, names, i) {
	for (node = ROOT + 1; node <= nodes; node++) {
		if (!owner[node] || (node, "gpio-hog") in value)
			continue
		for (i = split(property_names[node], names); i > 0; i--)
			link_property(node, names[i])
		if (node_name[parent[node]] == "aux-bus")
			link_video(node, owner[parent[node]])
	}
}

# Marks a device as needed, with its bus and its suppliers.
function need(device,    others, i) {
	if (device <= ROOT || device in is_needed)
		return
	is_needed[device] = 1
	need(owner[parent[device]] + 0)
	for (i = split(suppliers[device], others); i > 0; i--)
		need(others[i] + 0)
}

# Marks the whole pipeline. A display controller waits for all its outputs, not only for ours.
function need_video(device,    others, i) {
	if (device <= ROOT || device in is_video || module[device] in is_camera_or_audio)
		return
	is_video[device] = 1
	need(device)
	for (i = split(video_links[device], others); i > 0; i--)
		need_video(others[i] + 0)

	# The components of some controllers, such as vc4, share a module but have no links.
	if (module[device] != "")
		for (i = ROOT + 1; i <= nodes; i++)
			if (module[i] == module[device])
				need_video(i)
}

function first_compatible(node,    compatibles) {
	split(value[node, "compatible"], compatibles)
	return compatibles[1]
}

function print_tree_aliases(device,    alias, name) {
	alias = value[device, "compatible"]
	gsub(/ /, "C", alias)
	print "of:NnodeT(null)C" alias

	# I2C and SPI drivers may match the part's name alone.
	name = first_compatible(device)
	sub(/^[^,]*,/, "", name)
	if (node_name[parent[device]] ~ /^i2c/)
		print "i2c:" name
	if (node_name[parent[device]] ~ /^spi/)
		print "spi:" name
}

# Two kinds of alias are not in the tree: the ID of an AMBA device, and the name of a supplier's
# sub-device, such as the regulators of a PMIC. The running system shows both.
function print_running_aliases(    device, needed, supplier, path, above, compatible) {
	for (device in is_needed) {
		needed[first_compatible(device)] = 1
		if (!(device in is_video))
			supplier[first_compatible(device)] = 1
	}
	for (path in running_alias) {
		above = path
		sub(/\/[^\/]*$/, "", above)
		compatible = running_compatible[path]
		if (compatible in needed || (compatible == "" && running_compatible[above] in supplier))
			print running_alias[path]
	}
}

END {
	find_devices()
	link_devices()
	for (node = ROOT + 1; node <= nodes; node++) {
		if (owner[node] && first_compatible(node) ~ PANEL) {
			has_panel = 1
			need_video(node)
		}
	}
	if (!has_panel)
		exit

	# A GPIO hog may steer the video signal, and nothing in the tree says which hog does.
	for (node = ROOT + 1; node <= nodes; node++)
		if ((node, "gpio-hog") in value)
			need(owner[node] + 0)

	for (device in is_needed)
		print_tree_aliases(device)
	print_running_aliases()
}

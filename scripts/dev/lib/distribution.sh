# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Detects the distribution, and installs its packages. common.sh sources it.

os_release=${OS_RELEASE:-/etc/os-release}

# Packages whose names differ between distributions. The columns are apt, dnf and pacman.
OTHER_NAMES='
device-tree-compiler	dtc			dtc
dt-schema		python3-dtschema	python-dtschema
flake8			python3-flake8		flake8
libc6-dev		glibc-devel		glibc
libdrm-tests		drm-utils		libdrm
mypy			python3-mypy		mypy
python3			python3			python
shellcheck		ShellCheck		shellcheck
xz-utils		xz			xz'

# os_words KEYS: the values of those keys in os-release, one word a line
os_words() {
	[ ! -r "$os_release" ] || sed -nE "s/^($1)=//p" "$os_release" | tr -d "\"'" | tr ' ' '\n'
}

is_debian() {
	[ "$(os_words ID)" = debian ]
}

# Prints apt, dnf, pacman or nothing. Looking for the command is not enough: Fedora has apt too.
package_manager() {
	local id

	for id in $(os_words 'ID|ID_LIKE'); do
		case $id in
		debian | ubuntu) echo apt && return ;;
		fedora | rhel) echo dnf && return ;;
		arch) echo pacman && return ;;
		esac
	done
}

has_apt() {
	[ "$(package_manager)" = apt ]
}

is_installed() {
	[[ $(dpkg-query -Wf '${db:Status-Status}' "$1" 2>&1) == installed ]]
}

# install_line DEBIAN_PACKAGE...: prints the command for a system without apt
install_line() {
	local column=1 line="Debian calls them:" package

	case $(package_manager) in
	dnf) column=2 line="sudo dnf install" ;;
	pacman) column=3 line="sudo pacman -S --needed" ;;
	esac
	for package; do
		line+=" $(awk -v name="$package" -v column=$column \
			'$1 == name { found = $column } END { print found ? found : name }' <<<"$OTHER_NAMES")"
	done
	echo "$line"
}

# Scripts run in parallel, and apt-get fails if another apt-get is running.
in_turn_with_apt() {
	as_root flock /var/lib/apt env DEBIAN_FRONTEND=noninteractive "$@" >&2
}

# One unreachable package source must not stop the set-up.
refresh_package_lists() {
	in_turn_with_apt apt-get -qq update || say "apt-get update failed; using the old package lists"
}

# need PACKAGE[:COMMAND]...: installs missing packages. Without apt, prints the command.
need() {
	local item missing=()

	for item; do
		if [[ $item == *:* ]]; then
			command -v "${item#*:}" >/dev/null || missing+=("${item%:*}")
		elif has_apt; then
			is_installed "$item" || missing+=("$item")
		fi
	done
	[ ${#missing[@]} -gt 0 ] || return 0

	has_apt || die "install these packages first:"$'\n'"  $(install_line "${missing[@]}")"
	say "Installing with apt-get: ${missing[*]}"
	refresh_package_lists
	in_turn_with_apt apt-get -qq install --no-install-recommends "${missing[@]}" ||
		die "apt-get could not install ${missing[*]}"
}

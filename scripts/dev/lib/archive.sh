# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Finds and fetches packages without root, and with no change to the machine's apt. Source it.
# shellcheck source=scripts/dev/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

keyring=/usr/share/keyrings/debian-archive-keyring.gpg
apt_options=()

# private_apt DIR: from now on, "${apt_options[@]}" keeps apt's lists and downloads in DIR.
private_apt() {
	mkdir -p "$1/lists/partial"
	cat >"$1/apt.conf" <<-EOF
		Dir::State::lists "$1/lists";
		Dir::State::status "/dev/null";
		Dir::Cache "$1";
		APT::Sandbox::User "$(id -un)";
		APT::Get::AllowUnauthenticated "false";
		Acquire::AllowInsecureRepositories "false";
		Acquire::Languages "none";
		#clear APT::Update;
	EOF
	apt_options=(-c "$1/apt.conf")
}

# shellcheck disable=SC2016
listed_mirror() {
	apt-get "$@" indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p
}

# debian_mirror DIR: where this machine gets Debian from. One with no lists yet needs DIR.
debian_mirror() (
	mirror=$(listed_mirror)
	if [ -z "$mirror" ]; then
		private_apt "$1"
		apt-get "${apt_options[@]}" -qq update >&2 || true
		mirror=$(listed_mirror "${apt_options[@]}")
	fi
	echo "$mirror"
)

# use_suites DIR SUITE...: a private apt that knows these suites of Debian and nothing else.
# A suite that is out of reach, or whose signature is not Debian's, is reported and left out.
use_suites() {
	local dir=$1 mirror suite

	shift
	mirror=$(debian_mirror "$dir")
	[ -n "$mirror" ] || { say "This machine's apt reaches no mirror of Debian." && return 1; }

	private_apt "$dir"
	for suite; do
		echo "deb [arch=amd64 signed-by=$keyring] $mirror $suite main"
	done >"$dir/sources.list"
	apt_options+=(-o Dir::Etc::sourcelist="$dir/sources.list" -o Dir::Etc::sourceparts=-)
	apt-get "${apt_options[@]}" -qq update >&2 || true
}

# kernel_package VERSION: the newest kernel source of that version, as PACKAGE=RELEASE, or with
# an empty VERSION the newest from 6.1 on. A package under 20 MB holds none, whatever its name.
kernel_package() {
	apt-cache "${apt_options[@]}" pkgnames linux-source- |
		{ xargs -r apt-cache "${apt_options[@]}" show 2>/dev/null || true; } |
		awk -v wanted="$1" '
			$1 == "Package:" { package = $2; split(package, part, /[-.]/) }
			$1 == "Version:" { release = $2 }
			$1 == "Installed-Size:" { kb = $2 }
			!NF && kb > 20000 && part[3] * 100 + part[4] >= 601 &&
			(wanted == "" || wanted == part[3] "." part[4]) { print package "=" release }
			!NF { kb = 0 }' |
		sort -V | tail -n 1
}

first_installable() {
	local package

	for package; do
		if apt-get -sqq install --no-install-recommends "$package" &>/dev/null; then
			echo "$package"
			return
		fi
	done
}

# The newest amd64 headers that apt can install, of each series that it offers. A meta-package
# will not do: the archive may have replaced the version that it depends on.
installable_headers() {
	local offered series packages

	offered=$(apt-cache pkgnames linux-headers- |
		grep -E '^linux-headers-[0-9]+\.[0-9]+\.[^-]+(-[0-9]+)?-amd64$' | sort -rV)
	cut -d. -f1,2 <<<"$offered" | sort -uV | while read -r series; do
		mapfile -t packages < <(grep -F "$series." <<<"$offered")
		first_installable "${packages[@]}"
	done
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Finds and downloads Debian packages, without root and without changing the machine's apt
# configuration. Source this file.
# shellcheck source=scripts/dev/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

keyring=/usr/share/keyrings/debian-archive-keyring.gpg
apt_options=()

# private_apt DIR: sets apt_options so that apt keeps its lists and downloads in DIR.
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

# debian_mirror DIR: prints the URL of this machine's Debian mirror. If the machine has no
# package lists yet, they are downloaded into DIR.
debian_mirror() (
	mirror=$(listed_mirror)
	if [ -z "$mirror" ]; then
		private_apt "$1"
		apt-get "${apt_options[@]}" -qq update >&2 || true
		mirror=$(listed_mirror "${apt_options[@]}")
	fi
	echo "$mirror"
)

# use_archive ARCHITECTURE DIR SUITE...: sets apt_options so that apt sees only these Debian
# suites. apt reports and skips a suite that is unreachable or is not signed by Debian.
use_archive() {
	local architecture=$1 dir=$2 mirror suite

	shift 2
	mirror=$(debian_mirror "$dir")
	if [ -z "$mirror" ]; then
		say "apt cannot reach a Debian mirror, so nothing can be downloaded." \
			"Check the network and /etc/apt/sources.list."
		return 1
	fi

	private_apt "$dir"
	for suite; do
		echo "deb [arch=$architecture signed-by=$keyring] $mirror $suite main"
	done >"$dir/sources.list"
	apt_options+=(-o Dir::Etc::sourcelist="$dir/sources.list" -o Dir::Etc::sourceparts=-)
	apt_options+=(-o APT::Architecture="$architecture" -o APT::Architectures="$architecture")
	apt-get "${apt_options[@]}" -qq update >&2 || true
}

# use_suites DIR SUITE...
use_suites() {
	use_archive amd64 "$@"
}

# unpack_packages DIR PACKAGE...: downloads the packages and unpacks them into DIR. It neither
# runs their maintainer scripts nor fetches their dependencies. Call use_archive first.
unpack_packages() (
	mkdir -p "$1/downloads"
	cd "$1/downloads" || exit
	apt-get "${apt_options[@]}" -qq download "${@:2}" >&2 || exit
	printf '%s\n' ./*.deb | xargs -P "$jobs" -I {} dpkg-deb -x {} .. || exit
	cd .. && rm -r downloads
)

# kernel_package VERSION: prints the newest linux-source package of that version, as
# PACKAGE=RELEASE. An empty VERSION accepts any from 6.1 on. Packages under 20 MB are skipped,
# because they are too small to contain a kernel's source.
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

# Prints the newest installable amd64 headers package of each kernel series. A meta-package is
# unreliable, because the version that it depends on may have left the archive.
installable_headers() {
	local offered series packages

	offered=$(apt-cache pkgnames linux-headers- |
		grep -E '^linux-headers-[0-9]+\.[0-9]+\.[^-]+(-[0-9]+)?-amd64$' | sort -rV)
	cut -d. -f1,2 <<<"$offered" | sort -uV | while read -r series; do
		mapfile -t packages < <(grep -F "$series." <<<"$offered")
		first_installable "${packages[@]}"
	done
}

# shellcheck shell=bash
# Shared by the scripts that build the project. Source it.
#
# SPDX-License-Identifier: GPL-2.0-or-later

pws_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# A checkout that belongs to someone else is built in the user's cache.
pws_build=${PWS_BUILD_DIR:-$pws_root/build}
if [ -z "${PWS_BUILD_DIR:-}" ] && { [ ! -w "$pws_root" ] || { [ -e "$pws_build" ] && [ ! -w "$pws_build" ]; }; }; then
    pws_build=${XDG_CACHE_HOME:-$HOME/.cache}/pws/$(printf %s "$pws_root" | cksum | cut -d' ' -f1)
fi

# Stops if the Wireshark that is installed, or else the one that apt would install, is older than 4.0.
pws_need_recent_wireshark() {
    local version
    version=$(pkg-config --modversion wireshark 2>/dev/null) ||
        version=$(LC_ALL=C apt-cache policy libwireshark-dev 2>/dev/null | sed -n 's/^ *Candidate: //p') || true
    [[ $version == [0-3].* ]] || return 0
    cat >&2 <<END
pws needs Wireshark 4.0 or later, and this system has ${version%%-*}.
Ubuntu 24.04 and Debian 12 have one that will do. On Ubuntu 22.04, get it from the Wireshark developers' PPA:
    sudo add-apt-repository ppa:wireshark-dev/stable
    sudo apt-get install tshark libwireshark-dev libwiretap-dev
END
    exit 2
}

# Installs those of the Debian packages that are missing. All output goes to standard error.
pws_need() {
    local package missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so these packages are taken to be installed: $*" >&2
        return
    fi
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    echo "Installing ${missing[*]}" >&2
    if [ ${#as_root[@]} -gt 0 ] && ! command -v sudo >/dev/null; then
        echo "That needs root, and there is no sudo. Ask for: apt-get install ${missing[*]}" >&2
        exit 2
    fi
    # One unreachable third-party source fails the update, but need not fail the installation.
    "${as_root[@]}" apt-get -qq update >&2 </dev/null || true
    # On a fresh system, apt knows the version only now.
    [[ ${missing[*]} != *libwireshark-dev* ]] || pws_need_recent_wireshark
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends \
        "${missing[@]}" >&2 </dev/null || { echo "Could not install: ${missing[*]}" >&2; exit 2; }
}

pws_need_build_tools() {
    pws_need_recent_wireshark
    pws_need gcc libc6-dev make cmake pkgconf asn1c libglib2.0-dev libgcrypt20-dev \
        libwireshark-dev libwiretap-dev tshark "$@"
}

# Builds a target in $pws_build, quietly unless that fails. Further arguments go to CMake's configure step.
pws_make() {
    local target=$1 log=$pws_build/build.log
    shift
    mkdir -p "$pws_build"
    [ -e "$pws_build/pws-check" ] || echo "Building in $pws_build" >&2
    { cmake -S "$pws_root" -B "$pws_build" "$@" &&
        cmake --build "$pws_build" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)"; } \
        >"$log" 2>&1 </dev/null || { cat "$log" >&2; echo "The build failed." >&2; exit 2; }
}

# Prints the address of the Debian mirror that apt uses.
pws_mirror() {
    # shellcheck disable=SC2016 # apt expands this
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p | grep . ||
        { echo "apt knows no Debian mirror; run apt-get update." >&2; exit 2; }
}

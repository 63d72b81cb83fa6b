# shellcheck shell=bash disable=SC2154
# Finds or sets up MPJ Express, which is in no Maven repository.

own_mpj=$root/.mpj
no_mpj=$root/.build/no-mpj
mpj_packages=(libmpj-java liblog4j1.2-java libcommons-cli-java libcommons-io-java libcommons-codec-java)
mpj_url=${SUBSCALE_MPJ_URL-https://sourceforge.net/projects/mpjexpress/files/releases/mpj-v0_44.tar.gz/download}

is_mpj() {
    local name logging=("$1"/lib/log4j*.jar)
    for name in mpj mpi mpjdev mpiExp mpjbuf xdev smpdev niodev hybdev starter; do
        [ -f "$1/lib/$name.jar" ] || return 1
    done
    [ -f "${logging[0]}" ] && [ -f "$1/conf/mpjexpress.conf" ]
}

# Exports MPJ_HOME if there is a working MPJ Express, and otherwise unsets it and fails.
find_mpj() {
    if [ -n "${MPJ_HOME:-}" ] && is_mpj "$MPJ_HOME"; then
        MPJ_HOME=$(CDPATH='' cd -P -- "$MPJ_HOME" && pwd)
    else
        if [ -n "${MPJ_HOME:-}" ] && is_first_task; then
            say "MPJ_HOME=$MPJ_HOME lacks some of MPJ's jars, log4j or conf/mpjexpress.conf, so it is not used"
        fi
        unset MPJ_HOME
        is_mpj "$own_mpj" || return 1
        MPJ_HOME=$own_mpj
    fi
    export MPJ_HOME
}

# Builds $2 from Debian's packages unpacked under $1. MPJ's manifests look for their libraries beside the real file,
# so these must be copies, not links.
mpj_from_packages() {
    local file
    [ -f "$1/usr/share/mpj/lib/mpj.jar" ] && mkdir -p "$2/lib" "$2/conf" "$2/logs" || return 1
    for file in "$1"/usr/share/mpj/lib/*.jar "$1"/usr/share/java/{log4j-1.2,commons-cli,commons-io,commons-codec}.jar; do
        [[ ${file##*/} == *-0.* ]] || cp -L "$file" "$2/lib/" || return 1
    done
    for file in "${mpj_packages[@]}"; do
        cp "$1/usr/share/doc/$file/copyright" "$2/$file.copyright" || true
    done
    cp "$1/etc/mpj/mpjexpress.conf" "$2/conf/" && is_mpj "$2"
}

# Builds $1/home from packages that it downloads, without root.
mpj_from_apt() (
    has apt-get && has dpkg || exit 1
    mkdir -p "$1/lists/partial" "$1/cache" && cd "$1" || exit 1
    apt=(apt-get -o Acquire::Retries=1 -o Acquire::http::Timeout=20)
    if ! "${apt[@]}" download "${mpj_packages[@]}"; then
        # The system's package lists are empty or stale, and only root may refresh them: keep our own.
        apt+=(-o "Dir::State::Lists=$1/lists" -o "Dir::Cache=$1/cache")
        "${apt[@]}" update || true
        "${apt[@]}" download "${mpj_packages[@]}" || exit 1
    fi
    for package in ./*.deb; do
        dpkg -x "$package" unpacked || exit 1
    done
    mpj_from_packages "$1/unpacked" "$1/home"
)

download() {
    if [[ $1 == file://* ]]; then
        cp "${1#file://}" "$2"
    elif has curl; then
        curl --fail --silent --show-error --location --proto-redir =https --connect-timeout 15 --speed-time 30 -o "$2" "$1"
    elif has wget; then
        # BusyBox's wget does not know --tries.
        printf 'tries = 1\n' >wgetrc
        WGETRC=${WGETRC:-wgetrc} wget -T 30 -O "$2" "$1"
    else
        echo "There is neither curl nor wget to download $1 with."
        return 1
    fi
}

sha256() {
    local line
    if has sha256sum; then line=$(sha256sum "$1"); else line=$(shasum -a 256 "$1"); fi
    echo "${line%% *}"
}

# Builds $1/home from the archive of MPJ's makers.
mpj_from_archive() (
    [ -n "$mpj_url" ] && mkdir -p "$1/archive" "$1/home/logs" && cd "$1/archive" || exit 1
    download "$mpj_url" mpj.tar.gz || exit 1
    if [ -n "${SUBSCALE_MPJ_SHA256:-}" ] && [ "$(sha256 mpj.tar.gz)" != "$SUBSCALE_MPJ_SHA256" ]; then
        echo "$mpj_url has the SHA-256 $(sha256 mpj.tar.gz), and not $SUBSCALE_MPJ_SHA256."
        exit 1
    fi
    tar -xzf mpj.tar.gz || exit 1
    for folder in ./*/; do
        is_mpj "$folder" || continue
        cp "$folder"*LICENSE* "$1/home/" || true
        cp -RL "$folder"lib "$folder"conf "$1/home/"
        exit
    done
    echo "$mpj_url does not hold MPJ Express 0.44."
    exit 1
)

mpj_is_settled() {
    # After a failure only an installed package is tried again, so that no start waits for the network.
    is_mpj "$own_mpj" || [[ -e $no_mpj && ! /usr/share/mpj/lib/mpj.jar -nt $no_mpj ]]
}

set_up_mpj() {
    if mpj_is_settled; then return; fi
    local work=$root/.build/mpj log=$root/.build/mpj.log
    say "setting up MPJ Express in $own_mpj"
    rm -rf "$work" "$no_mpj"
    if { mpj_from_packages "" "$work/home" || mpj_from_apt "$work" || { rm -rf "$work" && mpj_from_archive "$work"; }; } \
        </dev/null >"$log" 2>&1; then
        rm -rf "$own_mpj"
        mv "$work/home" "$own_mpj"
    else
        touch "$no_mpj"
        say "MPJ Express could not be downloaded ($log says why), so ranks run as threads. bin/setup-mpj tries again."
    fi
    rm -rf "$work"
}

# As find_mpj, after setting it up if need be. Having none is no failure: ranks are then threads.
require_mpj() {
    if find_mpj || [ ! -f "$root/pom.xml" ]; then return; fi
    mpj_is_settled || locked set_up_mpj
    find_mpj || true
}

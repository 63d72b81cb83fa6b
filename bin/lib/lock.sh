# shellcheck shell=bash disable=SC2154
# One script at a time sets up or builds a checkout. The lock is a symbolic link that names its holder, since making
# one is atomic on network file systems too, and macOS has no flock.

lock=$root/.build/holder

# A holder on another host cannot be asked, and a process number may have been used again, so age decides too.
has_died() {
    if [ "${1%:*}" = "$host" ] && ! kill -0 "${1##*:}" 2>/dev/null && [ ! -d "/proc/${1##*:}" ]; then return; fi
    [ -n "$(find "$lock" -mmin +30 2>/dev/null)" ]
}

# A script that was suspended for long may have lost the lock, and must leave the next holder's alone.
unlock() { if [ "$(readlink "$lock")" = "$host:$$" ]; then rm -f "$lock"; fi; }

locked() {
    local holder waiting=
    # Not $HOSTNAME: Red Hat's systems export it, and all nodes of a job then have that of the login node.
    host=$(uname -n)
    mkdir -p "$root/.build" 2>/dev/null && [ -w "$root/.build" ] ||
        die "cannot write to $root. Run bin/subscale --version once as its owner, or work in a copy."
    until ln -s "$host:$$" "$lock" 2>/dev/null; do
        if ! holder=$(readlink "$lock"); then
            # It has just been freed, unless no link can be made here at all.
            ln -s probe "$lock-$host:$$" || die "cannot make a symbolic link in $root/.build"
            rm "$lock-$host:$$"
            [ -L "$lock" ] || [ ! -e "$lock" ] || die "remove $lock, which should be a symbolic link"
        elif has_died "$holder" && mkdir "$lock-of-$holder" 2>/dev/null; then
            # The folder lets only one of the waiting scripts do this. A second would remove the next holder's lock.
            if [ "$(readlink "$lock")" = "$holder" ]; then rm -f "$lock"; fi
            rmdir "$lock-of-$holder"
        else
            if [ -z "$waiting" ] && is_first_task; then say "waiting for $holder, which holds $lock to set up or build"; fi
            waiting=1
            sleep 1
        fi
    done
    trap unlock EXIT
    "$@"
    unlock
    trap - EXIT
}

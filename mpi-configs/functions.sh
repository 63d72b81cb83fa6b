# Runs a command and sets $status. A signal makes the ranks checkpoint and stop; the shell would not pass it on.
run() {
    local child= signalled
    cancelled=
    trap 'signalled=1 cancelled=1; kill -TERM $child 2>/dev/null' TERM INT HUP
    trap 'signalled=1; kill -TERM $child 2>/dev/null' USR1
    "$@" &
    child=$!
    while signalled=; wait $child; status=$?; [ -n "$signalled" ] && [ $status -gt 128 ]; do :; done
}

# Whether to queue the job again, given how often that has been done. A cancelled job and a STOP file end the chain.
goes_on() {
    [ $status -eq 75 ] && [ -z "$cancelled" ] || return 1
    if tail -n 1 {{output}}/run.log | grep -q 'the STOP file'; then return 1; fi
    [ "$1" -lt {{restarts}} ] && return
    echo "The run is unfinished after $1 restarts. Submit it again to go on." >&2
    return 1
}

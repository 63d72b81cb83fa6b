# Runs a command and sets $status. A signal makes the ranks checkpoint and stop; the shell would not pass it on.
# It is passed on as SIGUSR1, since srun and mpiexec answer SIGTERM by killing their tasks.
run() {
    local child= signalled summary={{output}}/summary.json before
    before=$(cat "$summary" 2>/dev/null)
    cancelled=
    trap 'signalled=1 cancelled=1; kill -USR1 $child 2>/dev/null' TERM INT HUP
    trap 'signalled=1; kill -USR1 $child 2>/dev/null' USR1
    "$@" &
    child=$!
    while signalled=; wait $child; status=$?; [ -n "$signalled" ] && [ $status -gt 128 ]; do :; done
    # Not every starter passes status 75 on. The summary tells, unless it is still that of an earlier job.
    if grep -qs '^  "status": "stopped"' "$summary" && [ "$(cat "$summary")" != "$before" ]; then status=75; fi
}

# Runs srun, or a command that calls it, outside this script's process group and tree. Slurm may send SIGTERM to all
# of those, and srun would then kill its tasks before they have written their checkpoint.
apart() {
    local child= code=
    trap 'kill -USR1 $child 2>/dev/null' USR1
    exec 8>&1
    exec 9< <(set -m; { "$@" >&8 & echo $!; wait $!; echo $?; } &)
    trap '' TERM INT HUP
    read -r child <&9
    until read -r -t 1 code <&9 || [ $? -le 128 ]; do :; done
    return "${code:-3}"
}

# Whether to queue the job again, given how often that has been done. A cancelled job and a STOP file end the chain.
goes_on() {
    [ $status -eq 75 ] && [ -z "$cancelled" ] || return 1
    # If rank 0 was slow to end, the last line names the ranks that reported the stop.
    if tail -n 2 {{output}}/run.log | grep -q 'the STOP file'; then return 1; fi
    [ "$1" -lt {{restarts}} ] && return
    echo "The run is unfinished after $1 restarts. Submit it again to go on." >&2
    return 1
}

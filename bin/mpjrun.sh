#!/usr/bin/env bash
# Runs launcher.jar on MPJ Express ranks, with the command line of MPJ's own mpjrun.sh.
# Unlike that script it returns the job's exit status, passes signals on and keeps the two output streams apart.
set -euo pipefail
self=${BASH_SOURCE[0]}
# The script may be called through links, and not every readlink can follow a chain of them.
while [ -L "$self" ]; do
    link=$(readlink "$self")
    [[ $link == /* ]] && self=$link || self=$(dirname "$self")/$link
done
. "$(dirname "$self")/lib/common.sh"

usage="usage: mpjrun.sh [-np N] [-dev multicore|hybdev|niodev] [-machinesfile FILE] [JVM options] launcher.jar [ARGUMENTS]"
refuse() {
    printf 'mpjrun.sh: %s\n%s\n' "$1" "$usage" >&2
    exit 2
}

ranks=1
device=
hosts=
jvm_options=()
while [[ ${1:-} == -* ]]; do
    case $1 in
        -np)
            [[ ${2:-} =~ ^[1-9][0-9]{0,8}$ ]] || refuse "-np needs a positive whole number, not \"${2:-}\""
            ranks=$2
            shift
            ;;
        -dev)
            case ${2:-} in
                multicore) ;;
                hybdev | niodev) jvm_options+=("-Dsubscale.device=$2") device=$2 ;;
                *) refuse "the devices are multicore, hybdev and niodev, not \"${2:-}\"" ;;
            esac
            shift
            ;;
        -machinesfile)
            [ -n "${2:-}" ] || refuse "-machinesfile needs a file"
            hosts=$2
            shift
            ;;
        -h | --help)
            echo "$usage"
            exit
            ;;
        -jar) ;;
        -D* | -X* | -ea | --*=* | -verbose* | -agent* | -javaagent:*) jvm_options+=("$1") ;;
        *) refuse "unknown option $1" ;;
    esac
    shift
done
[ $# -gt 0 ] || refuse "no jar was given"
program=$1
shift
if [ -n "$device" ] && [ -z "$hosts" ] && [ -f machines ]; then hosts=machines; fi
[ -z "$hosts" ] || jvm_options+=("-Dsubscale.hosts=$hosts")

# Before the first build the jar's folder is missing too, so resolve only the part of the path above it.
if [[ /$program == */launcher/target/launcher.jar && ${program%target/launcher.jar} -ef $root/launcher ]]; then
    require_jar
else
    require_mpj
fi
[ -f "$program" ] || refuse "cannot find $program"
exec_java ${jvm_options[@]+"${jvm_options[@]}"} "-Dsubscale.np=$ranks" -jar "$program" "$@"

# shellcheck shell=bash
# The program writes its own completion, so this never falls behind its options. Bash 3.2 cannot source a pipe.
eval "$(
    self=${BASH_SOURCE[0]}
    while [ -L "$self" ]; do
        link=$(readlink "$self")
        [[ $link == /* ]] && self=$link || self=$(dirname "$self")/$link
    done
    "$(dirname "$self")/../../../bin/subscale" completion 2>/dev/null
)"

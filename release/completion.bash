# shellcheck shell=bash disable=SC1090
# The program writes its own completion, so this never falls behind its options.
source <("$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../../../bin/subscale" completion 2>/dev/null)

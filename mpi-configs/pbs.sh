#!/bin/bash
#PBS -N {{name}}
#PBS -l select={{nodes}}:ncpus={{ranks_per_node}}:mpiprocs=1:mem={{megabytes}}mb
#PBS -l place=scatter
#PBS -l walltime={{time}}
#PBS -q {{queue}}
#PBS -A {{account}}
#PBS -j oe
#PBS -r y
#PBS -S /bin/bash

{{surroundings}}
# Case: {{title}}

{{functions}}

spread=()
if [ {{nodes}} -gt 1 ]; then
    hosts=$(mktemp) || exit 3
    trap 'rm -f "$hosts"' EXIT
    uniq "$PBS_NODEFILE" >"$hosts"
    spread=(--hosts "$hosts")
    if shell=$(command -v pbs_tmrsh); then spread+=(--remote-shell "$shell"); fi
fi
run {{command}} "${spread[@]}"

if goes_on "${SUBSCALE_RESTARTS:-0}"; then
    qsub -v "SUBSCALE_RESTARTS=$((${SUBSCALE_RESTARTS:-0} + 1))" {{script}}
fi
exit $status

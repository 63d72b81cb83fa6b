#!/bin/bash
#PBS -N {{name}}
#PBS -l select={{nodes}}:ncpus={{ranks_per_node}}:mpiprocs={{tasks_per_node}}:mem={{megabytes}}mb
#PBS -l place=scatter
#PBS -l walltime={{time}}
#PBS -q {{queue}}
#PBS -A {{account}}
#PBS -j oe
#PBS -r y
#PBS -V
#PBS -S /bin/bash

{{surroundings}}
# Case: {{title}}

{{functions}}

run {{mpiexec}} -n {{tasks}} {{command}}

if goes_on "${SUBSCALE_RESTARTS:-0}"; then
    qsub -v "SUBSCALE_RESTARTS=$((${SUBSCALE_RESTARTS:-0} + 1))" {{script}}
fi
exit $status

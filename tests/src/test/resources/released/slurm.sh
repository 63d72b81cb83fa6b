#!/bin/bash
#SBATCH --job-name={{name}}
#SBATCH --nodes={{nodes}}
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task={{ranks_per_node}}
#SBATCH --mem={{megabytes}}M
#SBATCH --time={{time}}
#SBATCH --partition={{queue}}
#SBATCH --account={{account}}
#SBATCH --output={{slurm_log}}
#SBATCH --open-mode=append
#SBATCH --requeue

{{surroundings}}
exec >>{{shell_log}} 2>&1
# Case: {{title}}

{{functions}}

spread=()
if [ {{nodes}} -gt 1 ]; then
    hosts=$(mktemp) || exit 3
    trap 'rm -f "$hosts"' EXIT
    scontrol show hostnames "$SLURM_JOB_NODELIST" >"$hosts"
    spread=(--hosts "$hosts" --remote-shell
        'srun --overlap --nodes=1 --ntasks=1 --cpus-per-task={{ranks_per_node}} --nodelist={host}')
fi
run {{command}} "${spread[@]}"

if goes_on "${SLURM_RESTART_COUNT:-0}"; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit $status

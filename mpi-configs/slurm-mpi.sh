#!/bin/bash
#SBATCH --job-name={{name}}
#SBATCH --nodes={{nodes}}
#SBATCH --ntasks={{tasks}}
#SBATCH --ntasks-per-node={{tasks_per_node}}
#SBATCH --cpus-per-task={{ranks_per_task}}
#SBATCH --hint=nomultithread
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

starter=(srun --ntasks={{tasks}} --cpus-per-task={{ranks_per_task}} --kill-on-bad-exit)
if srun --help | grep -q -e --ignore-signals; then starter+=(--ignore-signals=TERM); fi
# Unless you or the site have chosen how srun talks to MPI, take the way that this MPI knows, or else its own starter.
if [ -z "${SLURM_MPI_TYPE:-}" ] && scontrol show config | grep -Eq '^MpiDefault *= *(none|.null.)'; then
    starter+=(--mpi={{slurm_mpi}})
    if ! srun --mpi={{slurm_mpi}} --nodes=1 --ntasks=1 true 2>/dev/null; then
        echo "srun --mpi={{slurm_mpi}} does not work here, so the MPI's own starter is used."
        starter=({{mpiexec}} -n {{tasks}})
    fi
fi
run apart "${starter[@]}" {{command}}

if goes_on "${SLURM_RESTART_COUNT:-0}"; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit $status

package subscale.launcher.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.parallel.comm.MpiFamily;

class MpiTaskTest {
    private static final String BATCH = "SLURM_JOB_ID=7 SLURM_NTASKS=64 SLURM_PROCID=0 SLURM_TASKS_PER_NODE=32(x2) ";
    private static final String STEP =
            "SLURM_STEP_NUM_TASKS=95 SLURM_PROCID=33 SLURM_LOCALID=1 SLURM_STEP_TASKS_PER_NODE=32(x2),31 ";

    private static Optional<MpiTask> task(String variables) {
        return MpiTask.of(Stream.of(variables.split(" "))
                .map(variable -> variable.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    }

    @ParameterizedTest
    @ValueSource(strings = {"HOME=/", BATCH, "SLURM_STEP_NUM_TASKS=1", STEP + "SUBSCALE_MPI_LIBRARY=none"})
    void aBatchScriptOrASingleTaskIsAnOrdinaryProcess(String variables) {
        assertThat(task(variables)).isEmpty();
    }

    @Test
    void srunsPluginChoosesTheFamily() {
        assertThat(task(STEP + "PMIX_RANK=33"))
                .contains(new MpiTask("srun", List.of(MpiFamily.OPEN_MPI, MpiFamily.MPICH), 33, 95, false, 32));
        assertThat(task(STEP + "PMI_RANK=33 PMI_SIZE=95").orElseThrow().families())
                .startsWith(MpiFamily.MPICH);
    }

    @Test
    void aStarterInsideAStepCountsAndNotTheStep() {
        assertThat(task(STEP
                        + "OMPI_COMM_WORLD_SIZE=8 OMPI_COMM_WORLD_RANK=4 OMPI_COMM_WORLD_LOCAL_SIZE=4 PMIX_RANK=4"))
                .contains(new MpiTask("mpirun", List.of(MpiFamily.OPEN_MPI), 4, 8, true, 4));
        assertThat(task(STEP + "PMI_SIZE=8 PMI_RANK=5 MPI_LOCALNRANKS=4 MPI_LOCALRANKID=1"))
                .contains(new MpiTask("mpiexec", List.of(MpiFamily.MPICH), 5, 8, false, 4));
    }

    @Test
    void aStarterThatGivesNoCountStillMakesATask() {
        assertThat(task("PMIX_RANK=0").orElseThrow().count()).isZero();
    }
}

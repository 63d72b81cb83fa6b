package subscale.launcher.ranks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import subscale.parallel.comm.MpiFamily;

/**
 * What an MPI starter has told this process through its environment.
 *
 * @param families those whose libraries can talk to the starter, the likelier first
 * @param count the tasks of the job, or 0 if the starter does not say
 * @param firstOnNode whether this task speaks for its node
 * @param onNode the tasks on this node, or on the fullest
 */
public record MpiTask(
        String starter, List<MpiFamily> families, int number, int count, boolean firstOnNode, int onNode) {
    /** Empty unless this process is one of several that {@code mpirun}, {@code mpiexec} or {@code srun} started. */
    public static Optional<MpiTask> ofThisProcess() {
        return of(System.getenv()).filter(task -> !task.starter.equals("srun") || !onlyInheritsStep());
    }

    /** An mpirun inside a Slurm job leaves Slurm's variables around, so its own come first. */
    static Optional<MpiTask> of(Map<String, String> environment) {
        ToIntFunction<String> number =
                name -> numbers(environment.get(name)).max().orElse(0);
        List<MpiFamily> mpich = List.of(MpiFamily.MPICH);
        boolean pmix = environment.containsKey("PMIX_RANK");
        boolean pmi = environment.containsKey("PMI_RANK");
        List<MpiFamily> either = pmix
                ? List.of(MpiFamily.OPEN_MPI, MpiFamily.MPICH)
                : pmi ? List.of(MpiFamily.MPICH, MpiFamily.OPEN_MPI) : mpich;
        MpiTask task;
        if (environment.containsKey("OMPI_COMM_WORLD_SIZE")) {
            task = read(
                    "mpirun",
                    List.of(MpiFamily.OPEN_MPI),
                    number,
                    "OMPI_COMM_WORLD_",
                    "RANK SIZE LOCAL_RANK LOCAL_SIZE");
        } else if (pmi && environment.containsKey("MPI_LOCALNRANKS")) {
            task = read("mpiexec", mpich, number, "", "PMI_RANK PMI_SIZE MPI_LOCALRANKID MPI_LOCALNRANKS");
        } else if (environment.containsKey("SLURM_STEP_NUM_TASKS")) {
            // A batch script has SLURM_PROCID and SLURM_NTASKS too, but no step.
            task = read("srun", either, number, "SLURM_", "PROCID STEP_NUM_TASKS LOCALID STEP_TASKS_PER_NODE");
        } else if (pmi || pmix) {
            task = read(
                    "the starter",
                    either,
                    number,
                    "",
                    (pmi ? "PMI" : "PMIX") + "_RANK PMI_SIZE PMI_LOCAL_RANK PMI_LOCAL_SIZE");
        } else {
            return Optional.empty();
        }
        return task.count == 1 || NativeMpi.NONE.equals(environment.get(NativeMpi.VARIABLE))
                ? Optional.empty()
                : Optional.of(task);
    }

    private static MpiTask read(
            String starter, List<MpiFamily> families, ToIntFunction<String> number, String prefix, String names) {
        int[] values = Stream.of(names.split(" "))
                .mapToInt(name -> number.applyAsInt(prefix + name))
                .toArray();
        return new MpiTask(starter, families, values[0], values[1], values[2] == 0, Math.max(1, values[3]));
    }

    /** One number, or Slurm's list such as {@code 32(x3),31}. */
    private static IntStream numbers(@Nullable String text) {
        return Stream.of(Objects.requireNonNullElse(text, "")
                        .replaceAll("\\(x\\d+\\)", "")
                        .split(","))
                .filter(word -> word.matches("\\d{1,9}"))
                .mapToInt(Integer::parseInt);
    }

    /**
     * What is typed into the shell of {@code srun --pty}, or submitted from a step, has that step's variables and is
     * none of its tasks. The processes from here up to Slurm's daemon show the truth. bin/lib/common.sh does the same.
     */
    private static boolean onlyInheritsStep() {
        String shell = System.getenv("SLURM_PTY_PORT") == null ? "" : "|-?(\\S*/)?[a-z]*sh( -[-a-z]+)* *";
        return ancestors()
                .map(process ->
                        systemFile("/proc/" + process.pid() + "/cmdline").replace('\0', ' '))
                .filter(title -> title.matches("(?s)slurmstepd.*" + shell))
                .limit(1)
                .anyMatch(title -> title.matches("(?s).*\\.(batch|interactive)\\b.*" + shell));
    }

    static Stream<ProcessHandle> ancestors() {
        return Stream.iterate(
                        ProcessHandle.current().parent(),
                        Optional::isPresent,
                        last -> last.flatMap(ProcessHandle::parent))
                .flatMap(Optional::stream);
    }

    /** A starter may bind this process to some of the node's cores, and the JVM then counts only those. */
    boolean hasCoresFor(int threads) {
        int mine = Runtime.getRuntime().availableProcessors();
        long node = systemFile("/proc/cpuinfo")
                .lines()
                .filter(line -> line.startsWith("processor"))
                .count();
        return threads <= mine && (long) threads * onNode <= Math.max(mine, node);
    }

    private static String systemFile(String path) {
        try {
            return Files.readString(Path.of(path), StandardCharsets.ISO_8859_1);
        } catch (IOException notLinux) {
            return "";
        }
    }
}

package subscale.tests;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import subscale.launcher.ranks.NativeMpi;
import subscale.launcher.ranks.RankThreads;
import subscale.parallel.comm.MpiFamily;

/** Each way to start ranks on this machine, and so each transport. */
public enum Fabric {
    THREADS,
    MULTICORE,
    /** In two JVMs. */
    HYBDEV,
    NIODEV,
    OPEN_MPI,
    /** In two JVMs, so for an even number of ranks. */
    OPEN_MPI_THREADS,
    MPICH;

    public boolean isInstalled() {
        return isNative()
                ? starter().isPresent()
                : this == THREADS || RankThreads.obstacleToMpj().isEmpty();
    }

    private boolean isNative() {
        return this == OPEN_MPI || this == OPEN_MPI_THREADS || this == MPICH;
    }

    private Optional<Path> starter() {
        return NativeMpi.starters(this == MPICH ? MpiFamily.MPICH : MpiFamily.OPEN_MPI)
                .findFirst();
    }

    /** Runs launcher.jar's {@code run}, or skips the test if this transport is not installed. */
    public Outcome run(Program program, int ranks, String... args) {
        List<String> words = new ArrayList<>(List.of(args));
        if (isNative()) {
            words.add("--threads=" + threads(ranks));
        } else {
            words.addAll(List.of("--ranks=" + ranks, "--device=" + name().toLowerCase(Locale.ROOT)));
        }
        if (this == HYBDEV) {
            words.add("--hosts=" + Program.ROOT.resolve("mpi-configs/hosts.example"));
        }
        return start(program, ranks).run(words.toArray(String[]::new));
    }

    /** Acts out a scene of {@link RankProbe}, or skips the test. */
    public Outcome act(Program program, int ranks, String scene) {
        Program started = start(program, ranks);
        return this == HYBDEV || this == NIODEV
                ? started.main(HostProbe.class, scene, Integer.toString(ranks), name())
                : started.main(RankProbe.class, scene, Integer.toString(isNative() ? threads(ranks) : ranks), name());
    }

    private int threads(int ranks) {
        return this == OPEN_MPI_THREADS ? ranks / 2 : 1;
    }

    /** The program behind this transport's starter, which is kept to this machine. */
    Program start(Program program, int ranks) {
        assumeTrue(isInstalled(), this + " is not installed");
        if (!isNative()) {
            return program;
        }
        List<String> command = new ArrayList<>(List.of(starter().orElseThrow().toString()));
        String options = this == MPICH
                ? "-genv UCX_TLS self,sm"
                : "--allow-run-as-root --oversubscribe --bind-to none -q --mca pml ob1"
                        + " --mca odls_base_sigkill_timeout 0";
        command.addAll(List.of(options.split(" ")));
        command.addAll(List.of("-n", Integer.toString(ranks / threads(ranks))));
        return program.behind(command).unlessSet("OMPI_MCA_btl", "self,vader");
    }
}

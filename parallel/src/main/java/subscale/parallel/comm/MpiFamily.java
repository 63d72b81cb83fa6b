package subscale.parallel.comm;

import java.util.List;

/** The two binary interfaces of native MPI libraries. Intel MPI, MVAPICH and Cray MPICH follow MPICH's. */
public enum MpiFamily {
    OPEN_MPI,
    MPICH;

    /** What its library is called on Linux and on macOS. The unversioned name comes only with the headers. */
    public List<String> libraryNames() {
        return this == OPEN_MPI
                ? List.of("libmpi.so.40", "libmpi.40.dylib")
                : List.of("libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12", "libmpi.12.dylib");
    }

    /** The value of {@code srun --mpi} that its usual builds understand. */
    public String slurmPlugin() {
        return this == OPEN_MPI ? "pmix" : "pmi2";
    }

    @Override
    public String toString() {
        return this == OPEN_MPI ? "Open MPI" : "MPICH";
    }
}

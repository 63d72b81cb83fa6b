package subscale.launcher.ranks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.parallel.comm.MpiException;
import subscale.parallel.comm.MpiFamily;
import subscale.parallel.comm.MpiLibrary;

/**
 * The MPI that is installed on this machine: its {@code mpirun} or {@code mpiexec}, and the library that goes with it.
 */
public record NativeMpi(Path starter, MpiLibrary library) {
    /** Names the library to use, or is {@link #NONE}. */
    public static final String VARIABLE = "SUBSCALE_MPI_LIBRARY";

    /** Makes a process an ordinary one, whatever started it, and the machine one without MPI. */
    public static final String NONE = "none";

    private static final List<String> STARTERS = List.of("mpirun", "mpiexec", "mpirun.openmpi", "mpiexec.mpich");
    private static final String DAEMONS = "orte(d|run)|prte(d|run)?|mpi(run|exec).*|.*pmi_proxy";

    /** The first starter on the PATH whose library loads. */
    public static Optional<NativeMpi> installed() {
        return installed(MpiFamily.OPEN_MPI, MpiFamily.MPICH);
    }

    public static Optional<NativeMpi> installed(MpiFamily... families) {
        if (NONE.equals(System.getenv(VARIABLE))) {
            return Optional.empty();
        }
        return starters(families)
                .flatMap(starter -> find(List.of(familyOf(starter)), Stream.of(starter), new ArrayList<>())
                        .map(library -> new NativeMpi(starter, library))
                        .stream())
                .findFirst();
    }

    /** A library for srun, even if it has no starter of its own, as on a Cray. */
    public static Optional<MpiLibrary> anyLibrary() {
        return NONE.equals(System.getenv(VARIABLE))
                ? Optional.empty()
                : installed()
                        .map(NativeMpi::library)
                        .or(() -> find(List.of(MpiFamily.values()), Stream.empty(), new ArrayList<>()));
    }

    public MpiFamily family() {
        return library.family();
    }

    /** The library that matches the starter of this task. */
    static MpiLibrary libraryFor(MpiTask task) {
        Stream<Path> daemons = MpiTask.ancestors()
                .flatMap(process -> process.info().command().stream())
                .map(Path::of)
                .filter(program -> String.valueOf(program.getFileName()).matches(DAEMONS));
        List<String> faults = new ArrayList<>();
        return find(task.families(), daemons, faults)
                .orElseThrow(() -> new BadInputException("This is one of several tasks of " + task.starter()
                        + ", but no MPI library for it could be loaded" + (faults.isEmpty() ? "" : ": " + faults.get(0))
                        + ".\nLoad the module of " + task.families().get(0) + ", or set " + VARIABLE
                        + " to the path of its "
                        + task.families().get(0).libraryNames().get(0) + "."
                        + advice(task)));
    }

    static String advice(MpiTask task) {
        return task.starter().equals("srun")
                ? " Open MPI needs srun --mpi=pmix, and the MPICH family --mpi=pmi2 or the site's default."
                : "";
    }

    /** Looks beside the given programs, in LD_LIBRARY_PATH, beside the starters on the PATH, then in the system. */
    private static Optional<MpiLibrary> find(List<MpiFamily> families, Stream<Path> programs, List<String> faults) {
        List<String> names = families.stream()
                .flatMap(family -> family.libraryNames().stream())
                .toList();
        Stream<String> files = Stream.of(
                        libraryFolders(programs),
                        folders("LD_LIBRARY_PATH"),
                        libraryFolders(starters(MpiFamily.values())))
                .flatMap(some -> some)
                .flatMap(folder -> names.stream().map(folder::resolve))
                .filter(Files::isRegularFile)
                .map(file -> file.toAbsolutePath().toString());
        String named = Objects.requireNonNullElse(System.getenv(VARIABLE), "");
        for (String candidate : named.isEmpty()
                ? Stream.concat(files, names.stream()).distinct().toList()
                : List.of(named)) {
            try {
                MpiLibrary library = MpiLibrary.load(candidate);
                if (families.contains(library.family())) {
                    return Optional.of(library);
                }
                faults.add(library.path() + " is " + library.version());
            } catch (MpiException e) {
                if (!named.isEmpty() || !names.contains(candidate)) {
                    faults.add(String.valueOf(e.getMessage()));
                }
            }
        }
        return Optional.empty();
    }

    /** Those on the PATH. No library is loaded. */
    public static Stream<Path> starters(MpiFamily... families) {
        return folders("PATH")
                .flatMap(folder -> STARTERS.stream().map(folder::resolve))
                .filter(file -> Files.isExecutable(file) && List.of(families).contains(familyOf(file)));
    }

    /** Debian keeps both families in one folder, behind links. */
    private static MpiFamily familyOf(Path starter) {
        Path program = real(starter);
        return !String.valueOf(program.getFileName()).contains("hydra")
                        && Files.exists(program.resolveSibling("ompi_info"))
                ? MpiFamily.OPEN_MPI
                : MpiFamily.MPICH;
    }

    private static Stream<Path> libraryFolders(Stream<Path> programs) {
        return programs.flatMap(program -> Stream.of("../lib", "../lib64", "../lib/release")
                .map(folder -> real(program).resolveSibling(folder).normalize()));
    }

    private static Stream<Path> folders(String variable) {
        return Stream.of(Objects.requireNonNullElse(System.getenv(variable), "").split(":"))
                .filter(folder -> !folder.isEmpty())
                .map(Path::of);
    }

    private static Path real(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException gone) {
            return file;
        }
    }
}

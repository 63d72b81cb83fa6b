package subscale.simulation.restart;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.form.Field;
import subscale.core.form.HeldMean;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.solve.linear.Vectors;
import subscale.core.solve.time.State;
import subscale.core.space.LocalBlock;
import subscale.core.space.Remesh;
import subscale.core.space.Selection;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.CaseReader;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.Header;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.operator.Domain;
import subscale.simulation.setup.InitialFields;
import subscale.simulation.setup.Setup;

/** A checkpoint that has been found whole, with the case that it belongs to. Methods are collective. */
public record SavedRun(Checkpoint checkpoint, Case input, Setup setup) {
    /** The newest whole checkpoint of a folder; empty if it has none at all. Damaged ones are named in the log. */
    public static Optional<SavedRun> newestIn(
            CaseReader reader, Communicator ranks, RunFolder folder, Consumer<String> log) {
        List<String> faults = new ArrayList<>();
        Optional<SavedRun> saved = folder.newestCheckpoint(ranks, file -> of(reader, ranks, file), faults::add);
        if (saved.isEmpty() && !faults.isEmpty()) {
            throw new BadInputException(
                    String.join("\n", faults) + "\nNo checkpoint in " + folder.path() + " can be used.");
        }
        faults.forEach(fault -> log.accept(fault + ". Using an earlier checkpoint."));
        return saved;
    }

    static SavedRun of(CaseReader reader, Communicator ranks, Path file) {
        Checkpoint checkpoint = Checkpoint.open(ranks, file);
        // The run's copy of its geometry file is beside the folder of checkpoints. Either may be reached by a link.
        Path run = Stream.of(
                        real(file.toAbsolutePath().resolveSibling("").resolveSibling("")),
                        real(file).resolveSibling("..").normalize())
                .sorted(Comparator.comparing(
                        folder -> !Files.exists(RunFolder.at(folder).caseFile())))
                .findFirst()
                .orElseThrow();
        // Reading the case again fills in the defaults of keys that are newer than the checkpoint.
        Case saved = reader.parse(file.toString(), checkpoint.header().caseText(), run, List.of());
        saved.mesh().file().filter(copy -> !copy.path().endsWith(copy.name())).ifPresent(copy -> {
            throw new BadInputException(copy.path() + " has been changed since " + file + " was written on it.");
        });
        return new SavedRun(checkpoint, saved, Setup.of(saved));
    }

    /** A path with its links followed, as far as it exists. */
    static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException absent) {
            return path.toAbsolutePath().normalize();
        }
    }

    /** The saved state, on the mesh that it was saved from. */
    public State state(Domain domain) {
        State state = new State(vector(domain, Checkpoint.VALUES));
        copyGlobals(setup.problem(), domain, state.values());
        Vectors.copy(vector(domain, Checkpoint.RATES), state.rates());
        Header header = checkpoint.header();
        state.moveTo(header.step(), header.time(), header.dt());
        return state;
    }

    /** One of the vectors on the control points, on the mesh that it was saved from. */
    public double[] vector(Domain domain, String name) {
        return vector(domain, selection -> checkpoint.read(name, selection, setup.fields()));
    }

    /** Sets those global unknowns of a problem that the saved run has under the same name. */
    private void copyGlobals(Problem problem, Domain domain, double[] vector) {
        List<String> saved =
                setup.problem().heldMeans().stream().map(HeldMean::name).toList();
        for (int k = 0; k < problem.heldMeans().size(); k++) {
            int at = saved.indexOf(problem.heldMeans().get(k).name());
            vector[domain.vectors().local() + k] = at < 0
                    ? 0
                    : Objects.requireNonNull(checkpoint.header().parts().get(Checkpoints.GLOBALS))[at];
        }
    }

    /** The saved field of the same name and kind. A vector in the plane stands for one in space that lies in it. */
    Optional<Field> counterpart(Field wanted) {
        return setup.problem().fields().stream()
                .filter(field -> field.name().equals(wanted.name())
                        && (field.components() == wanted.components()
                                || (field.components() == field.dimension()
                                        && wanted.components() == wanted.dimension())))
                .findFirst();
    }

    /** Those of some fields that were saved, carried over to another mesh. */
    public InitialFields.Carried valuesOn(Domain domain, Problem problem) {
        List<Field> wanted = problem.fields();
        int fields = domain.space().fields();
        double[] values = vector(domain, selection -> {
            double[] picked = new double[Math.toIntExact(selection.extent().volume() * fields)];
            wanted.forEach(to -> counterpart(to).ifPresent(from -> {
                for (int c = 0; c < from.components(); c++) {
                    double[] one = carried(from.first() + c, domain.mesh(), to.first() + c, selection);
                    for (int i = 0; i < one.length; i++) {
                        picked[i * fields + to.first() + c] = one[i];
                    }
                }
            }));
            return picked;
        });
        copyGlobals(problem, domain, values);
        return new InitialFields.Carried(
                wanted.stream()
                        .filter(field -> counterpart(field).isPresent())
                        .map(Field::name)
                        .collect(Collectors.toSet()),
                values);
    }

    /** A saved scalar field as a field of another mesh. Each may have bases of its own. */
    private double[] carried(int from, Mesh mesh, int to, Selection selection) {
        int saved = setup.fields();
        Remesh remesh =
                new Remesh(setup.mesh().patch(selection.patch()), from, mesh.patch(selection.patch()), to, selection);
        double[] all = checkpoint.read(Checkpoint.VALUES, remesh.source(), saved);
        return remesh.applyToFields(
                IntStream.range(0, all.length / saved)
                        .mapToDouble(i -> all[i * saved + from])
                        .toArray(),
                1);
    }

    private double[] vector(Domain domain, Function<Selection, double[]> coefficients) {
        int fields = domain.space().fields();
        double[] vector = domain.vectors().create();
        for (LocalBlock block : domain.space().blocks()) {
            Selection selection = Selection.homedIn(block);
            double[] data = coefficients.apply(selection);
            int[] points = selection.points(domain.space());
            for (int i = 0; i < points.length; i++) {
                System.arraycopy(data, i * fields, vector, points[i] * fields, fields);
            }
        }
        domain.ghosts().update(vector);

        return vector;
    }
}

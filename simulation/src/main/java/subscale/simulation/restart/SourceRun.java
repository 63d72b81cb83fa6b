package subscale.simulation.restart;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import subscale.core.form.Field;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Triples;
import subscale.io.casefile.Case;
import subscale.io.casefile.CaseReader;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.simulation.setup.Setup;

/** Finds the run that {@code initial.from} names, and checks that a case can start from it. */
public record SourceRun(CaseReader reader, Case input, Setup setup) {
    private static final String KEY = "initial.from";

    /** In radians. It allows for geometries that were typed with five digits. */
    private static final double SAME_TURN = 1e-3;

    /** That run, if the case names one. It may lack only passive fields and ζ. Collective. */
    public Optional<SavedRun> find(Communicator ranks, Consumer<String> log) {
        return path().map(path -> {
            SavedRun saved;
            try {
                saved = Files.isRegularFile(path)
                        ? SavedRun.of(reader, ranks, path)
                        : SavedRun.newestIn(reader, ranks, RunFolder.at(path), log)
                                .orElseThrow(() ->
                                        input.refusal(KEY, path + " is neither a checkpoint nor a run that has one"));
            } catch (StorageException damaged) {
                throw input.refusal(KEY, String.valueOf(damaged.getMessage()));
            }
            requireFit(saved);
            log.accept("Starting from " + saved.checkpoint().file() + ".");
            setup.problem().fields().stream()
                    .filter(setup.model()::isPassive)
                    .forEach(field -> log.accept("The " + field.name() + " comes from "
                            + (saved.counterpart(field).isPresent() ? "that run too." : "[initial].")));
            return saved;
        });
    }

    /** The same, unless a run in the output folder would replace it, by whatever links it is reached. Collective. */
    public Optional<SavedRun> findOutside(RunFolder output, Communicator ranks, Consumer<String> log) {
        path().ifPresent(path -> requireOutside(path, output));
        Optional<SavedRun> saved = find(ranks, log);
        saved.ifPresent(run -> requireOutside(run.checkpoint().file(), output));
        return saved;
    }

    private Optional<Path> path() {
        return input.initial().from().map(input.folder()::resolve);
    }

    private void requireOutside(Path path, RunFolder output) {
        if (Stream.of(output.path(), output.checkpoints())
                .map(SavedRun::real)
                .anyMatch(SavedRun.real(path)::startsWith)) {
            throw input.refusal(KEY, path + " is in the output folder. Choose another output folder, or use --resume.");
        }
    }

    private static double[] turn(Mesh mesh) {
        return mesh.sector()
                .map(sector -> Triples.times(sector.angle(), sector.direction()))
                .orElse(new double[3]);
    }

    private static String kind(Mesh mesh) {
        return mesh.sector().map(sector -> "a sector of " + sector).orElse("no sector");
    }

    private void requireFit(SavedRun saved) {
        Mesh theirs = saved.setup().mesh();
        Mesh ours = setup.mesh();
        if (theirs.dimension() > ours.dimension()) {
            throw input.refusal(KEY, "that run is 3D, and this case is 2D");
        }
        if (theirs.dimension() < ours.dimension()
                && ours.patches().stream()
                        .flatMap(patch -> patch.shape().stream())
                        .anyMatch(shape -> shape.dimension() == 3)) {
            throw input.refusal(KEY, "that run is 2D, and this case is 3D but neither a box nor an extrusion");
        }
        // Vectors are carried in Cartesian components, which would point the wrong way at another angle.
        if (Triples.distance(turn(theirs), turn(ours)) > SAME_TURN) {
            throw input.refusal(
                    KEY,
                    "that run is " + kind(theirs) + ", and this case is " + kind(ours)
                            + ". Both must be sectors of the same angle and direction of the axis, or neither");
        }
        if (theirs.patches().size() != ours.patches().size()) {
            throw input.refusal(
                    KEY,
                    "the number of patches is " + theirs.patches().size() + " in that run, and "
                            + ours.patches().size() + " in this case");
        }
        List<String> lacking = setup.problem().fields().stream()
                .filter(field -> field.evolves()
                        && saved.counterpart(field).isEmpty()
                        && !setup.model().isPassive(field))
                .map(Field::name)
                .toList();
        if (!lacking.isEmpty()) {
            throw input.refusal(
                    KEY,
                    "that run has other fields: it lacks " + String.join(", ", lacking) + ", and has "
                            + saved.setup().problem().fields().stream()
                                    .map(Field::name)
                                    .collect(Collectors.joining(", ")));
        }
        if (theirs.patch(0).isPiolaMapped() != ours.patch(0).isPiolaMapped()) {
            throw input.refusal(KEY, "on a curved patch, both runs must have div-conforming spaces, or neither");
        }
    }
}

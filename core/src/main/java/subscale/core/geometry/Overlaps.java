package subscale.core.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Finds boundaries that have another patch just behind them. Fitted sides that lie on each other differ by the error of
 * their fits, which is too much for {@link Assembly} to see that they touch.
 */
public final class Overlaps {
    /** The step out of a side, as a share of the shortest unit step of the parameters. */
    private static final double STEP = 0.005;

    /** The probes on each side keep away from its edges, where the faces of a cusp come close. */
    private static final List<Double> PLACES = List.of(0.23, 0.37, 0.51, 0.64, 0.78);

    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Probe(String boundary, int patch, double[] x, double step) {}

    private Overlaps() {}

    /** The parameters of the patches must count the cells of a grid. */
    public static void refuse(Mesh mesh) {
        List<Probe> probes = new ArrayList<>();
        mesh.boundaries()
                .forEach((name, faces) -> faces.forEach(face -> {
                    for (int i = 0; i < PLACES.size(); i++) {
                        probes.add(probe(mesh, name, face, PLACES.get(i), PLACES.get(2 * i % PLACES.size())));
                    }
                }));
        for (int p = 0; p < mesh.patches().size(); p++) {
            int patch = p;
            Shape shape = mesh.patch(p).shape().orElseThrow();
            Bounds hull = new Bounds();
            Arrays.stream(Draft.plain(shape)).forEach(hull::add);
            List<Probe> near = probes.stream()
                    .filter(probe -> probe.patch != patch && probe.step > 0 && hull.holds(probe.x, probe.step))
                    .toList();
            if (!near.isEmpty()) {
                Cell.of(shape).forEach(cell -> refuse(cell, patch, near));
            }
        }
    }

    private static Probe probe(Mesh mesh, String name, Face face, double first, double second) {
        Patch patch = mesh.patch(face.patch());
        double[] at = mesh.parametersOn(face, first, second);
        double step = STEP
                * Arrays.stream(patch.tangents(at), 0, mesh.dimension())
                        .mapToDouble(Triples::norm)
                        .min()
                        .orElseThrow();
        return new Probe(
                name, face.patch(), Triples.plus(patch.position(at), -step, patch.inwardNormal(face.side(), at)), step);
    }

    private static void refuse(Cell cell, int patch, List<Probe> probes) {
        Bounds hull = cell.hull();
        for (Probe probe : probes) {
            if (hull.holds(probe.x, probe.step)
                    && Nearest.within(probe.step / 2, probe.x, List.of(cell), Optional.empty())
                            .isPresent()) {
                throw new GeometryException(probe.boundary + " lies on or in patch " + (patch + 1) + " near "
                        + Extreme.of(0, probe.x, cell.shape().dimension()).place()
                        + ". Blocks must meet point to point, and must not overlap.");
            }
        }
    }
}

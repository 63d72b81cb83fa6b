package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Sheet;
import subscale.core.geometry.build.Splitting;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.Input;

/**
 * A formula that picks sides of a mesh, or parts of them.
 *
 * @param given the numbers that a file gives its patches
 * @param cells the formula is tried at the middles of this many cells along each direction of a side
 * @param candidates the sides on which it holds at one of those at least
 */
record SideFormula(Expr where, Input input, Mesh mesh, List<Integer> given, int cells, List<Face> candidates) {
    private static final int CELLS = 16;

    /** The edge of a part follows a mesh line if it stays within this share of the side. */
    private static final double STRAIGHT = 1e-6;

    static SideFormula of(Expr where, Input input, Mesh mesh, List<Integer> given) {
        SideFormula usual = new SideFormula(where, input, mesh, given, CELLS, BoundaryNames.sides(mesh));
        SideFormula found = usual.narrowed();
        SideFormula fine =
                new SideFormula(where, input, mesh, given, mesh.dimension() == 2 ? 1024 : 64, usual.candidates);
        // It may hold on a narrow slot.
        if (found.candidates.isEmpty()) {
            return fine.narrowed();
        }
        if (found.candidates.stream().allMatch(found::holdsAllOver)) {
            return found;
        }
        // Beside one part there may be narrower ones. A rim alone is only a neighbour's room for round-off.
        return new SideFormula(
                where,
                input,
                mesh,
                given,
                fine.cells,
                usual.candidates.stream()
                        .filter(face -> found.candidates.contains(face) || fine.holdsAwayFromRim(face))
                        .toList());
    }

    private boolean holdsAllOver(Face face) {
        return samples().allMatch(at -> holds(face, at));
    }

    private boolean holdsAwayFromRim(Face face) {
        return samples()
                .filter(at -> IntStream.range(0, mesh.dimension() - 1)
                        .allMatch(t -> Math.min(at[t], 1 - at[t]) > 0.5 / CELLS))
                .anyMatch(at -> holds(face, at));
    }

    private SideFormula narrowed() {
        return new SideFormula(
                where,
                input,
                mesh,
                given,
                cells,
                candidates.stream()
                        .filter(face -> samples().anyMatch(at -> holds(face, at)))
                        .toList());
    }

    /** The same on the mesh that its own cuts have made. */
    SideFormula after(Splitting splitting, Mesh split) {
        return new SideFormula(
                        where,
                        input,
                        split,
                        given,
                        CELLS,
                        candidates.stream()
                                .flatMap(face -> splitting.parts(face).stream())
                                .toList())
                .narrowed();
    }

    List<Face> sides() {
        candidates.stream().filter(face -> !holdsAllOver(face)).findFirst().ifPresent(face -> {
            throw crooked(face);
        });
        return candidates;
    }

    private Stream<double[]> samples() {
        return IntStream.range(0, mesh.dimension() == 2 ? cells : cells * cells)
                .mapToObj(i -> new double[] {(i % cells + 0.5) / cells, (Math.floorDiv(i, cells) + 0.5) / cells});
    }

    private boolean holds(Face face, double[] at) {
        double[] x = new Sheet(mesh.patch(face.patch()), face.side()).position(at[0], at[1]);
        double value = where.evaluate(symbol -> x[symbol == Coordinate.X ? 0 : symbol == Coordinate.Y ? 1 : 2]);
        if (Double.isNaN(value)) {
            throw input.refuse("the formula is not a number on " + describe(face));
        }
        return value != 0;
    }

    /** The planes at which it starts or stops to hold. */
    List<Splitting.Cut> cuts() {
        List<Splitting.Cut> cuts = new ArrayList<>();
        for (Face face : candidates) {
            if (holdsAllOver(face)) {
                continue;
            }
            for (int along = 0; along < mesh.dimension() - 1; along++) {
                int t = along;
                samples().forEach(at -> edge(face, at, t).ifPresent(share -> {
                    double[] beside = at.clone();
                    beside[1 - t] += 0.01 / cells;
                    if (Math.abs(edge(face, beside, t).orElse(share) - share) > STRAIGHT / cells) {
                        throw crooked(face);
                    }
                    cuts.add(new Splitting.Cut(face.patch(), t < face.side().direction() ? t : t + 1, share));
                }));
            }
        }
        return cuts;
    }

    /** Where the formula changes between a sample and the next along one direction, if it does. */
    private OptionalDouble edge(Face face, double[] sample, int along) {
        boolean here = holds(face, sample);
        double[] at = sample.clone();
        at[along] += 1.0 / cells;
        if (at[along] > 1 || holds(face, at) == here) {
            return OptionalDouble.empty();
        }
        for (double step = 0.5 / cells; step > 1e-16; step /= 2) {
            at[along] += holds(face, at) == here ? step : -step;
        }
        return OptionalDouble.of(at[along]);
    }

    private AlreadyReported crooked(Face face) {
        return input.refuse(
                "the formula holds on a part of " + describe(face) + " whose edges do not follow the mesh lines, so the"
                        + " patch cannot be split there. Whole sides need room for round-off, as in \"x < 1e-9\".");
    }

    private String describe(Face face) {
        return BoundaryNames.describe(face, MeshSection.numbers(mesh, given));
    }
}

package subscale.core.geometry.build;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import subscale.core.geometry.Face;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Side;
import subscale.core.geometry.build.Chain.PatchAxis;
import subscale.core.spline.Basis;

/**
 * Knot insertion, degree elevation and grading. Only the bases change, and they contain those of the shapes, so the
 * geometry stays exactly what it was. Linked directions are refined alike, so the joints stay conforming.
 *
 * @param halvings how often every element is halved
 * @param degree by parameter direction; linked directions take the highest, and none falls below its shape's
 * @param continuity at new knots, by parameter direction; empty for the highest. A shape's knots keep theirs.
 * @param grading the strength with which elements are drawn towards a face
 */
public record Refinement(
        int halvings, List<Integer> degree, Optional<List<Integer>> continuity, Map<Face, Double> grading) {
    /** Relative to the parameters; a thinner element keeps fewer than four digits of its width. */
    private static final double THINNEST_ELEMENT = 1e-12;

    public Mesh apply(CoarseMesh layout) {
        Mesh coarse = layout.coarse();
        Basis[][] axes = new Basis[coarse.patches().size()][coarse.dimension()];
        Chain.all(coarse).forEach(chain -> refine(chain, layout, axes));
        List<Patch> patches = IntStream.range(0, axes.length)
                .mapToObj(p -> new Patch(Arrays.asList(axes[p]), coarse.patch(p).shape()))
                .toList();
        return new Mesh(patches, coarse.joints(), coarse.boundaries());
    }

    private void refine(Chain chain, CoarseMesh layout, Basis[][] axes) {
        int p = chain.links().stream()
                .mapToInt(link -> Math.max(
                        degree.get(link.direction()), basis(layout, link).degree()))
                .max()
                .orElseThrow();
        int k = chain.links().stream()
                .mapToInt(
                        link -> continuity.map(all -> all.get(link.direction())).orElse(p - 1))
                .min()
                .orElseThrow();
        double[][] shares = shares(chain, layout);
        for (PatchAxis link : chain.links()) {
            axes[link.patch()][link.direction()] =
                    refined(basis(layout, link), link.reversed() ? reversed(shares) : shares, p, k);
        }
    }

    private static Basis basis(CoarseMesh layout, PatchAxis link) {
        return layout.coarse().patch(link.patch()).axis(link.direction());
    }

    private double[][] shares(Chain chain, CoarseMesh layout) {
        PatchAxis first = chain.links().get(0);
        Spacing spacing = layout.spacings().get(first.patch()).get(first.direction());
        double lower = strength(chain, false);
        double upper = strength(chain, true);
        if (lower + upper == 0) {
            return spacing.within(basis(layout, first), 1 << halvings, chain.mirrored());
        }
        // Grading moves elements from one knot span to another, so it needs their final number.
        return new Spacing(spacing.elements() << halvings, spacing.map())
                .graded(lower, upper)
                .within(basis(layout, first), 1, chain.mirrored());
    }

    /** The strongest grading that any link asks for at one end of the chain. */
    private double strength(Chain chain, boolean upper) {
        double strength = 0;
        for (PatchAxis link : chain.links()) {
            for (boolean end : chain.mirrored() ? List.of(false, true) : List.of(upper != link.reversed())) {
                Face face = new Face(link.patch(), Side.of(link.direction(), end));
                strength = Math.max(strength, grading.getOrDefault(face, 0.0));
            }
        }
        return strength;
    }

    private static double[][] reversed(double[][] shares) {
        double[][] back = new double[shares.length][];
        for (int span = 0; span < shares.length; span++) {
            double[] forth = shares[shares.length - 1 - span];
            back[span] = new double[forth.length];
            Arrays.setAll(back[span], i -> i == 0 ? 0 : 1 - forth[forth.length - i]);
        }
        return back;
    }

    private static Basis refined(Basis coarse, double[][] shares, int degree, int continuity) {
        double end = coarse.breakAt(coarse.elements());
        double least = THINNEST_ELEMENT * Math.max(Math.abs(coarse.breakAt(0)), Math.abs(end));
        DoubleStream.Builder knots = DoubleStream.builder();
        double previous = Double.NEGATIVE_INFINITY;
        for (int span = 0; span <= shares.length; span++) {
            boolean outer = span == 0 || span == shares.length;
            int kept = outer ? -1 : coarse.degree() - (coarse.first(span) - coarse.first(span - 1));
            for (int i = 0; i < (span < shares.length ? shares[span].length : 1); i++) {
                double knot = coarse.breakAt(span) + (i == 0 ? 0 : shares[span][i] * coarse.width(span));
                if (!(knot - previous >= least)) {
                    throw new GeometryException("the elements would be too thin for double precision.");
                }
                for (int copy = i == 0 ? kept : continuity; copy < degree; copy++) {
                    knots.add(knot);
                }
                previous = knot;
            }
        }
        // Only boxes and extrusions are periodic, and they have no knots of their own.
        return coarse.isPeriodic()
                ? Basis.of(knots.build().distinct().toArray(), degree, continuity, true)
                : Basis.open(degree, knots.build().toArray());
    }
}

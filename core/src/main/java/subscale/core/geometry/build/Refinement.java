package subscale.core.geometry.build;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * @param first the share of its patch's parameter that the layer of elements on a face may have at most
 */
public record Refinement(
        int halvings,
        List<Integer> degree,
        Optional<List<Integer>> continuity,
        Map<Face, Double> grading,
        Map<Face, Double> first) {
    /** Beyond this, tanh is 1 to the last digits. */
    private static final double STRONGEST = 14;

    /** The two ends of a direction affect each other, by less in each round. */
    private static final int ROUNDS = 12;

    public Refinement(
            int halvings, List<Integer> degree, Optional<List<Integer>> continuity, Map<Face, Double> grading) {
        this(halvings, degree, continuity, grading, Map.of());
    }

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
        double[] given = {strength(chain, false), strength(chain, true)};
        double[] most = {thickest(chain, false), thickest(chain, true)};
        double[] strengths = given.clone();
        for (int turn = 0; turn < 2 * (Math.max(most[0], most[1]) < 1 ? ROUNDS : 1); turn++) {
            int end = turn % 2;
            DoubleUnaryOperator thinness = t -> {
                strengths[end] = given[end] + t * STRONGEST;
                return -outermost(chain, layout, strengths, end);
            };
            if (most[end] < 1 && thinness.applyAsDouble(0) < -most[end]) {
                strengths[end] = given[end] + STRONGEST * Spacing.solve(thinness, -most[end]);
            }
            if (chain.mirrored()) {
                Arrays.fill(strengths, strengths[end]);
            }
        }
        for (int end = 0; end < 2; end++) {
            if (most[end] < 1 && !(outermost(chain, layout, strengths, end) <= 1.05 * most[end])) {
                throw new GeometryException("there are too few elements for this, beside the geometry's own knots.");
            }
        }
        return shares(chain, layout, strengths[0], strengths[1]);
    }

    /** The share of the parameter in the element at the lower end (0) or the upper one (1). */
    private double outermost(Chain chain, CoarseMesh layout, double[] strengths, int end) {
        double[][] shares = chain.mirrored()
                ? shares(chain, layout, strengths[end], strengths[end])
                : shares(chain, layout, strengths[0], strengths[1]);
        double[] span = (end == 0 ? shares : reversed(shares))[0];
        Basis basis = basis(layout, chain.links().get(0));
        return (span.length > 1 ? span[1] : 1) * basis.width(end * (basis.elements() - 1)) / basis.length();
    }

    private double[][] shares(Chain chain, CoarseMesh layout, double lower, double upper) {
        PatchAxis leader = chain.links().get(0);
        Spacing spacing = chain.spacing(layout, leader);
        if (lower + upper == 0) {
            return spacing.within(basis(layout, leader), 1 << halvings, chain.mirrored());
        }
        // Grading moves elements from one knot span to another, so it needs their final number.
        return new Spacing(spacing.elements() << halvings, spacing.map())
                .graded(lower, upper)
                .within(basis(layout, leader), 1, chain.mirrored());
    }

    /** The strongest grading that any link asks for at one end of the chain. */
    private double strength(Chain chain, boolean upper) {
        return faces(chain, upper)
                .mapToDouble(face -> grading.getOrDefault(face, 0.0))
                .max()
                .orElseThrow();
    }

    private double thickest(Chain chain, boolean upper) {
        return faces(chain, upper)
                .mapToDouble(face -> first.getOrDefault(face, 1.0))
                .min()
                .orElseThrow();
    }

    private static Stream<Face> faces(Chain chain, boolean upper) {
        return chain.links().stream()
                .flatMap(link -> (chain.mirrored() ? Stream.of(false, true) : Stream.of(upper != link.reversed()))
                        .map(end -> new Face(link.patch(), Side.of(link.direction(), end))));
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

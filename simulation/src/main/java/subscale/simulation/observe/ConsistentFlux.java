package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Prescribed;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.geometry.Shape;
import subscale.core.kernel.FormKernel;
import subscale.core.kernel.Region;
import subscale.core.spline.Rule;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * What leaves a field through some faces, such as the force on a wall, by control point. It is the consistent
 * flux: what the discrete equations leave over at strongly held points, plus the boundary terms of a weak wall. That is
 * far more accurate than the stress.
 */
final class ConsistentFlux {

    private final FormKernel estimator;
    private final DistributedEquations equations;
    private final Domain domain;
    private final List<Region> regions;
    private final int[] points;
    private final List<FormKernel> additions = new ArrayList<>();

    /**
     * {@code flux} is the outward flux at a point, and {@code beside} the part of it that reactions leave out. {@code
     * pointsOn} finds the points on faces, and is collective.
     */
    ConsistentFlux(
            List<Face> faces,
            Field field,
            Vec flux,
            Vec beside,
            DistributedEquations equations,
            Function<List<Face>, int[]> pointsOn) {

        this.equations = equations;
        domain = equations.domain();
        regions = field.components() > 1 ? finely(domain, faces) : Region.surface(domain.space(), faces);
        points = pointsOn.apply(faces);

        estimator = new FormKernel(domain.kernels().plain(), regions, field.load(flux));
        add(regions, field.load(beside));
        for (Surface surface : equations.problem().surfaces()) {
            if (faces.containsAll(surface.faces())) {
                add(
                        Region.surface(domain.space(), surface.faces()),
                        field.load(Vec.of(flux.size(), c -> surface.flux(field.first() + c))));
            }
        }
        // A point on the rim also carries the next boundary's load, which is taken out as estimated from the stress.

        Map<List<Face>, Expr> neighbours = new LinkedHashMap<>();
        for (Prescribed other : equations.problem().prescribed()) {
            int c = other.field() - field.first();
            if (c >= 0
                    && c < flux.size()
                    && !faces.containsAll(other.faces())
                    && Arrays.stream(pointsOn.apply(other.faces()))
                            .anyMatch(point -> Arrays.binarySearch(points, point) >= 0)) {
                neighbours.merge(
                        other.faces(),
                        field.load(
                                Vec.of(flux.size(), i -> i == c ? beside.get(c).minus(flux.get(c)) : Expr.ZERO)),
                        Expr::plus);
            }
        }
        neighbours.forEach((some, integrand) -> add(
                Region.surface(domain.space(), some).stream()
                        .flatMap(region -> region.around(point -> Arrays.binarySearch(points, point) >= 0).stream())
                        .toList(),
                integrand));
    }

    /** Curved faces get twice the Gauss points, so that a high pressure level leaves no force on a closed body. */
    static List<Region> finely(Domain domain, List<Face> faces) {
        Rule fine = Rule.gauss(2 * (domain.mesh().highestDegree() + 1));
        return Region.surface(domain.space(), faces).stream()
                .map(region -> {
                    int mapped =
                            region.block().patch().shape().map(Shape::dimension).orElse(0);
                    int across = region.side().orElseThrow().direction();
                    List<Rule> rules = IntStream.range(0, 3)
                            .mapToObj(d -> d < mapped && d != across
                                    ? fine
                                    : region.rules().get(d))
                            .toList();
                    return new Region(region.block(), region.elements(), rules, region.side());
                })
                .toList();
    }

    private void add(List<Region> where, Expr integrand) {
        if (!integrand.is(0)) {
            additions.add(new FormKernel(domain.kernels(), where, integrand));
        }
    }

    /** A name, made fit for a column or a file. */
    static String plain(String name) {
        return name.replaceAll("[^\\p{L}\\p{N}_.-]", "_");
    }

    /** The local points on the wall. Read only. */
    int[] points() {
        return points;
    }

    /**
     * Sets the wall's entries of a vector to this rank's part of their forces; summed over the ranks they are whole.
     *
     * @param solved whether the inputs are those of the latest residual; if not, the flux at points has to do
     */
    void loads(Inputs inputs, boolean solved, double[] vector) {
        int fields = domain.space().fields();
        for (int point : points) {
            for (int entry = point * fields; entry < (point + 1) * fields; entry++) {
                vector[entry] = solved ? -equations.reaction(entry) : 0;
            }
        }
        if (solved) {
            equations.integrate(additions.toArray(FormKernel[]::new), inputs, vector);
        } else {
            estimator.addTo(vector, inputs);
        }
    }

    /** See {@link DistributedEquations#reaction}. */
    double reaction(int entry) {
        return equations.reaction(entry);
    }

    /** What the equations take from a field that has no level of its own. Collective. */
    double level(double[] state, int field) {
        return equations.problem().floating().equals(OptionalInt.of(field)) ? domain.mean(state, field) : 0;
    }

    List<Region> regions() {
        return regions;
    }
}

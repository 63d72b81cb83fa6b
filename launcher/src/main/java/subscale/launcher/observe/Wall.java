package subscale.launcher.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.form.Prescribed;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.kernel.FormKernel;
import subscale.core.kernel.Region;
import subscale.core.physics.FlowBoundaries;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * The force of the fluid on some faces, per unit density, as its share for each control point. It is the consistent
 * flux: what the discrete equations leave over at strongly held points, plus the boundary terms of a weak wall. That is
 * far more accurate than the stress.
 */
final class Wall {
    private final String name;
    private final Setup setup;
    private final DistributedEquations equations;
    private final Domain domain;
    private final List<Region> regions;
    private final int[] points;
    private final List<FormKernel> additions = new ArrayList<>();

    /** {@code pointsOn} finds the local points on some faces, and is collective. */
    Wall(
            String name,
            List<Face> faces,
            Setup setup,
            DistributedEquations equations,
            Function<List<Face>, int[]> pointsOn) {
        this.name = name;
        this.setup = setup;
        this.equations = equations;
        domain = equations.domain();
        regions = Region.surface(domain.space(), faces);
        points = pointsOn.apply(faces);
        Vec w = setup.flow().velocity().test().value();
        for (Surface surface : setup.problem().surfaces()) {
            if (faces.containsAll(surface.faces())) {
                add(surface.faces(), w.dot(Vec.of(w.size(), surface::flux)));
            }
        }
        // A point on the rim also carries the next boundary's load, which is taken out as estimated from the stress.
        Vec flux = new FlowBoundaries(setup.flow()).momentumFlux();
        Map<List<Face>, Expr> neighbours = new LinkedHashMap<>();
        for (Prescribed other : setup.problem().prescribed()) {
            if (!faces.containsAll(other.faces())
                    && Arrays.stream(pointsOn.apply(other.faces()))
                            .anyMatch(point -> Arrays.binarySearch(points, point) >= 0)) {
                neighbours.merge(
                        other.faces(),
                        w.get(other.field()).times(flux.get(other.field())).negate(),
                        Expr::plus);
            }
        }
        neighbours.forEach(this::add);
    }

    private void add(List<Face> faces, Expr integrand) {
        additions.add(new FormKernel(domain.kernels(), Region.surface(domain.space(), faces), integrand));
    }

    /** The name, made fit for a column or a file. */
    String name() {
        return name.replaceAll("[^\\p{L}\\p{N}_.-]", "_");
    }

    /** The local points on the wall. Read only. */
    int[] points() {
        return points;
    }

    /**
     * Sets the wall's entries of a vector to this rank's part of their forces; summed over the ranks they are whole.
     *
     * @param solved whether the inputs are those of the latest residual; if not, the stress has to do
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
            Expr stress = setup.flow().velocity().test().value().dot(new FlowBoundaries(setup.flow()).momentumFlux());
            new FormKernel(domain.kernels().plain(), regions, stress).addTo(vector, inputs);
        }
    }

    List<Region> regions() {
        return regions;
    }
}

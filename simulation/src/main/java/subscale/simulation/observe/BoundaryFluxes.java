package subscale.simulation.observe;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.geometry.Face;
import subscale.core.physics.BoundaryFlux;
import subscale.core.space.LocalSpace;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/** What enters through each boundary that holds a field's value or gives its flux, as columns of the history. */
public final class BoundaryFluxes {
    private final Domain domain;
    private final List<BoundaryFlux> fluxes;
    private final List<ConsistentFlux> walls;
    private final double[] loads;

    BoundaryFluxes(List<BoundaryFlux> fluxes, DistributedEquations equations) {
        domain = equations.domain();
        this.fluxes = fluxes;
        Map<List<Face>, int[]> known = new HashMap<>();
        walls = fluxes.stream()
                .map(flux -> wall(flux, equations, faces -> known.computeIfAbsent(faces, domain::pointsOn)))
                .toList();
        loads = fluxes.isEmpty() ? new double[0] : domain.vectors().create();
    }

    static ConsistentFlux wall(
            BoundaryFlux flux, DistributedEquations equations, Function<List<Face>, int[]> pointsOn) {
        // In divergence-conforming spaces a scalar's functions on a side need not be in the lattice's outer layer.
        LocalSpace space = equations.domain().space();
        Function<List<Face>, int[]> points = space.mesh().isDivConforming()
                ? faces -> IntStream.range(0, space.points()).toArray()
                : pointsOn;
        return new ConsistentFlux(
                equations.domain().mesh().boundary(flux.boundary()),
                flux.field(),
                new Vec(List.of(flux.outward())),
                new Vec(List.of(Expr.ZERO)),
                equations,
                points);
    }

    /** The column of a field's flux through a boundary. It is absent where nothing can diffuse through. */
    public static String column(Field field, String boundary) {
        return field.name() + "_flux_" + ConsistentFlux.plain(boundary);
    }

    /** Collective. */
    void measure(Inputs inputs, boolean solved, Map<String, Double> columns) {
        if (fluxes.isEmpty()) {
            return;
        }
        double[] inward = new double[fluxes.size()];
        for (int k = 0; k < inward.length; k++) {
            BoundaryFlux flux = fluxes.get(k);
            walls.get(k).loads(inputs, solved && !flux.given(), loads);
            for (int point : walls.get(k).points()) {
                inward[k] -=
                        loads[point * domain.space().fields() + flux.field().first()];
            }
        }
        domain.ranks().sum(inward);
        for (int k = 0; k < inward.length; k++) {
            columns.put(column(fluxes.get(k).field(), fluxes.get(k).boundary()), inward[k]);
        }
    }
}

package subscale.simulation.observe;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.geometry.Face;
import subscale.core.kernel.FormKernel;
import subscale.core.kernel.Region;
import subscale.core.physics.BoundaryFlux;
import subscale.core.space.WallFunction;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * Some quantities on a wall, as means under each of its functions that this rank owns.
 *
 * @param areas the integral of each function
 * @param sampler gives the means at a time level, as [quantity][function]; collective
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record WallValues(List<WallFunction> functions, double[] areas, Function<TimeLevel, double[][]> sampler) {
    /** What enters a field through some faces, per unit area. Collective. */
    public static WallValues ofFlux(DistributedEquations equations, BoundaryFlux flux) {
        Domain domain = equations.domain();
        List<Face> faces = domain.mesh().boundary(flux.boundary());
        ConsistentFlux wall = BoundaryFluxes.wall(flux, equations, domain::pointsOn);
        return ofLoads(
                domain,
                faces,
                wall.points(),
                flux.field(),
                -1,
                (level, loads) -> wall.loads(level.stage(), level.isSolved() && !flux.given(), loads));
    }

    /** An expression in the fields, under the functions of a field of one component. Collective. */
    public static WallValues of(Domain domain, List<Face> faces, Field field, Expr value) {
        FormKernel kernel = new FormKernel(
                domain.kernels().plain(), Region.surface(domain.space(), faces), field.load(new Vec(List.of(value))));
        return ofLoads(
                domain, faces, domain.pointsOn(faces), field, 1, (level, loads) -> kernel.addTo(loads, level.stage()));
    }

    private static WallValues ofLoads(
            Domain domain,
            List<Face> faces,
            int[] onWall,
            Field field,
            int sign,
            BiConsumer<TimeLevel, double[]> load) {
        int fields = domain.space().fields();
        double[] loads = domain.load(
                Region.surface(domain.space(), faces), field.load(new Vec(List.of(Expr.ONE))), new Inputs());
        int[] entries = Arrays.stream(onWall)
                .map(point -> point * fields + field.first())
                .filter(entry -> entry < domain.vectors().owned() && loads[entry] > 0)
                .toArray();
        double[] areas =
                Arrays.stream(entries).mapToDouble(entry -> loads[entry]).toArray();
        return new WallValues(
                Arrays.stream(entries)
                        .mapToObj(entry -> WallFunction.of(domain.space(), faces, entry / fields))
                        .toList(),
                areas,
                level -> {
                    Arrays.fill(loads, 0);
                    load.accept(level, loads);
                    domain.ghosts().accumulate(loads);
                    return new double[][] {
                        IntStream.range(0, areas.length)
                                .mapToDouble(i -> sign * loads[entries[i]] / areas[i])
                                .toArray()
                    };
                });
    }
}

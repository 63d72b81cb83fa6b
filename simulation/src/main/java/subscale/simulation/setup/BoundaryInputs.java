package subscale.simulation.setup;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.algebra.Vec;
import subscale.core.geometry.Face;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.InflowTurbulence;
import subscale.parallel.boundary.ModelledWall;
import subscale.parallel.boundary.RecycledInflow;
import subscale.parallel.boundary.SyntheticInflow;
import subscale.parallel.operator.AuxiliaryInput;
import subscale.parallel.operator.DistributedEquations;

/**
 * What supplies the data of a case's modelled walls and turbulent inflows. Boundaries that share a condition are one.
 */
public final class BoundaryInputs {
    private BoundaryInputs() {}

    /** Collective. */
    public static List<AuxiliaryInput> of(Setup setup, DistributedEquations equations) {
        Map<BoundaryCondition, List<Face>> sides = new LinkedHashMap<>();
        setup.boundaries().forEach((name, condition) -> sides.computeIfAbsent(condition, key -> new ArrayList<>())
                .addAll(setup.mesh().boundary(name)));
        List<Face> walls = sides.entrySet().stream()
                .filter(side -> side.getKey().isWall())
                .flatMap(side -> side.getValue().stream())
                .toList();
        List<AuxiliaryInput> inputs = new ArrayList<>();
        sides.forEach((condition, faces) -> {
            Vec given = new Vec(condition.fields().getOrDefault("velocity", List.of()));
            condition
                    .wallModel()
                    .ifPresent(model -> inputs.add(new ModelledWall(
                            equations.domain(),
                            faces,
                            model,
                            given,
                            setup.flow().viscosity(),
                            setup.model().scalar())));
            condition
                    .turbulence()
                    .ifPresent(turbulence -> inputs.add(
                            turbulence instanceof InflowTurbulence.Eddies eddies
                                    ? new SyntheticInflow(equations, faces, walls, given, eddies)
                                    : new RecycledInflow(
                                            equations, faces, walls, given, (InflowTurbulence.Recycled) turbulence)));
        });
        return inputs;
    }

    /** The vectors that they hold. */
    public static int vectors(Setup setup) {
        return setup.boundaries().values().stream()
                .distinct()
                .mapToInt(condition -> condition
                                .wallModel()
                                .map(model -> model.levels().size() + 1)
                                .orElse(0)
                        + (condition.turbulence().isPresent() ? 2 : 0))
                .sum();
    }
}

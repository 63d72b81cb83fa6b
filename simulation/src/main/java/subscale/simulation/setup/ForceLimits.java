package subscale.simulation.setup;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.geometry.Mesh;
import subscale.core.physics.Model;
import subscale.core.physics.finescale.ForceResponse;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.solve.time.StepControl;
import subscale.parallel.precondition.PreconditionerType;

/**
 * The forces of which a preconditioner misses too much. It then corrects some fields by far too little, and the guard
 * of cheap steps would take that for convergence.
 */
record ForceLimits(Mesh mesh, Model model, StepControl steps) {

    /** Whether {@code auto} should pass it over. Only modal solves keep a velocity exactly free of divergence. */
    boolean avoids(PreconditionerType type) {
        return averagesZone(type) && !mesh.isDivConforming();
    }

    boolean allowsCheapSteps(PreconditionerType type) {
        return !averagesZone(type) && turnOfStep() <= type.mostTurn();
    }

    private Optional<IncompressibleFlow> flow() {
        return model.flow().filter(IncompressibleFlow.class::isInstance).map(IncompressibleFlow.class::cast);
    }

    /** Whether a drag or the like varies along a direction over which the preconditioner takes means. */
    private boolean averagesZone(PreconditionerType type) {
        if (flow().isEmpty()) {
            return false;
        }
        List<Expr> equations = model.pointwise();
        Set<Symbol> used = Expr.symbols(IntStream.range(0, equations.size())
                .mapToObj(field -> ForceResponse.byField(equations.get(field), field))
                .toList());
        return IntStream.range(0, mesh.dimension())
                .anyMatch(d -> type.averagesAlong(mesh, d) && used.contains(Coordinate.along(d)));
    }

    private double turnOfStep() {
        return flow().map(flow -> flow.large().response().turningRateSquared())
                .filter(Expr::isConstant)
                .map(squared ->
                        Math.min(steps.courant(), Math.sqrt(squared.value()) * Math.min(steps.largest(), steps.end())))
                .orElse(0.0);
    }
}

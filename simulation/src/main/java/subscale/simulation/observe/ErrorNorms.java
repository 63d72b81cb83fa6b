package subscale.simulation.observe;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.kernel.Region;
import subscale.core.solve.Phases;
import subscale.parallel.operator.Domain;
import subscale.simulation.setup.Setup;

/** Reports the L2 norm of the error of each field that has an exact solution. */
public record ErrorNorms(Setup setup, Domain domain, Map<String, List<Expr>> solution) implements Observer {
    /** The error is not a polynomial, and is unusually small at the method's own Gauss points. */
    private static final int EXTRA_POINTS = 2;

    public static ObserverPlan plan(Map<String, List<Expr>> solution) {
        return new ObserverPlan(
                Phases.Phase.DIAGNOSTICS, run -> List.of(new ErrorNorms(run.setup(), run.domain(), solution)));
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        List<Region> regions = Region.gauss(domain.space(), setup.mesh().highestDegree() + 1 + EXTRA_POINTS);
        Map<String, Double> norms = new LinkedHashMap<>();
        Map<String, Double> sizes = new LinkedHashMap<>();
        for (Field field : setup.problem().fields()) {
            List<Expr> exact = solution.get(field.name());
            if (exact == null) {
                continue;
            }
            Inputs inputs =
                    level.state().inputs().at(field.evolves() ? level.state().time() : level.stageTime());
            Vec error = field.value().minus(new Vec(exact));
            if (field.components() == 1 && setup.floating().contains(field.first())) {
                double offset = domain.integrate(regions, error.entries(), inputs)[0] / domain.volume();
                error = error.minus(new Vec(List.of(Expr.of(offset))));
            }
            Vec truth = new Vec(exact);
            double[] squares = domain.integrate(regions, List.of(error.dot(error), truth.dot(truth)), inputs);
            norms.put(field.name(), Math.sqrt(squares[0]));
            sizes.put(field.name(), Math.sqrt(squares[1]));
        }
        if (!norms.isEmpty()) {
            results.put("error_l2", norms);
            results.put("exact_l2", sizes);
        }
    }
}

package subscale.launcher.observe;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.kernel.Region;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.Domain;

/** Reports the L2 norm of the error of each field that has an exact solution. */
public record ErrorNorms(Setup setup, Domain domain) implements Observer {
    /** The error is not a polynomial, and is unusually small at the method's own Gauss points. */
    private static final int EXTRA_POINTS = 2;

    @Override
    public void report(Moment moment, Map<String, Object> results) {
        List<Region> regions = Region.gauss(domain.space(), setup.mesh().highestDegree() + 1 + EXTRA_POINTS);
        Map<String, Double> norms = new LinkedHashMap<>();
        for (Field field : setup.problem().fields()) {
            List<Expr> exact = setup.input().exact().get(field.name());
            if (exact == null) {
                continue;
            }
            Inputs inputs =
                    moment.state().inputs().at(field.evolves() ? moment.state().time() : moment.stageTime());
            Vec error = field.value().minus(new Vec(exact));
            if (field.components() == 1 && setup.floating().contains(field.first())) {
                double offset = domain.integrate(regions, error.entries(), inputs)[0] / domain.volume();
                error = error.minus(new Vec(List.of(Expr.of(offset))));
            }
            norms.put(field.name(), Math.sqrt(domain.integrate(regions, List.of(error.dot(error)), inputs)[0]));
        }
        if (!norms.isEmpty()) {
            results.put("error_l2", norms);
        }
    }
}

package subscale.launcher.setup;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.geometry.Patch;
import subscale.core.physics.TurbulentStart;
import subscale.core.solve.Vectors;
import subscale.core.space.Index;
import subscale.core.space.LocalSpace;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/** The spline coefficients that a run starts from. */
public final class InitialFields {
    private InitialFields() {}

    /** Collective. {@code carried} holds the fields of another run, if the case starts from one. */
    public static double[] of(Setup setup, DistributedEquations equations, Optional<double[]> carried) {
        double[] values =
                carried.orElseGet(() -> setup.input().initial().preset().isPresent()
                        ? turbulentChannel(setup, equations)
                        : projected(setup, equations));
        equations.impose(values, 0);
        setup.problem().floating().ifPresent(field -> equations.domain().removeMean(values, field));
        return values;
    }

    private static double[] projected(Setup setup, DistributedEquations equations) {
        Expr integrand = Expr.ZERO;
        for (Field field : setup.problem().fields()) {
            List<Expr> formulas = setup.input().initial().fields().get(field.name());
            if (formulas != null) {
                integrand = integrand.plus(field.test().value().dot(new Vec(formulas)));
            }
        }
        Domain domain = equations.domain();
        return setup.strategy().project(equations, domain.load(domain.kernels().volume(), integrand, new Inputs()), 0);
    }

    /** The start needs no accuracy, so each coefficient is simply the velocity at its control point. */
    private static double[] turbulentChannel(Setup setup, DistributedEquations equations) {
        Patch box = setup.mesh().patch(0);
        double h = setup.halfHeight();
        double nu = setup.flow().viscosity();
        OptionalDouble bulk = setup.problem().bulk();
        double friction = bulk.isPresent()
                ? TurbulentStart.frictionVelocityFor(bulk.getAsDouble(), h, nu)
                : Math.sqrt(setup.flow().force().get(0).value() * h);
        var start = new TurbulentStart(
                box.axis(0).length(),
                h,
                box.axis(2).length(),
                nu,
                friction,
                setup.input().initial().seed());
        Domain domain = equations.domain();
        LocalSpace space = domain.space();
        double[] values = domain.vectors().create();
        for (int point = 0; point < space.points(); point++) {
            Index at = space.numbering().site(space.number(point)).index();
            double y = box.axis(1).greville(at.y()) - box.axis(1).breakAt(0) - h;
            double[] velocity =
                    start.velocity(box.axis(0).greville(at.x()), y, box.axis(2).greville(at.z()));
            System.arraycopy(velocity, 0, values, point * space.fields(), velocity.length);
        }
        if (bulk.isPresent()) {
            Vectors.scale(values, bulk.getAsDouble() / domain.mean(values, 0));
            values[values.length - 1] = friction * friction / h;
        }
        return values;
    }
}

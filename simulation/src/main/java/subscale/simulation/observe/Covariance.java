package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.List;
import subscale.core.physics.Model;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.simulation.setup.Setup;

/** A second moment of the scalar fields a and b, under the name that the output gives it. */
record Covariance(String name, int a, int b) {
    /** The rms of every scalar field, then a flow's Reynolds shear stresses and turbulent fluxes. */
    static List<Covariance> all(Setup setup) {
        List<String> names = PointValues.names(setup);
        List<Covariance> all = new ArrayList<>();
        for (int f = 0; f < names.size(); f++) {
            all.add(new Covariance(names.get(f) + "_rms", f, f));
        }
        setup.lesFlow().map(IncompressibleFlow::velocity).ifPresent(velocity -> {
            int end = velocity.first() + velocity.components();
            for (int a = velocity.first(); a < end; a++) {
                for (int b = a + 1; b < end; b++) {
                    all.add(new Covariance(names.get(a) + names.get(b), a, b));
                }
            }
            setup.model().scalar().map(Model.Scalar::field).ifPresent(scalar -> {
                for (int a = velocity.first(); a < end; a++) {
                    all.add(new Covariance(names.get(a) + "_" + scalar.name(), a, scalar.first()));
                }
            });
        });
        return all;
    }

    /** Of the point whose fields start at {@code from}. */
    double product(double[] values, int from) {
        return values[from + a] * values[from + b];
    }

    /** A variance is shown as its root. */
    double shown(double covariance) {
        return a == b ? Math.sqrt(Math.max(0, covariance)) : covariance;
    }
}

package subscale.parallel.operator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.kernel.FormKernel;

/** The derivatives of the fields along some directions, projected onto the basis with the lumped mass matrix. */
final class Slopes implements AuxiliaryInput {
    private final Domain domain;
    private final Level[] levels;
    private final FormKernel[] loads;
    private final double[][] slopes;

    /** A sector needs all directions, since its seam mixes them. */
    Slopes(Domain domain, List<Field> fields, int... directions) {
        this.domain = domain;
        levels = Arrays.stream(directions).mapToObj(Derivative::projected).toArray(Level[]::new);
        loads = Arrays.stream(directions)
                .mapToObj(direction -> new FormKernel(
                        domain.kernels(),
                        domain.kernels().volume(),
                        fields.stream()
                                .filter(Field::evolves)
                                .map(field -> field.test().value().dot(field.partial(direction)))
                                .reduce(Expr.ZERO, Expr::plus)))
                .toArray(FormKernel[]::new);
        slopes = Stream.generate(domain.vectors()::create)
                .limit(directions.length)
                .toArray(double[][]::new);
    }

    @Override
    public void addTo(Inputs inputs) {
        for (int k = 0; k < slopes.length; k++) {
            Arrays.fill(slopes[k], 0);
            loads[k].addTo(slopes[k], inputs);
        }
        domain.space().images().turnAcross(slopes, false);
        int fields = domain.space().fields();
        double[] volumes = domain.volumes();
        for (int k = 0; k < slopes.length; k++) {
            domain.ghosts().accumulate(slopes[k]);
            for (int i = 0; i < domain.vectors().owned(); i++) {
                slopes[k][i] /= volumes[i - i % fields];
            }
            domain.ghosts().update(slopes[k]);
            inputs.with(levels[k], slopes[k]);
        }
        domain.space().images().turnAcross(slopes, true);
    }
}

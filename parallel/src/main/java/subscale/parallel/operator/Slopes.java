package subscale.parallel.operator;

import java.util.Arrays;
import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.kernel.FormKernel;

/** The derivative of the fields along one direction, projected onto the basis with the lumped mass matrix. */
final class Slopes implements AuxiliaryInput {
    private final Domain domain;
    private final Level level;
    private final FormKernel load;
    private final double[] slopes;

    Slopes(Domain domain, List<Field> fields, int direction) {
        this.domain = domain;
        level = Derivative.projected(direction);
        load = new FormKernel(
                domain.kernels(),
                domain.kernels().volume(),
                fields.stream()
                        .filter(Field::evolves)
                        .map(field -> field.test().value().dot(field.partial(direction)))
                        .reduce(Expr.ZERO, Expr::plus));
        slopes = domain.vectors().create();
    }

    @Override
    public void addTo(Inputs inputs) {
        Arrays.fill(slopes, 0);
        load.addTo(slopes, inputs);
        domain.ghosts().accumulate(slopes);
        int fields = domain.space().fields();
        double[] integrals = domain.integrals(0);
        for (int i = 0; i < domain.vectors().owned(); i++) {
            slopes[i] /= integrals[i - i % fields];
        }
        domain.ghosts().update(slopes);
        inputs.with(level, slopes);
    }
}

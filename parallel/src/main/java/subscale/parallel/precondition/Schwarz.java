package subscale.parallel.precondition;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import subscale.core.form.Inputs;
import subscale.core.solve.BlockIlu;
import subscale.core.solve.BlockMatrix;
import subscale.core.solve.Preconditioner;
import subscale.core.solve.Vectors;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.DistributedMatrix;
import subscale.parallel.operator.Domain;

/**
 * Restricted additive Schwarz (Cai and Sarkis 1999) with block ILU. A rank's subdomain is every function that touches
 * its elements, so neighbours overlap by the width of a support; each keeps the answer at the points it owns.
 */
final class Schwarz implements Preconditioner {
    private final DistributedEquations equations;
    private final Domain domain;
    private @Nullable DistributedMatrix matrix;
    private @Nullable BlockIlu factors;

    Schwarz(DistributedEquations equations) {
        this.equations = equations;
        domain = equations.domain();
    }

    @Override
    public void rebuild(Inputs inputs) {
        if (matrix == null) {
            matrix = new DistributedMatrix(domain, equations.problem());
        }
        matrix.assemble(inputs);
        BlockMatrix subdomain = matrix.toSubdomain();
        subdomain.fix(equations.fixed());
        equations.problem().floating().ifPresent(field -> pin(subdomain, field));
        factors = new BlockIlu(subdomain);
        factors.factor();
    }

    /** A subdomain that covers the whole mesh would be singular; doubling one diagonal entry fixes the constant. */
    private void pin(BlockMatrix subdomain, int field) {
        int row = domain.space().find(0);
        int size = subdomain.blockSize();
        if (row >= 0) {
            subdomain.values(row)[(subdomain.find(row, row, 0) * size + field) * size + field] *= 2;
        }
    }

    @Override
    public void apply(double[] residual, double[] correction) {
        Vectors.copy(residual, correction);
        domain.ghosts().update(correction);
        Objects.requireNonNull(factors).solve(correction);
        domain.ghosts().update(correction);
    }

    @Override
    public int rebuildCost() {
        return 50;
    }
}

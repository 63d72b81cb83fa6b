package subscale.parallel.precondition;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import subscale.core.form.Inputs;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.solve.linear.BlockIlu;
import subscale.core.solve.linear.BlockMatrix;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.Index;
import subscale.core.space.RankShare;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.DistributedMatrix;
import subscale.parallel.operator.Domain;

/**
 * Restricted additive Schwarz (Cai and Sarkis 1999) with block ILU. A rank's subdomain is every function that touches
 * its elements, so neighbours overlap by the width of a support; each keeps the answer at the points it owns.
 *
 * <p>A {@link CoarseLevel} may go first; the subdomains then work on the residual that it leaves.
 */
public final class Schwarz implements Preconditioner {
    public static final PreconditionerType TYPE = new PreconditionerType() {
        @Override
        public String name() {
            return "schwarz";
        }

        @Override
        public String description() {
            return "additive Schwarz and block ILU";
        }

        @Override
        public Optional<String> lack(Mesh mesh, Problem problem) {
            return Optional.empty();
        }

        @Override
        public boolean isNearlyExact() {
            return false;
        }

        /**
         * Fill makes a 2D matrix 3.5 times as large; in 3D the factors have a copy in single precision. The equations
         * of a point involve three coarse nodes in each direction.
         */
        @Override
        public double bytes(RankShare share) {
            return (8.0 * share.fields() * share.fields() + 4)
                    * share.overPoints(patch -> (patch.dimension() == 2 ? 3.5 : 1.5)
                                    * (double) Index.of(d -> Math.min(
                                                    2 * patch.axis(d).degree() + 1,
                                                    patch.axis(d).functions()))
                                            .volume()
                            + Math.pow(3, patch.dimension()));
        }

        @Override
        public Preconditioner create(DistributedEquations equations, SolverSettings settings) {
            return new Schwarz(
                    equations,
                    settings.coarseLevel() && (settings.steady() || stepsGainFromCoarseLevel(equations.domain())));
        }
    };

    private static final int LARGE = 5000;

    /** The share of a saddle-point problem's Schur Laplacian that keeps its incomplete factors stable. */
    private static final double SCHUR_SHARE = 0.05;

    private final DistributedEquations equations;
    private final Domain domain;
    private final boolean twoLevel;
    private final Shift shift = new Shift();
    private @Nullable CoarseLevel coarse;
    private @Nullable DistributedMatrix matrix;
    private @Nullable BlockIlu factors;

    Schwarz(DistributedEquations equations, boolean twoLevel) {
        // The coarse lattice has equal orders, which a saddle-point problem does not allow.
        this.twoLevel = twoLevel && !equations.domain().mesh().isDivConforming();
        this.equations = equations;
        domain = equations.domain();
    }

    /** The level of fill. In two dimensions it is cheap, and saves many iterations. */
    static int fill(Mesh mesh) {
        return mesh.dimension() == 2 ? 2 : 0;
    }

    /**
     * The mass term of a time step leaves only the pressure to a coarse level. In 3D that repays its cost only on a
     * large mesh that is cut into subdomains.
     */
    static boolean stepsGainFromCoarseLevel(Domain domain) {
        Mesh mesh = domain.mesh();
        return mesh.dimension() == 2
                || (mesh.elements() >= LARGE && domain.ranks().size() > 1);
    }

    @Override
    public void rebuild(Inputs inputs) {
        if (matrix == null) {
            matrix = new DistributedMatrix(
                    domain, equations.problem().forPreconditioner(SCHUR_SHARE), fill(domain.mesh()));
            coarse = twoLevel ? new CoarseLevel(equations) : null;
        }
        shift.begin();
        BlockMatrix assembled = matrix.assemble(inputs);
        if (coarse != null) {
            coarse.rebuild(assembled);
        }
        while (!factor(matrix.toSubdomain())) {
            matrix.assemble(inputs);
        }
    }

    /** Whether all ranks are content with their factors. One that is not will take a larger shift next time. */
    private boolean factor(BlockMatrix subdomain) {
        subdomain.fix(equations.fixed());
        equations.problem().unanchored().forEach(field -> pin(subdomain, field));
        // In two dimensions the factors are small, and too near to the exact ones to be thinned.
        factors = new BlockIlu(subdomain, domain.mesh().dimension() == 3);
        boolean again = shift.revise(factors.factor(shift.share()));
        return domain.ranks().max(again ? 1 : 0) == 0;
    }

    /** A subdomain that covers the whole mesh would be singular; doubling one diagonal entry fixes the constant. */
    private void pin(BlockMatrix subdomain, int field) {
        int point = domain.space()
                .find(domain.space().numbering().number(0, domain.space().anchor()));
        if (point >= 0) {
            subdomain.scaleDiagonal(point * subdomain.blockSize() + field, 2);
        }
    }

    @Override
    public void apply(double[] residual, double[] correction) {
        Vectors.copy(residual, correction);
        if (coarse != null) {
            coarse.reduce(correction);
        }
        domain.ghosts().update(correction);
        Objects.requireNonNull(factors).solve(correction);
        domain.ghosts().update(correction);
        if (coarse != null) {
            coarse.addTo(correction);
        }
    }

    /** Interpolation from a coarse lattice is not stabilised, and fails where waves or convection rule. */
    @Override
    public boolean retreat() {
        boolean had = coarse != null;
        coarse = null;
        return had;
    }

    @Override
    public int rebuildCost() {
        return 50;
    }
}

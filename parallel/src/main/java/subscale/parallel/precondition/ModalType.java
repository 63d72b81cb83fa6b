package subscale.parallel.precondition;

import java.util.Optional;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.space.RankShare;
import subscale.parallel.operator.DistributedEquations;

/** The preconditioners that solve mode by mode: {@code fourier}, or {@code kronecker} with dense transforms. */
public record ModalType(String name, String description, boolean dense) implements PreconditionerType {
    public static final ModalType FOURIER = new ModalType("fourier", "the Fourier preconditioner", false);
    public static final ModalType KRONECKER = new ModalType("kronecker", "the Kronecker preconditioner", true);

    /**
     * The square matrices of a direction: the modes of both bases, and a transform and its transpose for five fields.
     */
    private static final int DENSE_MATRICES = 12;

    @Override
    public Optional<String> lack(Mesh mesh, Problem problem) {
        boolean applies = dense
                ? mesh.isBox() && mesh.isDivConforming()
                : FourierLayout.of(mesh).isPresent();
        return applies ? Optional.empty() : Optional.of(dense ? "div-conforming spaces on a box" : FourierLayout.NEEDS);
    }

    /** Kronecker leaves out convection, which is too much without a mass term. */
    @Override
    public boolean isFast(Mesh mesh, boolean steady) {
        return !(dense && steady);
    }

    @Override
    public boolean isNearlyExact() {
        return true;
    }

    /** The banded systems, and the dense matrices, which every rank holds whole. */
    @Override
    public double bytes(RankShare share) {
        Patch box = share.mesh().patch(0);
        double squares = box.axes().stream()
                .mapToDouble(axis -> Math.pow(axis.functions(), 2))
                .sum();
        return share.vectors(1.1 * share.fields() * (2 * box.highestDegree() + 1))
                + (dense ? Double.BYTES * DENSE_MATRICES * squares : 0);
    }

    @Override
    public Preconditioner create(DistributedEquations equations, SolverSettings settings) {
        return dense ? Modal.kronecker(equations) : Modal.fourier(equations);
    }
}

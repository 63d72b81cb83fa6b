package subscale.parallel.precondition;

import java.util.Optional;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.solve.linear.BandedSystems;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.space.RankShare;
import subscale.core.spline.Basis;
import subscale.parallel.fourier.Spectrum;
import subscale.parallel.operator.DistributedEquations;

/** The preconditioners that solve mode by mode: {@code fourier}, or {@code kronecker} with dense transforms. */
public record ModalType(String name, String description, boolean dense) implements PreconditionerType {
    public static final ModalType FOURIER = new ModalType("fourier", "the Fourier preconditioner", false);
    public static final ModalType KRONECKER = new ModalType("kronecker", "the Kronecker preconditioner", true);

    /**
     * The square matrices of a direction: the modes of both bases, and a transform and its transpose for five fields.
     */
    private static final int DENSE_MATRICES = 12;

    /** The index of a mode and its place. */
    private static final int MODE_BYTES = 72;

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

    @Override
    public boolean averagesAlong(Mesh mesh, int direction) {
        return dense || mesh.patch(0).axis(direction).isPeriodic();
    }

    /** The banded systems, and the transform. Every rank holds the dense matrices whole. */
    @Override
    public double bytes(RankShare share) {
        Patch box = share.mesh().patch(0);
        if (dense) {
            double squares = box.axes().stream()
                    .mapToDouble(axis -> Math.pow(axis.functions(), 2))
                    .sum();
            int dimension = share.mesh().dimension();
            double arrays = 2 + dimension * (3 + 1.0 / share.fields() - 2.0 / share.ranks());
            return systemBytes(share, 1, 1, 0) + share.vectors(arrays) + Double.BYTES * DENSE_MATRICES * squares;
        }
        FourierLayout layout = FourierLayout.of(share.mesh()).orElseThrow();
        int halved = box.axis(layout.waves().get(0)).functions();
        Basis line = layout.line().isPresent() ? box.axis(layout.line().getAsInt()) : Basis.FLAT;
        return systemBytes(share, (halved / 2 + 1) / (double) halved, line.functions(), line.degree())
                + Spectrum.bytes(share, layout.waves());
    }

    /** {@code kept} is the share of the modes that the transform keeps. */
    private static double systemBytes(RankShare share, double kept, int blockRows, int reach) {
        double modes = share.overPoints(patch -> kept / blockRows);
        return new BandedSystems.BandShape(blockRows, share.fields(), reach)
                        .bytes(Modal.precision(share.mesh()), modes, Math.min(modes, Modal.BATCH))
                + MODE_BYTES * modes;
    }

    @Override
    public Preconditioner create(DistributedEquations equations, SolverSettings settings) {
        return dense ? Modal.kronecker(equations) : Modal.fourier(equations);
    }
}

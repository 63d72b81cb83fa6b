package subscale.parallel.precondition.split;

import java.util.Optional;
import subscale.core.space.RankShare;
import subscale.parallel.operator.Domain;

/** A linear approximate inverse of a {@link Laplacian}. Methods are collective. */
interface PressureSolver {
    /** The fastest one. */
    static PressureSolver of(Domain domain, Laplacian laplacian) {
        return direct(laplacian, domain.ranks().size())
                .<PressureSolver>map(extrusion -> new ModalPressure(domain, extrusion))
                .orElseGet(() -> new MultigridPressure(domain, laplacian));
    }

    /** An estimate of that one's memory on a rank. Not collective. */
    static double bytes(RankShare share, Laplacian laplacian) {
        return direct(laplacian, share.ranks())
                .map(extrusion -> ModalPressure.bytes(extrusion, share.ranks()))
                .orElseGet(() -> share.overPoints(patch -> MultigridPressure.BYTES_PER_POINT));
    }

    private static Optional<Extrusion> direct(Laplacian laplacian, int ranks) {
        return Extrusion.of(laplacian).filter(extrusion -> ModalPressure.suits(extrusion, ranks));
    }

    /** Takes the Laplacian's coefficient at each local point, ghosts included. */
    void rebuild(double[] coefficient);

    /** Replaces a right-hand side, one number for each owned point, by the solution. */
    void solve(double[] atPoints);
}

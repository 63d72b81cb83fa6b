package subscale.parallel.precondition.split;

import java.util.Arrays;
import subscale.core.kernel.LineMatrices;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.spline.Basis;
import subscale.parallel.exchange.Shares;
import subscale.parallel.operator.Domain;

/**
 * Lowers a Laplacian of splines to one that couples only neighbours on the lattice. Each link conducts the flux that
 * the splines pass across it when the pressure is linear along its line, so the two agree on smooth functions.
 */
final class LowOrder {
    private LowOrder() {}

    /** The domain has one field. {@code robin} is added to the diagonal, by owned point. Collective. */
    static SparseRows of(Domain domain, LineMatrices stiffness, double[] robin) {
        Shares shares = new Shares(domain.ranks(), domain.space().ownedPoints());
        SparseRows.Entries entries = new SparseRows.Entries(shares);
        double[] numbers = domain.vectors().create();
        for (int point = 0; point < shares.own(); point++) {
            numbers[point] = (double) (shares.first() + point);
            entries.add(shares.first() + point, shares.first() + point, robin[point]);
        }
        domain.ghosts().update(numbers);
        for (LocalBlock block : domain.space().blocks()) {
            int start = stiffness.start(block);
            for (int d = 0; d < domain.mesh().dimension(); d++) {
                int stride = (int) block.extent().flatten(Index.ORIGIN.with(d, 1));
                double[] places = places(block, d);
                for (int position = 0; position < block.points().length; position++) {
                    int along = position / stride % places.length;
                    if (along + 1 < places.length) {
                        double link = conductance(stiffness, d, start + position, stride, along, places);
                        long lower = (long) numbers[block.points()[position]];
                        long upper = (long) numbers[block.points()[position + stride]];
                        entries.add(lower, lower, link);
                        entries.add(upper, upper, link);
                        entries.add(lower, upper, -link);
                        entries.add(upper, lower, -link);
                    }
                }
            }
        }
        return entries.toMatrix(shares);
    }

    private static double[] places(LocalBlock block, int direction) {
        Basis basis = block.patch().axis(direction);
        double[] places = new double[block.extent().get(direction)];
        Arrays.setAll(places, i -> basis.greville(block.first().get(direction) + i));
        return places;
    }

    /** That of the link from function {@code along} of a line, which has the given row, to the next. */
    private static double conductance(
            LineMatrices stiffness, int direction, int row, int stride, int along, double[] places) {
        double flux = 0;
        for (int i = Math.max(0, along + 1 - stiffness.reach()); i <= along; i++) {
            for (int j = along + 1; j <= Math.min(places.length - 1, i + stiffness.reach()); j++) {
                flux -= stiffness.diagonal(direction, j - i)[row + (i - along) * stride] * (places[j] - places[i]);
            }
        }
        return Math.max(0, flux / (places[along + 1] - places[along]));
    }
}

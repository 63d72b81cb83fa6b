package subscale.parallel.precondition;

import java.util.List;
import java.util.stream.IntStream;
import subscale.core.form.Inputs;
import subscale.core.solve.BandedSystems;
import subscale.core.solve.Preconditioner;
import subscale.core.space.Index;
import subscale.parallel.fourier.Pencils;
import subscale.parallel.fourier.Spectrum;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * Inverts the plane-averaged tangent exactly: transform, solve a banded system for each mode, transform back. No
 * global matrix is stored, and the number of iterations does not depend on the ranks.
 */
final class Fourier implements Preconditioner {
    private final DistributedEquations equations;
    private final Domain domain;
    private final Spectrum spectrum;
    private final List<Index> modes;
    private final List<ModeMatrices> matrices;
    private final BandedSystems systems;
    private final boolean[] fixedRows;
    private final double[][] re;
    private final double[][] im;

    Fourier(DistributedEquations equations, FourierLayout layout) {
        this.equations = equations;
        domain = equations.domain();
        spectrum = new Spectrum(domain, layout.waves(), layout.line());
        Pencils pencils = spectrum.modes();
        int rank = domain.ranks().rank();
        int perMode = layout.line().isPresent() ? pencils.length() : 1;
        modes = IntStream.range(0, pencils.items(rank) / perMode)
                .mapToObj(m -> pencils.site(rank, m * perMode))
                .toList();
        matrices = ModeMatrices.of(domain, layout, equations.problem(), modes);
        int fields = domain.space().fields();
        systems = new BandedSystems(
                modes.size(), perMode, fields, matrices.get(0).line().degree());
        re = new double[perMode * fields][modes.size()];
        im = new double[perMode * fields][modes.size()];

        double[] marks = new double[perMode * fields];
        for (int entry : equations.fixed()) {
            Index site = domain.space()
                    .numbering()
                    .site(domain.space().number(entry / fields))
                    .index();
            marks[site.get(layout.line().orElseThrow()) * fields + entry % fields] = 1;
        }
        domain.ranks().max(marks);
        fixedRows = new boolean[marks.length];
        for (int row = 0; row < marks.length; row++) {
            fixedRows[row] = marks[row] > 0;
        }
    }

    @Override
    public void rebuild(Inputs inputs) {
        systems.clear();
        matrices.forEach(part -> part.addTo(systems, inputs));
        for (int m = 0; m < modes.size(); m++) {
            for (int row = 0; row < fixedRows.length; row++) {
                if (fixedRows[row]) {
                    systems.drop(row, m);
                }
            }
        }
        int mean = modes.indexOf(Index.ORIGIN);
        if (mean >= 0) {
            equations.problem().floating().ifPresent(field -> systems.drop(field, mean));
        }
        systems.factor();
    }

    @Override
    public void apply(double[] residual, double[] correction) {
        double[] values = spectrum.forward(residual);
        int rows = re.length;
        for (int row = 0; row < rows; row++) {
            for (int m = 0; m < modes.size(); m++) {
                re[row][m] = values[2 * (m * rows + row)];
                im[row][m] = values[2 * (m * rows + row) + 1];
            }
        }
        systems.solve(re, im);
        for (int row = 0; row < rows; row++) {
            for (int m = 0; m < modes.size(); m++) {
                values[2 * (m * rows + row)] = re[row][m];
                values[2 * (m * rows + row) + 1] = im[row][m];
            }
        }
        spectrum.backward(correction);
        domain.ghosts().update(correction);
        correction[correction.length - 1] = 0;
    }

    @Override
    public int rebuildCost() {
        return 5;
    }
}

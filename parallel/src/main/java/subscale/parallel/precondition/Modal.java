package subscale.parallel.precondition;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import subscale.core.form.Inputs;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.solve.linear.BandedSystems;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.space.Index;
import subscale.parallel.fourier.DenseTransform;
import subscale.parallel.fourier.Pencils;
import subscale.parallel.fourier.Spectrum;
import subscale.parallel.fourier.Transform;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * Inverts the averaged tangent mode by mode: transform, solve a small or banded system for each mode, transform back.
 * No global matrix is stored, and the number of iterations does not depend on the ranks.
 */
final class Modal implements Preconditioner {

    private final Domain domain;
    private final Transform spectrum;
    private final List<Integer> pinned;
    private final List<Index> modes;
    private final List<ModeMatrices> matrices;
    private final BandedSystems systems;
    private final boolean[] fixedRows;
    private final double[][] re;
    private final double[][] im;

    private Modal(
            DistributedEquations equations, FourierLayout layout, Transform spectrum, IntFunction<AxisModes> axes) {

        domain = equations.domain();
        this.spectrum = spectrum;
        int anchor = layout.line().isPresent()
                ? domain.space().anchor().get(layout.line().getAsInt())
                : 0;
        pinned = equations.problem().unanchored().stream()
                .map(field -> anchor * domain.space().fields() + field)
                .toList();
        Pencils pencils = spectrum.modes();
        int rank = domain.ranks().rank();
        int perMode = layout.line().isPresent() ? pencils.length() : 1;
        modes = IntStream.range(0, pencils.items(rank) / perMode)
                .mapToObj(m -> pencils.site(rank, m * perMode))
                .toList();
        matrices = ModeMatrices.of(domain, layout, axes, equations.problem().forPreconditioner(0), modes);
        int fields = domain.space().fields();
        systems = new BandedSystems(
                modes.size(), perMode, fields, matrices.get(0).line().degree());
        re = new double[perMode * fields][modes.size()];
        im = new double[perMode * fields][modes.size()];

        double[] marks = new double[perMode * fields];
        for (int entry : layout.line().isPresent() ? equations.fixed() : new int[0]) {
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

    /** Exact for coefficients that are uniform along the periodic directions. */
    static Modal fourier(DistributedEquations equations) {
        FourierLayout layout = FourierLayout.of(equations.domain().mesh()).orElseThrow();
        return new Modal(
                equations,
                layout,
                new Spectrum(equations.domain(), layout.waves(), layout.line()),
                d -> AxisModes::circulant);
    }

    /** For divergence-conforming spaces on any box. Exact for the mass and the divergence; it leaves out convection. */
    static Modal kronecker(DistributedEquations equations) {
        Mesh mesh = equations.domain().mesh();
        Patch box = mesh.patch(0);
        List<Integer> directions = IntStream.range(0, mesh.dimension()).boxed().toList();
        List<EigenModes> axes = directions.stream()
                .map(d -> new EigenModes(box.axis(d), isHeld(equations, d, false), isHeld(equations, d, true)))
                .toList();
        return new Modal(
                equations,
                new FourierLayout(directions, OptionalInt.empty()),
                new DenseTransform(equations.domain(), (field, d) -> axes.get(d).modes(box.isLowered(field, d))),
                axes::get);
    }

    private static boolean isHeld(DistributedEquations equations, int direction, boolean upper) {
        return equations.problem().prescribed().stream()
                .flatMap(condition -> condition.faces().stream())
                .anyMatch(face ->
                        face.side().direction() == direction && face.side().isUpper() == upper);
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
            pinned.forEach(row -> systems.drop(row, mean));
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
        Arrays.fill(correction, domain.vectors().local(), correction.length, 0);
    }

    @Override
    public int rebuildCost() {
        return 5;
    }
}

package subscale.parallel.precondition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import subscale.core.codegen.Precision;
import subscale.core.form.Inputs;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.solve.linear.BandedSystems;
import subscale.core.solve.linear.BandedSystems.BandShape;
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
    /** Enough modes side by side to fill the SIMD loops, and few enough for their vectors to stay in cache. */
    static final int BATCH = 640;

    private record Batch(List<Index> modes, BandedSystems systems) {}

    private final Domain domain;
    private final Transform spectrum;
    private final List<Integer> pinned;
    private final List<ModeMatrices> matrices;
    private final List<Batch> batches = new ArrayList<>();
    private final boolean[] fixedRows;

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
        List<Index> modes = IntStream.range(0, pencils.items(rank) / perMode)
                .mapToObj(m -> pencils.site(rank, m * perMode))
                .sorted(Comparator.comparingInt(spectrum::place))
                .toList();
        matrices = ModeMatrices.of(domain, layout, axes, equations.problem().forPreconditioner(0));
        int fields = domain.space().fields();
        if (!modes.isEmpty()) {
            addBatches(modes, layout.line(), perMode);
        }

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

    /** Divergence-conforming spaces owe their lack of divergence, at any tolerance, to an exact solve. */
    static Precision precision(Mesh mesh) {
        return mesh.isDivConforming() ? Precision.DOUBLE : Precision.SINGLE;
    }

    private void addBatches(List<Index> modes, OptionalInt line, int perMode) {
        int count = (modes.size() + BATCH - 1) / BATCH;
        int size = (modes.size() + count - 1) / count;
        BandShape band = new BandShape(
                perMode, domain.space().fields(), matrices.get(0).line().degree());
        BandedSystems.Workspace work = new BandedSystems.Workspace(
                band, size, precision(domain.mesh()), domain.kernels().backend());
        Index first = modes.get(0);
        int blockStep = line.isPresent() ? spectrum.place(first.with(line.getAsInt(), 1)) - spectrum.place(first) : 0;
        for (int from = 0; from < modes.size(); from += size) {
            List<Index> some = modes.subList(from, Math.min(modes.size(), from + size));
            // Batches share their workspace, so a short one needs matrices for the spare lanes too.
            List<Index> padded = new ArrayList<>(some);
            padded.addAll(Collections.nCopies(size - some.size(), some.get(0)));
            BandedSystems.Places places = new BandedSystems.Places(
                    some.stream().mapToInt(spectrum::place).toArray(), blockStep, spectrum.imaginaryOffset());
            batches.add(new Batch(padded, new BandedSystems(work, places)));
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
        matrices.forEach(part -> part.linearise(inputs));
        batches.forEach(this::factor);
    }

    /** Fixed rows stay empty, as do those of the mean mode that pin a field. Their unknowns are then zero. */
    private void factor(Batch batch) {
        List<BandedSystems.Rows> parts =
                matrices.stream().map(part -> part.rows(batch.modes)).toList();
        int mean = batch.modes.indexOf(Index.ORIGIN);
        batch.systems.factor((row, first, re, im) -> {
            if (!fixedRows[row]) {
                parts.forEach(part -> part.addTo(row, first, re, im));
            }
            if (mean >= 0 && pinned.contains(row)) {
                for (int column = 0; column < re.length; column++) {
                    re[column][mean] = 0;
                    im[column][mean] = 0;
                }
            }
        });
    }

    @Override
    public void apply(double[] residual, double[] correction) {
        double[] values = spectrum.forward(residual);
        for (int b = 0; b < batches.size(); b++) {
            batches.get(b).systems.solve(values);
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

package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.PerElement;
import subscale.core.kernel.ElementKernel;
import subscale.core.solve.Phases;
import subscale.core.solve.time.State;
import subscale.io.casefile.sections.OutputSection;
import subscale.io.casefile.sections.TimeSection;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.hdf5.StorageException;
import subscale.io.output.FieldSeries;
import subscale.io.output.Quantity;
import subscale.io.output.RunFolder;
import subscale.parallel.operator.Domain;
import subscale.simulation.setup.Setup;

/** Writes the sampled fields at chosen intervals and at the end. */
public final class FieldOutput implements Observer {
    /** The numbers at each sample of a snapshot besides the fields: vorticity, Q and backscatter. */
    private static final int DERIVED = 5;

    private final Domain domain;
    private final OptionalDouble interval;
    private final List<Integer> floating;
    private final Consumer<String> log;
    private final FieldLattice lattice;
    private final List<Quantity> quantities = new ArrayList<>();
    private final List<Expr> components = new ArrayList<>();
    private final List<ElementKernel> elementMeans = new ArrayList<>();
    private final int[] sizes;
    private final FormulaValues derived;
    private final RunFolder folder;
    private @Nullable FieldSeries series;
    private final boolean steady;
    private long written = -1;
    private boolean hasWrittenCoordinates;

    public static ObserverPlan plan(OutputSection output, TimeSection time) {
        return !output.fields()
                ? ObserverPlan.NONE
                : new ObserverPlan(
                        Phases.Phase.OUTPUT,
                        run -> List.of(new FieldOutput(run, output, time.steady())),
                        (setup, share) -> Double.BYTES
                                * share.samples(output.samplesPerElement()).sum()
                                * (share.fields()
                                        + DERIVED
                                        + 2 * setup.derived().size()));
    }

    private FieldOutput(RunContext run, OutputSection output, boolean steady) {
        this.steady = steady;
        Setup setup = run.setup();
        domain = run.domain();
        log = run.log();
        interval = output.fieldsEvery();
        floating = setup.floating();
        lattice = new FieldLattice(domain, output.samplesPerElement());
        for (Field field : setup.model().shown()) {
            add(field.name(), field.value());
        }
        setup.model().derived().forEach(this::add);
        if (output.backscatter()) {
            addElementMean("backscatter", setup.flow().backscatter());
        }
        sizes = quantities.stream().mapToInt(Quantity::components).toArray();
        setup.derived().forEach(quantity -> quantities.add(quantity.quantity()));
        derived = FormulaValues.ofDerived(run, setup.derived().isEmpty() ? List.of() : lattice.grids());
        folder = run.folder();
    }

    /** A resumed run refuses other sample points before it changes anything. */
    @Override
    public void restore(Checkpoint checkpoint) {
        series = lattice.open(folder, quantities);
    }

    /** The series with its coordinates, which are written once by each job, and again if they are removed. */
    private FieldSeries series() {
        FieldSeries open = series == null ? lattice.open(folder, quantities) : series;
        series = open;
        if (!hasWrittenCoordinates || !open.hasCoordinates()) {
            lattice.writeCoordinates(open);
            hasWrittenCoordinates = true;
        }
        return open;
    }

    /** For a term of a step's equations, which may exist only at the quadrature points. */
    private void addElementMean(String name, Expr term) {
        PerElement mean = new PerElement(PerElement.integral(term).over(PerElement.integral(Expr.ONE)));
        elementMeans.add(
                new ElementKernel(domain.kernels().plain(), domain.kernels().volume(), mean));
        add(name, new Vec(List.of(Expr.of(mean))));
    }

    private void add(String name, Vec value) {
        quantities.add(value.size() == 1 ? Quantity.scalar(name) : Quantity.vector(name));
        components.addAll(value.size() == 1 ? value.entries() : FieldLattice.padded(value));
    }

    @Override
    public void afterStep(TimeLevel level) {
        if (interval.isPresent() && level.hasPassedMultipleOf(interval.getAsDouble())) {
            snapshot(level);
        }
        if (series != null) {
            StorageException.retryIfMissing(series::listIfDue);
        }
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        if (series != null) {
            list(series);
        }
    }

    @Override
    public void atFailure() {
        if (series != null) {
            list(series);
        }
    }

    private void list(FieldSeries open) {
        open.list();
        open.unreadable().forEach(log);
    }

    @Override
    public void atEnd(TimeLevel level) {
        if (written != level.state().step()) {
            snapshot(level);
            list(Objects.requireNonNull(series));
        }
    }

    private void snapshot(TimeLevel level) {
        State state = level.state();
        double[] values = state.values().clone();
        floating.forEach(field -> domain.removeMean(values, field));
        Inputs inputs = Inputs.of(values, state.time());
        for (ElementKernel mean : elementMeans) {
            mean.evaluate(level.stage());
            mean.addTo(inputs);
        }
        double[][] formulas = derived.at(state);
        // A resumed steady solve adds a snapshot, and a series needs distinct times.
        double shown = steady ? (double) state.step() : state.time();
        StorageException.retryIfMissing(
                () -> lattice.write(series().snapshot(state.step(), shown), components, inputs, sizes, formulas));
        Objects.requireNonNull(series).unreadable().forEach(log);
        written = state.step();
    }
}

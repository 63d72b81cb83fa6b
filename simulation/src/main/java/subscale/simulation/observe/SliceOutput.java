package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import subscale.core.algebra.Expr;
import subscale.core.geometry.GridSearch;
import subscale.core.solve.Phases;
import subscale.core.solve.time.State;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.space.ScatteredPoints;
import subscale.io.casefile.sections.SliceSection;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.hdf5.StorageException;
import subscale.io.output.FieldSeries;
import subscale.io.output.FieldWriter;
import subscale.io.output.Lattice;
import subscale.io.output.Quantity;
import subscale.io.output.RootCheck;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.simulation.setup.Setup;
import subscale.simulation.setup.SlicePlane;
import subscale.simulation.setup.Vocabulary;

/** Writes the frames of one slice. Each rank evaluates the points in its own blocks, and rank 0 writes the picture. */
public final class SliceOutput implements Observer {
    /** The numbers for each point, besides its values: where it is, and the basis there. */
    private static final int PER_POINT = 32;

    private final Communicator ranks;
    private final SliceSection settings;
    private final boolean steady;
    private final RunFolder folder;
    private final Consumer<String> log;
    private final Lattice lattice;
    private final List<Quantity> quantities;
    private final FormulaValues values;

    /** On rank 0, the place in the picture of each point, one rank's after another. */
    private final int[] places;

    private @Nullable FieldSeries series;
    private boolean hasWrittenCoordinates;

    public static ObserverPlan plan(Function<Setup, List<SlicePlane>> slices, boolean steady) {
        // The memory is asked for once for each rank.
        IdentityHashMap<Setup, List<SlicePlane>> known = new IdentityHashMap<>();
        Function<Setup, List<SlicePlane>> planes = setup -> known.computeIfAbsent(setup, slices);
        return new ObserverPlan(
                Phases.Phase.OUTPUT,
                run -> planes.apply(run.setup()).stream()
                        .<Observer>map(plane -> new SliceOutput(run, steady, plane))
                        .toList(),
                (setup, share) -> planes.apply(setup).stream()
                        .mapToDouble(plane -> (double) Double.BYTES
                                * plane.grid().size()
                                * (4 + (PER_POINT + 6.0 * plane.fields().size()) / share.ranks()))
                        .sum());
    }

    private SliceOutput(RunContext run, boolean steady, SlicePlane plane) {
        ranks = run.domain().ranks();
        settings = plane.settings();
        this.steady = steady;
        folder = run.folder().slice(plane.name());
        log = run.log();
        lattice = plane.lattice();
        Vocabulary vocabulary = run.setup().vocabulary();
        quantities = plane.fields().stream().map(vocabulary::quantity).toList();
        List<Expr> outputs = plane.fields().stream()
                .map(name -> vocabulary.find(name).orElseThrow())
                .flatMap(value -> (value.size() == 1 ? value.entries() : FieldLattice.padded(value)).stream())
                .toList();
        GridSearch search = new GridSearch(plane.cut(), plane.grid());
        if (IntStream.range(0, plane.grid().size()).allMatch(point -> search.patch(point) < 0)) {
            throw plane.miss().get();
        }
        List<ScatteredPoints> points = new ArrayList<>();
        DoubleStream.Builder own = DoubleStream.builder();
        for (LocalBlock block : run.domain().space().blocks()) {
            int[] inside = IntStream.range(0, plane.grid().size())
                    .filter(point -> search.patch(point) == block.block().patch()
                            && block.block().contains(search.patch(point), Index.of(d -> block.patch()
                                    .axis(d)
                                    .elementAt(search.parameter(point, d)))))
                    .toArray();
            Arrays.stream(inside).asDoubleStream().forEach(own);
            points.add(new ScatteredPoints(
                    block,
                    run.setup().fields(),
                    IntStream.range(0, 3)
                            .mapToObj(d -> Arrays.stream(inside)
                                    .mapToDouble(point -> search.parameter(point, d))
                                    .toArray())
                            .toArray(double[][]::new)));
        }
        values = new FormulaValues(run, outputs, points);
        places = Arrays.stream(ranks.gather(own.build().toArray()))
                .mapToInt(place -> (int) place)
                .toArray();
    }

    /** A resumed run refuses another plane under the same name before it changes anything. */
    @Override
    public void restore(Checkpoint checkpoint) {
        RootCheck.run(ranks, this::series);
    }

    private FieldSeries series() {
        series = series == null ? FieldSeries.ofSlice(folder, lattice, quantities) : series;
        return series;
    }

    @Override
    public void afterStep(TimeLevel level) {
        boolean due = settings.every().isPresent()
                ? level.hasPassedMultipleOf(settings.every().getAsDouble())
                : level.state().step() % settings.everySteps() == 0;
        if (due && !steady && level.hasReached(settings.start())) {
            double[][] arrays = gather(level.state());
            if (ranks.isRoot()) {
                write(level.state().step(), level.state().time(), arrays);
            }
        } else if (series != null) {
            StorageException.retryIfMissing(series::listIfDue);
        }
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        if (steady) {
            double[][] arrays = gather(level.state());
            StorageException.onRoot(
                    ranks,
                    () -> write(level.state().step(), (double) level.state().step(), arrays));
        }
        StorageException.onRoot(ranks, this::list);
    }

    @Override
    public void atFailure() {
        list();
    }

    private void list() {
        if (series != null) {
            series.list();
            series.unreadable().forEach(log);
        }
    }

    /** On rank 0 an array for each quantity, with NaN outside the domain. Collective. */
    private double[][] gather(State state) {
        double[][] own = values.at(state);
        double[][] arrays = new double[quantities.size()][];
        for (int q = 0, output = 0; q < arrays.length; q++) {
            int width = quantities.get(q).components();
            arrays[q] = new double[ranks.isRoot() ? width * (int) lattice.size().volume() : 0];
            Arrays.fill(arrays[q], Double.NaN);
            for (int c = 0; c < width; c++) {
                double[] all = ranks.gather(own[output++]);
                for (int i = 0; i < all.length; i++) {
                    arrays[q][places[i] * width + c] = all[i];
                }
            }
        }
        return arrays;
    }

    private void write(long step, double time, double[][] arrays) {
        StorageException.retryIfMissing(() -> {
            if (!hasWrittenCoordinates || !series().hasCoordinates()) {
                Index size = lattice.size();
                fill(
                        series().coordinates(),
                        LongStream.range(0, size.volume())
                                .mapToObj(size::unflatten)
                                .map(lattice.position())
                                .flatMapToDouble(Arrays::stream)
                                .toArray());
                hasWrittenCoordinates = true;
            }
            fill(series().snapshot(step, time), arrays);
        });
    }

    private void fill(FieldWriter opened, double[]... arrays) {
        try (FieldWriter writer = opened) {
            writer.write(0, Index.ORIGIN.zyx(), lattice.size().zyx(), arrays);
            writer.commit();
        }
    }
}

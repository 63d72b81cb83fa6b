package subscale.launcher.observe;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.kernel.Region;
import subscale.core.kernel.Samples;
import subscale.core.solve.State;
import subscale.core.solve.StepControl;
import subscale.core.space.Index;
import subscale.core.spline.Rule;
import subscale.io.output.FieldSeries;
import subscale.io.output.FieldWriter;
import subscale.io.output.Lattice;
import subscale.io.output.Quantity;
import subscale.io.output.RunFolder;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.Domain;

/** Writes the sampled fields at chosen intervals and at the end. */
public final class FieldOutput implements Observer {
    private final Domain domain;
    private final OptionalDouble interval;
    private final OptionalInt floating;
    private final Consumer<String> log;
    private final List<Region> regions;
    private final List<Quantity> quantities = new ArrayList<>();
    private final List<Expr> components = new ArrayList<>();
    private final FieldSeries series;
    private long written = -1;

    public FieldOutput(Setup setup, Domain domain, RunFolder folder, Consumer<String> log) {
        this.domain = domain;
        this.log = log;
        interval = setup.input().output().fieldsEvery();
        floating = setup.problem().floating();
        int perElement = setup.input().output().samplesPerElement();
        regions = Region.sampled(domain.space(), d -> Rule.lattice(perElement));
        for (Field field : setup.problem().fields()) {
            add(field.name(), field.value());
        }
        add("vorticity", setup.flow().vorticity());
        add("q_criterion", new Vec(List.of(setup.flow().qCriterion())));
        List<Lattice> lattices = setup.mesh().patches().stream()
                .map(patch ->
                        Index.of(d -> d < patch.dimension() ? patch.axis(d).elements() * perElement + 1 : 1))
                .map(size -> new Lattice(size.z(), size.y(), size.x()))
                .toList();
        series = FieldSeries.open(domain.ranks(), folder, lattices, quantities);
        Vec position = Vec.of(setup.mesh().dimension(), d -> Coordinate.along(d).expr());
        write(series.coordinates(), padded(position), new Inputs(), 3);
    }

    private void add(String name, Vec value) {
        quantities.add(value.size() == 1 ? Quantity.scalar(name) : Quantity.vector(name));
        components.addAll(value.size() == 1 ? value.entries() : padded(value));
    }

    private static List<Expr> padded(Vec vector) {
        return Vec.of(3, i -> i < vector.size() ? vector.get(i) : Expr.ZERO).entries();
    }

    @Override
    public void afterStep(Moment moment) {
        State state = moment.state();
        if (interval.isPresent()) {
            double slack = StepControl.SLACK * state.dt();
            double due = Math.floor((state.time() + slack) / interval.getAsDouble()) * interval.getAsDouble();
            if (state.step() == 0 || due > state.time() - state.dt() + slack) {
                snapshot(state);
            }
        }
    }

    @Override
    public void atEnd(Moment moment) {
        if (written != moment.state().step()) {
            snapshot(moment.state());
        }
    }

    private void snapshot(State state) {
        double[] values = state.values().clone();
        floating.ifPresent(field -> domain.removeMean(values, field));
        int[] sizes = quantities.stream().mapToInt(Quantity::components).toArray();
        write(series.snapshot(state.step(), state.time()), components, Inputs.of(values, state.time()), sizes);
        series.unreadable().forEach(log);
        written = state.step();
    }

    private void write(FieldWriter opened, List<Expr> outputs, Inputs inputs, int... sizes) {
        try (FieldWriter writer = opened) {
            for (Region region : regions) {
                Samples samples = new Samples(domain.kernels().plain(), region, outputs);
                writer.write(samples.patch(), zyx(samples.offset()), zyx(samples.count()), samples.take(inputs, sizes));
            }
            writer.commit();
        }
    }

    private static int[] zyx(Index index) {
        return new int[] {index.z(), index.y(), index.x()};
    }
}

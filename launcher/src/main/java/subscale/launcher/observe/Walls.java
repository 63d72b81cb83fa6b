package subscale.launcher.observe;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.geometry.Face;
import subscale.core.physics.FlowBoundaries;
import subscale.core.physics.IncompressibleFlow;
import subscale.io.casefile.Boundary;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.launcher.setup.Duct;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/** The forces on a case's walls, and at the end of a run the stress along each. Methods are collective. */
public final class Walls implements Observer {
    /** More walls than this, as a file without names can have, are reported as one. */
    private static final int MOST = 12;

    private final Setup setup;
    private final Domain domain;
    private final RunFolder folder;
    private final Map<String, WallStress> walls = new LinkedHashMap<>();
    private final Optional<Duct> duct;

    public Walls(Setup setup, DistributedEquations equations, RunFolder folder) {
        this.setup = setup;
        this.folder = folder;
        domain = equations.domain();
        duct = setup.duct();
        double[] loads = domain.vectors().create();
        Map<String, List<Face>> named = new LinkedHashMap<>();
        setup.input().boundaries().forEach((name, boundary) -> {
            if (boundary.type() == Boundary.Kind.WALL || boundary.isWallAtRest()) {
                named.put(name, setup.mesh().boundary(name));
            }
        });
        IncompressibleFlow flow = setup.flow();
        Map<List<Face>, int[]> known = new HashMap<>();
        (named.size() > MOST
                        ? Map.of(
                                "walls",
                                named.values().stream().flatMap(List::stream).toList())
                        : named)
                .forEach((name, faces) -> walls.put(
                        name,
                        setup.mesh().isDivConforming()
                                ? new ConformingStress(faces, flow, equations)
                                : new EqualOrderStress(
                                        new Wall(
                                                faces,
                                                flow.velocity(),
                                                new FlowBoundaries(flow).momentumFlux(),
                                                equations,
                                                some -> known.computeIfAbsent(some, domain::pointsOn)),
                                        flow,
                                        domain,
                                        loads)));
    }

    /** Adds the history's columns of a flow's driving and drag, and returns a duct's mean wall shear, or else zero. */
    double measure(Inputs inputs, boolean solved, Map<String, Double> columns) {
        double[] forces = forces(inputs, solved);
        if (forces.length > 0) {
            domain.ranks().sum(forces);
        }
        if (duct.isPresent() || setup.problem().bulk().isPresent()) {
            columns.put(
                    "bulk_velocity",
                    domain.mean(
                            inputs.vector(Level.END),
                            duct.map(Duct::direction).orElse(setup.problem().bulkField())));
        }
        double wallShear = 0;
        if (duct.isPresent()) {
            for (int k = duct.get().direction();
                    k < forces.length;
                    k += domain.mesh().dimension()) {
                wallShear += forces[k] * duct.get().volumePerWallArea() / domain.volume();
            }
            columns.put(
                    "re_tau",
                    Math.sqrt(Math.abs(wallShear))
                            * duct.get().halfWidth()
                            / setup.flow().viscosity());
        }
        if (setup.problem().bulk().isPresent()) {
            columns.put("driving_force", inputs.value(Parameter.DRIVING_FORCE));
        }
        // In a duct, re_tau tells the force already.
        List<String> names = duct.isPresent() ? List.of() : columns();
        for (int k = 0; k < names.size(); k++) {
            columns.put(names.get(k), forces[k]);
        }
        return wallShear;
    }

    /** The history's columns, in the order of {@link #forces}. */
    private List<String> columns() {
        return walls.keySet().stream()
                .flatMap(wall -> IntStream.range(0, domain.mesh().dimension())
                        .mapToObj(c -> "force_" + "xyz".charAt(c) + "_" + Wall.plain(wall)))
                .toList();
    }

    /** This rank's part of the force on each wall, as [wall][component]. Not collective. */
    private double[] forces(Inputs inputs, boolean solved) {
        return walls.values().stream()
                .flatMapToDouble(wall -> Arrays.stream(wall.force(inputs, solved)))
                .toArray();
    }

    @Override
    public void atEnd(Moment moment) {
        boolean solved = moment.solve().residuals() > 0;
        if (!setup.input().output().fields() || (!solved && moment.state().step() > 0)) {
            return;
        }
        for (Map.Entry<String, WallStress> wall : walls.entrySet()) {
            List<double[]> rows = gathered(wall.getValue().rows(moment.stage(), solved));
            if (domain.ranks().isRoot()) {
                List<String> axes =
                        List.of("x", "y", "z").subList(0, domain.mesh().dimension());
                List<String> names = Stream.of(
                                axes.stream(),
                                Stream.of("area", "pressure"),
                                axes.stream().map("shear_"::concat))
                        .flatMap(Function.identity())
                        .toList();
                folder.writeWall(
                        Wall.plain(wall.getKey()),
                        Table.of(
                                names,
                                IntStream.range(0, names.size())
                                        .mapToObj(c -> rows.stream()
                                                .mapToDouble(row -> row[c])
                                                .toArray())
                                        .toArray(double[][]::new)));
            }
        }
    }

    /** All ranks' rows on rank 0, in the order of the global numbers that they start with, and without those. */
    private List<double[]> gathered(DoubleStream rows) {
        int width = 3 + 2 * domain.mesh().dimension();
        long[][] sent = new long[domain.ranks().size()][0];
        sent[0] = rows.mapToLong(Double::doubleToLongBits).toArray();
        double[] all = Arrays.stream(domain.ranks().allToAll(sent))
                .flatMapToLong(Arrays::stream)
                .mapToDouble(Double::longBitsToDouble)
                .toArray();
        return IntStream.range(0, all.length / width)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> all[row * width]))
                .map(row -> Arrays.copyOfRange(all, row * width + 1, (row + 1) * width))
                .toList();
    }
}

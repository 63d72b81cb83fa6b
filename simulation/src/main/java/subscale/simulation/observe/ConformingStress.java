package subscale.simulation.observe;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Normal;
import subscale.core.form.Prescribed;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.kernel.FormKernel;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Region;
import subscale.core.physics.Flow;
import subscale.core.physics.RigidMotions;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.LocalSpace;
import subscale.core.space.WallFunction;
import subscale.parallel.operator.Dirichlet;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * The stress on a wall of divergence-conforming spaces. Its tangential part is the flux of the weak terms. Its normal
 * part is known through the reactions, as its integrals against w·n for the functions w that cross the wall.
 */
final class ConformingStress implements WallStress {
    private final DistributedEquations equations;
    private final Domain domain;
    private final List<Region> regions;
    private final Field velocity;
    private final Vec normal;
    private final Vec pointFlux;
    private final List<Expr> pointWork;
    private final List<Surface> weak;
    private final List<Integrals> weakForces;

    /** The owned entries of the functions that cross the wall. */
    private final int[] crossing;

    /** By rigid motion, their coefficients in the velocity whose normal part is nearest to the motion's. */
    private final double[][] units;

    /** Collective. */
    ConformingStress(List<Face> faces, List<Double> centre, Flow flow, DistributedEquations equations) {
        this.equations = equations;
        domain = equations.domain();
        regions = ConsistentFlux.finely(domain, faces);
        velocity = flow.velocity();
        normal = Normal.vector(velocity.components());
        pointFlux = flow.momentumFlux();
        pointWork = RigidMotions.work(pointFlux, centre);
        weak = equations.problem().surfaces().stream()
                .filter(surface -> faces.containsAll(surface.faces()))
                .toList();
        weakForces = weak.stream()
                .map(surface ->
                        new Integrals(domain.kernels(), regionsOf(surface), RigidMotions.work(flux(surface), centre)))
                .toList();
        LocalSpace space = domain.space();
        crossing = faces.stream()
                .flatMapToInt(face -> Arrays.stream(domain.pointsOn(List.of(face)))
                        .map(point -> point * space.fields() + face.side().direction()))
                .filter(entry -> entry < domain.vectors().owned() && !space.isGap(entry))
                .toArray();
        units = RigidMotions.work(normal, centre).stream()
                .map(part -> fitted(faces, part))
                .toArray(double[][]::new);
    }

    private List<Region> regionsOf(Surface surface) {
        return Region.surface(domain.space(), surface.faces());
    }

    private Vec flux(Surface surface) {
        return Vec.of(normal.size(), surface::flux);
    }

    private double[] fitted(List<Face> faces, Expr normalPart) {
        List<Prescribed> conditions = faces.stream()
                .map(face -> new Prescribed(List.of(face), face.side().direction(), normalPart, Prescribed.Fit.NORMAL))
                .toList();
        double[] fit = domain.vectors().create();
        new Dirichlet(domain, conditions).impose(fit, 0);
        double[] unit = atCrossing(fit);
        // The fit is shifted so that a uniform pressure gives its exact force, which is none on a closed body.
        double[] sizes = tested(regions, Expr.ONE, new Inputs());
        double fitted = domain.ranks()
                .sum(IntStream.range(0, unit.length)
                        .mapToDouble(i -> unit[i] * sizes[i])
                        .sum());
        double total = domain.ranks().sum(Arrays.stream(sizes).map(Math::abs).sum());
        double missing = domain.integrate(regions, List.of(normalPart), new Inputs())[0] - fitted;
        Arrays.setAll(unit, i -> unit[i] + Math.signum(sizes[i]) * missing / total);
        return unit;
    }

    private double[] atCrossing(double[] vector) {
        return Arrays.stream(crossing).mapToDouble(entry -> vector[entry]).toArray();
    }

    @Override
    public double[] resultants(Inputs inputs, boolean solved) {
        if (!solved) {
            return new Integrals(domain.kernels().plain(), regions, pointWork).totals(inputs);
        }
        double[] force = new double[units.length];
        weakForces.forEach(part -> Vectors.add(force, 1, part.totals(inputs)));
        for (int i = 0; i < crossing.length; i++) {
            double reaction = equations.reaction(crossing[i]);
            for (int c = 0; c < force.length; c++) {
                force[c] -= reaction * units[c][i];
            }
        }
        return force;
    }

    @Override
    public WallValues values(List<Face> faces, boolean unbent) {
        double[] ones = domain.vectors().create();
        Arrays.fill(ones, 1);
        double[] size = tested(regions, Expr.ONE, new Inputs());
        // Over the normal part of their sum, the functions add up to 1 on a curved wall too.
        double[] area = tested(regions, Expr.ONE.over(velocity.value().dot(normal)), Inputs.of(ones, 0));
        int fields = domain.space().fields();
        List<WallFunction> functions = Arrays.stream(crossing)
                .mapToObj(entry -> WallFunction.of(
                        domain.space(),
                        faces.stream()
                                .filter(face -> face.side().direction() == entry % fields)
                                .toList(),
                        entry / fields))
                .toList();
        List<FormKernel[]> ofWeakTerms = weak.stream()
                .map(surface -> parts(regionsOf(surface), flux(surface)))
                .toList();
        double[] loads = domain.vectors().create();
        WallValues values = new WallValues(functions, area, level -> {
            List<FormKernel[]> kernels =
                    level.isSolved() ? ofWeakTerms : List.<FormKernel[]>of(parts(regions, pointFlux));
            return IntStream.rangeClosed(0, normal.size())
                    .mapToObj(part -> {
                        Arrays.fill(loads, 0);
                        kernels.forEach(all -> all[part].addTo(loads, level.stage()));
                        domain.ghosts().accumulate(loads);
                        boolean reacts = part == 0 && level.isSolved();
                        return IntStream.range(0, crossing.length)
                                .mapToDouble(i ->
                                        (loads[crossing[i]] - (reacts ? equations.reaction(crossing[i]) : 0)) / size[i])
                                .toArray();
                    })
                    .toArray(double[][]::new);
        });
        return !unbent
                ? values
                : WallStress.unbent(values, normal.size(), tensor -> tensor.rows().stream()
                        .map(row -> row.entries().stream()
                                .map(part -> {
                                    double[] sums = tested(regions, part, new Inputs());
                                    Arrays.setAll(sums, i -> sums[i] / size[i]);
                                    return sums;
                                })
                                .toArray(double[][]::new))
                        .toList());
    }

    /** The integrals against w·n of a flux's normal part, then of each component of the rest. */
    private FormKernel[] parts(List<Region> where, Vec flux) {
        Expr push = flux.dot(normal);
        return Stream.concat(Stream.of(push), flux.minus(normal.times(push)).entries().stream())
                .map(part -> new FormKernel(domain.kernels().plain(), where, velocity.load(normal.times(part))))
                .toArray(FormKernel[]::new);
    }

    /** The integral of a value times w·n, for each function that crosses the wall. */
    private double[] tested(List<Region> where, Expr value, Inputs inputs) {
        return atCrossing(domain.load(where, velocity.load(normal.times(value)), inputs));
    }
}

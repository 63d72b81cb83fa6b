package subscale.parallel.operator;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.codegen.Backend;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.HeldMean;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Problem;
import subscale.core.form.Slot;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.kernel.FormKernel;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Kernels;
import subscale.core.kernel.Region;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.LocalSpace;
import subscale.core.space.Numbering;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Ghosts;
import subscale.parallel.partition.Partition;

/** One rank's share of a mesh, with the means to work together with the other ranks. Methods are collective. */
public final class Domain {
    private final Communicator ranks;
    private final Partition partition;
    private final Kernels kernels;
    private final Ghosts ghosts;
    private final Vectors vectors;
    /** By scalar field, and empty until needed. */
    private final double[][] integrals;

    private final Map<HeldMean, double[]> sources = new IdentityHashMap<>();
    private double[] volumes = {};
    private final double volume;
    private final double[] scalar = new double[1];

    /**
     * {@code globals} is the number of unknowns that belong to no control point. On a sector all fields are taken for
     * scalars.
     */
    public Domain(Communicator ranks, Mesh mesh, int fields, int globals, Backend backend) {
        this(ranks, mesh, fields, Optional.empty(), globals, backend);
    }

    /** {@code turning} has the first component of each field that is a vector, and so turns across a sector's seam. */
    public Domain(
            Communicator ranks, Mesh mesh, int fields, Optional<List<Integer>> turning, int globals, Backend backend) {
        this.ranks = ranks;
        partition = new Partition(mesh, ranks.size());
        LocalSpace space = new LocalSpace(mesh, partition.blocks(ranks.rank()), fields, turning);
        kernels = new Kernels(space, backend);
        ghosts = new Ghosts(ranks, partition, space);

        vectors = new Vectors(space.ownedPoints() * fields, space.entries(), globals, ranks::sum);
        integrals = new double[fields][0];
        volume = integrate(kernels.volume(), List.of(Expr.ONE), new Inputs())[0];
    }

    public Communicator ranks() {
        return ranks;
    }

    public Partition partition() {
        return partition;
    }

    public Kernels kernels() {
        return kernels;
    }

    public LocalSpace space() {
        return kernels.space();
    }

    public Mesh mesh() {
        return space().mesh();
    }

    public Ghosts ghosts() {
        return ghosts;
    }

    public Vectors vectors() {
        return vectors;
    }

    /** The rank that owns a control point. Not collective. */
    public int owner(long number) {
        Numbering.Site home = space().numbering().home(number);
        return partition.holder(home.patch(), home.index());
    }

    /** The volume, or the area in two dimensions. */
    public double volume() {
        return volume;
    }

    /** What each owned entry adds to the integral of one scalar field; zero at the ghosts. Read only. */
    public double[] integrals(int field) {
        if (integrals[field].length == 0) {
            integrals[field] =
                    load(kernels.volume(), Expr.of(new Slot(Level.TEST, field, Derivative.VALUE)), new Inputs());
        }
        return integrals[field];
    }

    /** The integral of each owned point's function, in the place of its first field. Read only. */
    public double[] volumes() {
        if (volumes.length == 0 && !space().images().mixes(0)) {
            volumes = integrals(0);
        } else if (volumes.length == 0) {
            volumes = unsummed(kernels.volume(), Expr.of(new Slot(Level.TEST, 0, Derivative.VALUE)), new Inputs());
            ghosts.accumulateScalars(volumes);
        }
        return volumes;
    }

    /**
     * What each owned entry adds to the integral whose mean is held, which is also the load of a unit source. Read
     * only.
     */
    public double[] integrals(HeldMean held) {
        if (held.along().isEmpty()) {
            return integrals(held.field());
        }
        if (!sources.containsKey(held)) {
            Vec along = held.along().get();
            Field field = new Field(held.name(), held.field(), along.size(), along.size(), true);
            sources.put(held, load(kernels.volume(), field.load(along), new Inputs()));
        }
        return Objects.requireNonNull(sources.get(held));
    }

    /** The mean that a source holds. */
    public double mean(double[] vector, HeldMean held) {
        return held.along().isEmpty() ? mean(vector, held.field()) : mean(vector, integrals(held), 0, 1);
    }

    /** The volume mean of one scalar field. */
    public double mean(double[] vector, int field) {
        // The Piola map mixes the components of the velocity, and so does the seam of a sector.
        int stride = mesh().isDivConforming() || space().images().mixes(field) ? 1 : space().fields();
        return mean(vector, integrals(field), field % stride, stride);
    }

    private double mean(double[] vector, double[] weights, int first, int stride) {
        double sum = 0;
        for (int i = first; i < vectors.owned(); i += stride) {
            sum += weights[i] * vector[i];
        }
        return sum(sum) / volume;
    }

    /** A sum over the ranks that allocates nothing, for use inside a residual. */
    double sum(double part) {
        scalar[0] = part;
        ranks.sum(scalar);
        return scalar[0];
    }

    /** Copies one field between vectors. Not collective. */
    public void copy(Field field, double[] from, double[] to) {
        for (int at = field.first(); at < vectors.local(); at += space().fields()) {
            System.arraycopy(from, at, to, at, field.components());
        }
    }

    /** Shifts one scalar field to zero mean. */
    public void removeMean(double[] vector, int field) {
        double mean = mean(vector, field);
        for (int i = field; i < vectors.local(); i += space().fields()) {
            vector[i] -= mean;
        }
    }

    /** Something for a problem's volume terms, then for each of its boundary terms. Not collective. */
    public <T> List<T> parts(Problem problem, BiFunction<List<Region>, Expr, T> make) {
        return Stream.concat(
                        Stream.of(make.apply(kernels.volume(), problem.volume())),
                        problem.surfaces().stream()
                                .map(surface ->
                                        make.apply(Region.surface(space(), surface.faces()), surface.integrand())))
                .toList();
    }

    /** Integrates a form against every test function, once. Ghosts are zero, as in a residual. */
    public double[] load(List<Region> regions, Expr integrand, Inputs inputs) {
        double[] load = unsummed(regions, integrand, inputs);
        ghosts.accumulate(load);
        return load;
    }

    /** The same for scalars, of which a point on a sector's seam gets only what lies beside the first side. */
    public double[] oneSidedLoad(List<Region> regions, Expr integrand) {
        double[] load = unsummed(regions, integrand, new Inputs());
        space().images().clear(load);
        ghosts.accumulate(load);
        return load;
    }

    /** The loads of a vector field by each row of a tensor. */
    public double[][] loads(List<Region> regions, Field field, Mat tensor) {
        double[][] loads = tensor.rows().stream()
                .map(row -> unsummed(regions, field.load(row), new Inputs()))
                .toArray(double[][]::new);
        space().images().turnAcross(loads, false);
        Arrays.stream(loads).forEach(ghosts::accumulate);
        return loads;
    }

    /** A load whose ghosts still hold their own shares. Not collective. */
    double[] unsummed(List<Region> regions, Expr integrand, Inputs inputs) {
        double[] load = vectors.create();
        new FormKernel(kernels.plain(), regions, integrand).addTo(load, inputs);
        return load;
    }

    /** Integrates some expressions over all ranks, once. */
    public double[] integrate(List<Region> regions, List<Expr> integrands, Inputs inputs) {
        double[] totals = new Integrals(kernels.plain(), regions, integrands).totals(inputs);
        ranks.sum(totals);
        return totals;
    }

    /** The local points that lie on some faces, ghosts included, in rising order. */
    public int[] pointsOn(List<Face> faces) {
        int fields = space().fields();
        double[] marks = vectors.create();
        faces.forEach(face -> space().forEachOn(face, point -> marks[point * fields] = 1));
        ghosts.accumulateScalars(marks);
        ghosts.updateScalars(marks);
        return IntStream.range(0, space().points())
                .filter(point -> marks[point * fields] > 0)
                .toArray();
    }
}

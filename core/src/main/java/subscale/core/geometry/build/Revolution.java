package subscale.core.geometry.build;

import static subscale.core.geometry.Shape.WEIGHT;
import static subscale.core.geometry.Shape.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.Face;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.Joint;
import subscale.core.geometry.Nets;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Sheet;
import subscale.core.geometry.Side;
import subscale.core.spline.Basis;

/**
 * Turns a flat mesh about the x or the y axis. A patch gives four quarters, which are exact. A strip along the axis is
 * cut off first and filled with the five patches of a {@link Pipe}, so that none collapses. Where a wall that is not
 * flat
 * crosses the axis no biquadratic patches can hold it, and the end of the strip is fitted.
 */
public final class Revolution {
    /** Within this share of the domain's size a point is on the axis, and an end is flat. */
    private static final double ON_AXIS = 1e-7;

    private final int axial;
    private final int radial;
    private final int around;
    private final Optional<Wedge> sector;
    private final CoarseMesh flat;
    private final double tolerance;
    private final Map<Integer, Side> strips = new HashMap<>();
    private final Map<String, Extreme> errors = new LinkedHashMap<>();
    private final Map<Face, String> names = new HashMap<>();

    /** The axis is 0 or 1, and {@code around} a multiple of 4. */
    public static CoarseMesh of(CoarseMesh flat, int axis, int around, int degree) {
        return of(flat, axis, around, degree, Optional.empty());
    }

    /** The same, or a periodic sector whose middle is the plane of the flat mesh. */
    public static CoarseMesh of(CoarseMesh flat, int axis, int around, int degree, Optional<Wedge> sector) {
        if (flat.coarse().sector().isPresent()) {
            throw new GeometryException("the geometry is a sector already.");
        }
        Revolution whole = new Revolution(flat.shaped(2), axis, around, sector);
        List<Splitting.Cut> cuts = whole.onAxis().map(whole::cut).toList();
        return new Revolution(new Splitting(whole.flat, cuts).layout(), axis, around, sector)
                .layout(Math.max(2, degree));
    }

    private Revolution(CoarseMesh flat, int axis, int around, Optional<Wedge> sector) {
        this.flat = flat;
        this.sector = sector;
        this.around = around;
        axial = axis;
        radial = 1 - axis;
        Bounds bounds = new Bounds();
        IntStream.range(0, flat.spacings().size()).forEach(p -> corners(p).forEach(bounds::add));
        tolerance = ON_AXIS * bounds.diagonal();
    }

    private Shape shape(int patch) {
        return flat.coarse().patch(patch).shape().orElseThrow();
    }

    private Stream<double[]> corners(int patch) {
        return IntStream.range(0, 4)
                .mapToObj(i -> new Sheet(flat.coarse().patch(patch), Side.of(0, i > 1)).position(i % 2, 0));
    }

    private Stream<double[]> points(Face face) {
        Sheet sheet = new Sheet(flat.coarse().patch(face.patch()), face.side());
        return Arrays.stream(sheet.cuts(0)).mapToObj(s -> sheet.position(s, 0));
    }

    private Stream<Face> free() {
        return flat.coarse().boundaries().values().stream().flatMap(List::stream);
    }

    private Stream<Face> onAxis() {
        return free().filter(face -> points(face).allMatch(x -> Math.abs(x[radial]) <= tolerance));
    }

    /** The patches around the axis. */
    private int arcs() {
        return sector.map(wedge -> wedge.arcs() * (onAxis().findAny().isPresent() ? 2 : 1))
                .orElse(4);
    }

    /** The cross-section of radius 1. Its last patches are the arcs. */
    private CoarseMesh section(int outwards) {
        return sector.map(
                        wedge -> strips.isEmpty() ? wedge.ring(0.5, 1, around, outwards) : wedge.disc(around, outwards))
                .orElseGet(() -> Pipe.disc(1, Pipe.CORE, around, outwards));
    }

    /** The sides of a sector, among those of a patch of its cross-section. */
    private static void forEachSeam(CoarseMesh section, int part, BiConsumer<Side, String> visitor) {
        for (String name : List.of(Wedge.FIRST, Wedge.LAST)) {
            section.coarse().boundaries().getOrDefault(name, List.of()).stream()
                    .filter(face -> face.patch() == part)
                    .forEach(face -> visitor.accept(face.side(), name));
        }
    }

    /** The strip takes as many elements as make those of its core about square. */
    private Splitting.Cut cut(Face face) {
        int d = face.side().direction();
        Spacing spacing = Chain.all(flat.coarse()).stream()
                .flatMap(chain -> chain.links().stream()
                        .filter(link -> link.patch() == face.patch() && link.direction() == d)
                        .map(link -> chain.spacing(flat, link)))
                .findFirst()
                .orElseThrow();
        int n = Math.max(3, spacing.elements());
        double part = (double) Math.min(Math.max(1, around / arcs()), Math.floorDiv(n, 3)) / n;
        return new Splitting.Cut(
                face.patch(), d, spacing.map().applyAsDouble(face.side().isUpper() ? 1 - part : part));
    }

    private void findStrips() {
        free().flatMap(this::points)
                .filter(x -> x[radial] < -tolerance)
                .findFirst()
                .ifPresent(x -> {
                    throw new GeometryException("the geometry crosses the axis, and reaches "
                            + Extreme.of(0, x, 2).place() + ". It must have " + "xy".charAt(radial) + " ≥ 0.");
                });
        onAxis().forEach(face -> strips.put(face.patch(), face.side()));
        for (int p = 0; p < flat.spacings().size(); p++) {
            List<double[]> touching =
                    corners(p).filter(x -> x[radial] <= tolerance).toList();
            if (touching.size() != (strips.containsKey(p) ? 2 : 0)) {
                throw new GeometryException(
                        "a patch must touch the axis along one whole side or not at all, but one has a corner on it at "
                                + Extreme.of(0, touching.get(0), 2).place() + ".");
            }
        }
    }

    private CoarseMesh layout(int degree) {
        findStrips();
        int arcs = arcs();
        if (around % arcs != 0) {
            throw new GeometryException("this sector has " + arcs
                    + " patches around the axis, so its elements must be a multiple of that.");
        }
        List<Face> ends = free().filter(face -> strips.containsKey(face.patch())
                        && strips.get(face.patch()).direction() != face.side().direction())
                .toList();
        boolean exact = ends.stream().allMatch(face -> {
            DoubleSummaryStatistics along =
                    points(face).mapToDouble(x -> x[axial]).summaryStatistics();
            return along.getMax() - along.getMin() <= tolerance;
        });
        UnaryOperator<Shape> refined = section -> exact
                ? section
                : Nets.carried(section, 0, Spacing.uniform(around / arcs).basis(degree));
        Blocks blocks = new Blocks(flat.coarse().boundaries().keySet().toArray(String[]::new));
        flat.coarse().boundaries().forEach((name, faces) -> faces.forEach(face -> names.put(face, name)));
        Map<Face, List<Face>> images = new HashMap<>();
        for (int p = 0; p < flat.spacings().size(); p++) {
            int patch = p;
            BiConsumer<Side, Side> becomes = (from, to) -> {
                Face face = new Face(patch, from);
                images.computeIfAbsent(face, key -> new ArrayList<>()).add(new Face(blocks.size() - 1, to));
                Optional.ofNullable(names.get(face)).ifPresent(name -> blocks.name(to, name));
            };
            List<Spacing> own = flat.spacings().get(p);
            Side axis = strips.get(p);
            if (axis == null) {
                CoarseMesh rim = section(1);
                for (int part = rim.spacings().size() - arcs;
                        part < rim.spacings().size();
                        part++) {
                    Shape ring = refined.apply(rim.coarse().patch(part).shape().orElseThrow());
                    blocks.add(
                            quarter(shape(p), ring), List.of(own.get(0), own.get(1), Spacing.uniform(around / arcs)));
                    forEachSeam(rim, part, (side, name) -> blocks.name(Side.of(2, side.isUpper()), name));
                    Stream.of(Side.values()).limit(4).forEach(side -> becomes.accept(side, side));
                }
                continue;
            }
            int along = 1 - axis.direction();
            CoarseMesh disc = section((own.get(axis.direction()).elements() + 1) / 2);
            for (int part = 0; part < disc.spacings().size(); part++) {
                List<Spacing> across = disc.spacings().get(part);
                Shape section = refined.apply(disc.coarse().patch(part).shape().orElseThrow());
                section =
                        exact ? section : Nets.carried(section, 1, across.get(1).basis(degree));
                blocks.add(filling(p, axis, section), List.of(own.get(along), across.get(0), across.get(1)));
                forEachSeam(
                        disc, part, (side, name) -> blocks.name(Side.of(side.direction() + 1, side.isUpper()), name));
                Stream.of(false, true).forEach(upper -> becomes.accept(Side.of(along, upper), Side.of(0, upper)));
            }
        }
        List<Assembly.Pair> pairs = new ArrayList<>();
        for (Joint joint : flat.coarse().joints()) {
            List<Face> from = images.getOrDefault(joint.first(), List.of());
            List<Face> to = images.getOrDefault(joint.second(), List.of());
            for (int i = 0; joint.periodic() && i < Math.min(from.size(), to.size()); i++) {
                pairs.add(new Assembly.Pair(from.get(i), to.get(i)));
            }
        }
        errors.putAll(flat.fit());
        CoarseMesh open = blocks.computed(pairs);
        CoarseMesh solid = sector.isPresent() ? open.paired(Wedge.FIRST, Wedge.LAST) : open;
        return new CoarseMesh(solid.coarse(), solid.spacings(), errors);
    }

    /** The homogeneous point that lies at x along the axis, in a cross-section scaled by a radius. */
    private double[] point(double x, double radius, double weight, double[] section) {
        double[] point = {0, 0, weight * radius * section[1], weight * section[WEIGHT]};
        point[axial] = point[WEIGHT] * x;
        point[radial] = weight * radius * section[0];
        return point;
    }

    /** The outer side of the ring is an arc of the unit circle. */
    private Shape quarter(Shape shape, Shape ring) {
        double[] net = shape.net();
        double[] circle = ring.net();
        DoubleStream.Builder turned = DoubleStream.builder();
        for (int k = circle.length / 2; k < circle.length; k += WIDTH) {
            for (int at = 0; at < net.length; at += WIDTH) {
                double w = net[at + WEIGHT];
                DoubleStream.of(point(
                                net[at + axial] / w, net[at + radial] / w, w, Arrays.copyOfRange(circle, k, k + WIDTH)))
                        .forEach(turned);
            }
        }
        return new Shape(
                List.of(shape.axis(0), shape.axis(1), ring.axis(0)),
                turned.build().toArray());
    }

    /** Each row of the strip's control points is a curve from the axis, and gives a cap over the section. */
    private Shape filling(int patch, Side axis, Shape section) {
        Shape strip = shape(patch);
        int along = 1 - axis.direction();
        int rows = strip.axis(along).functions();
        double[] net = new double[rows * section.net().length];
        for (int row = 0; row < rows; row++) {
            DoubleFunction<double[]> curve = row(strip, axis, row);
            double[] rim = curve.apply(1);
            DoubleUnaryOperator height = part ->
                    part >= 1 - 1e-12 ? rim[0] : curve.apply(Spacing.solve(t -> curve.apply(t)[1], part * rim[1]))[0];
            Shape cap = Nets.interpolate(section.axes(), at -> {
                double[] unit = section.weighted(at);
                return point(height.applyAsDouble(Math.hypot(unit[0], unit[1]) / unit[WEIGHT]), rim[1], rim[2], unit);
            });
            double[] points = cap.net();
            for (int i = 0; i < points.length / WIDTH; i++) {
                System.arraycopy(points, WIDTH * i, net, WIDTH * (row + rows * i), WIDTH);
            }
            String name = row % (rows - 1) == 0 ? names.get(new Face(patch, Side.of(along, row > 0))) : null;
            if (name != null) {
                for (double[] at : new Sheet(new Patch(cap), Side.ZMIN).betweenKnots()) {
                    double[] x = cap.position(at);
                    double miss = Math.abs(x[axial] - height.applyAsDouble(Math.hypot(x[radial], x[2]) / rim[1]));
                    if (miss > 1e-5 * tolerance + 16 * Math.ulp(x[axial])) {
                        errors.merge(name, Extreme.of(miss, x, 3), Extreme::larger);
                    }
                }
            }
        }
        return new Shape(List.of(strip.axis(along), section.axis(0), section.axis(1)), net);
    }

    /** The axial coordinate, the radius and the weight, from the axis (0) to the other side of the strip (1). */
    private DoubleFunction<double[]> row(Shape strip, Side axis, int row) {
        Basis across = strip.axis(axis.direction());
        List<double[]> entries = Stream.of(axial, radial, WEIGHT)
                .map(entry -> IntStream.range(0, across.functions())
                        .mapToDouble(
                                i -> axis.direction() == 0 ? strip.net(i, row, 0, entry) : strip.net(row, i, 0, entry))
                        .toArray())
                .toList();
        return t -> {
            double at = across.breakAt(0) + (axis.isUpper() ? 1 - t : t) * across.length();
            double w = across.spline(entries.get(2), at, 0);
            return new double[] {across.spline(entries.get(0), at, 0) / w, across.spline(entries.get(1), at, 0) / w, w};
        };
    }
}

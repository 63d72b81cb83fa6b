package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.Nets;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.geometry.Triples;
import subscale.core.spline.Basis;

/**
 * A section swept along a centre line. Each leg gets patches of its own, whose first parameter runs along it. They are
 * exact if a NURBS of one span can hold the leg, and otherwise interpolate it on its elements.
 *
 * @param size along the arc length: the radius, or the width and the height, or in two dimensions the width
 * @param elements around and from the core to the wall, or across the width and the height; and along the whole line
 */
public record Tube(CentreLine line, boolean round, List<DoubleUnaryOperator> size, List<Integer> elements)
        implements Builder {
    private static final int LEAST_SAMPLES = 256;

    @Override
    public int dimension() {
        return round ? 3 : size.size() + 1;
    }

    @Override
    public CoarseMesh layout() {
        return layout(2);
    }

    @Override
    public CoarseMesh layout(int degree) {
        CoarseMesh section = round
                ? Pipe.disc(1, Pipe.CORE, elements.get(0), elements.get(1))
                : new Blocks()
                        .rectangle(
                                1,
                                -0.5,
                                0.5,
                                -0.5,
                                0.5,
                                Spacing.uniform(elements.get(0)),
                                Spacing.uniform(elements.get(1)))
                        .layout();
        Blocks blocks = new Blocks("wall", "inlet", "outlet");
        List<Extreme> errors = new ArrayList<>();
        List<CentreLine.Leg> legs = line.legs();
        for (int l = 0; l < legs.size(); l++) {
            CentreLine.Leg leg = legs.get(l);
            double share = (leg.at().apply(1).s() - leg.at().apply(0).s()) / line.length();
            Spacing along = Spacing.uniform(
                    leg.elements() > 0 ? leg.elements() : (int) Math.max(1, Math.round(share * elements.get(2))));
            Basis basis = basis(leg, along, Math.max(2, degree), errors);
            for (int p = 0; p < section.spacings().size(); p++) {
                Shape part = section.coarse().patch(p).shape().orElseThrow();
                List<Spacing> across = section.spacings().get(p);
                blocks.add(
                                Nets.interpolate(
                                        List.of(basis, part.axis(0), part.axis(1))
                                                .subList(0, dimension()),
                                        at -> point(leg.at().apply(at[0]), part.weighted(at[1], at[2]))),
                                List.of(along, across.get(0), across.get(1)).subList(0, dimension()))
                        .nameIf(l == 0, Side.XMIN, "inlet")
                        .nameIf(l == legs.size() - 1, Side.XMAX, "outlet");
                // Sides that turn out to be joined lose the name.
                Stream.of(Side.YMIN, Side.YMAX, Side.ZMIN, Side.ZMAX).forEach(side -> blocks.name(side, "wall"));
            }
        }
        return blocks.computed(List.of()).fitted("wall", errors.stream());
    }

    /** The homogeneous point of the tube for one of the unit section. */
    private double[] point(CentreLine.Station station, double[] section) {
        double[] x = Triples.plus(new double[3], section[Shape.WEIGHT], station.centre());
        x = Triples.plus(x, section[0] * size(0, station), station.side());
        x = dimension() == 2 ? x : Triples.plus(x, section[1] * size(size.size() - 1, station), station.up());
        double w = station.weight();
        return new double[] {w * x[0], w * x[1], w * x[2], w * section[Shape.WEIGHT]};
    }

    private double size(int which, CentreLine.Station station) {
        double value = size.get(which).applyAsDouble(station.s());
        if (!(value > 0 && Double.isFinite(value))) {
            throw new GeometryException(String.format(
                    Locale.ROOT, "the section's size must be above 0, but is %.4g at s = %.4g.", value, station.s()));
        }
        return value;
    }

    /** The simplest basis that holds a leg, or else that of its elements, whose error is noted. */
    private Basis basis(CentreLine.Leg leg, Spacing along, int degree, List<Extreme> errors) {
        double roundOff =
                1e-12 * (line.length() + Triples.norm(leg.at().apply(0).centre()));
        for (int low = 1; low <= degree; low++) {
            if (error(leg, Blocks.bezier(low), along).value() <= roundOff) {
                return Blocks.bezier(low);
            }
        }
        errors.add(error(leg, along.basis(degree), along));
        return along.basis(degree);
    }

    /** At the corners of a rectangle, or at four points of a circle. */
    private Extreme error(CentreLine.Leg leg, Basis basis, Spacing along) {
        double half = round ? Math.sqrt(0.5) : 0.5;
        int samples = Math.max(LEAST_SAMPLES, 5 * along.elements());
        UnaryOperator<double[]> exact =
                at -> point(leg.at().apply(at[0]), Blocks.point(half * (2 * at[1] - 1), half * (2 * at[2] - 1), 1));
        Shape fit = Nets.interpolate(List.of(basis, Blocks.bezier(1), Blocks.bezier(1)), exact);
        return Extreme.largest(IntStream.range(0, 4 * samples).mapToObj(i -> {
                    double[] at = {((i >> 2) + 0.5) / samples, i & 1, i >> 1 & 1};
                    double[] wanted = exact.apply(at);
                    double[] x = fit.position(at);
                    return Extreme.of(Triples.norm(Triples.plus(x, -1 / wanted[Shape.WEIGHT], wanted)), x, dimension());
                }))
                .orElseThrow();
    }
}

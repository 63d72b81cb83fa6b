package subscale.io.casefile.sections;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import subscale.core.geometry.build.Annulus;
import subscale.core.geometry.build.BackwardStep;
import subscale.core.geometry.build.Builder;
import subscale.core.geometry.build.Cylinder;
import subscale.core.geometry.build.FarField;
import subscale.core.geometry.build.Hill;
import subscale.core.geometry.build.Pipe;
import subscale.core.geometry.build.Ramp;
import subscale.core.geometry.build.Wedge;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The tables of {@code [mesh]} that describe a ready-made domain. */
final class Builders {
    record Table(Section section, Key<Builder> key) {}

    static final String QUARTERS = "the first entry goes around the circle, and must be a multiple of 4";

    static final Type<Double> LENGTH = Type.real("a length above 0", value -> value >= 1e-30 && value <= 1e30);
    private static final Type<Double> LENGTH_OR_ZERO =
            Type.real("a length, 0 or more", value -> value == 0 || (value >= 1e-30 && value <= 1e30));

    static final Key<Double> ANGLE = Key.optional(
                    "angle",
                    Type.real("a number from 0.1 to 360", value -> value >= 0.1 && value <= 360),
                    "Makes a [periodic sector](meshes.md#sectors) of this many degrees, with a patch around"
                            + " for every 90 or part of that.")
            .documenting("360");

    private static final List<Table> TABLES = List.of(
            pipe(), annulus(), cylinder(), step(), ramp(), hill(), sphere(), AirfoilTable.table(), SweepTable.table());
    static final List<Section> SECTIONS = TABLES.stream().map(Table::section).toList();
    static final List<Key<Builder>> KEYS = TABLES.stream().map(Table::key).toList();

    private Builders() {}

    private static Table pipe() {
        Key<Double> radius = Key.of("radius", LENGTH, 1, "The radius.");
        Key<Double> length = Key.of("length", LENGTH, 10, "The pipe runs from z = 0 to here.");
        Key<Double> core = Key.of(
                "core",
                Type.real("a number from 0.1 to 0.9", value -> value >= 0.1 && value <= 0.9),
                Pipe.CORE,
                "The distance of the core patch's corners from the axis, over the radius.");
        Key<List<Integer>> elements =
                elements("Around the wall (a multiple of 4), from the core to the wall, and along the pipe.", 16, 4, 8);
        return table(
                "pipe",
                "A round pipe along z.",
                "`wall`, and `inlet` and `outlet` unless `periodic` has \"z\"",
                List.of(radius, length, core, elements),
                values -> new Pipe(
                        values.get(radius),
                        values.get(length),
                        values.get(core),
                        around(values, elements),
                        values.get(elements).get(1),
                        values.get(elements).get(2),
                        false));
    }

    private static Table annulus() {
        Key<Double> inner = Key.of("inner_radius", LENGTH, 1, "The radius of the inner circle.");
        Key<Double> outer = Key.of("outer_radius", LENGTH, 2, "The radius of the outer circle.");
        Key<List<Integer>> elements =
                elements("Around (a multiple of 4, or in a sector of its patches), and across the gap.", 16, 4);
        return table(
                "annulus",
                "The ring between two circles about the origin.",
                "`inner` and `outer`",
                List.of(inner, outer, elements, ANGLE),
                values -> {
                    requireAbove(values, outer, values.get(inner), "inner_radius");
                    Optional<Wedge> sector = sector(values);
                    int around = sector.isPresent() ? values.get(elements).get(0) : around(values, elements);
                    sector.filter(wedge -> around % wedge.arcs() != 0).ifPresent(wedge -> {
                        throw values.refuse(
                                elements,
                                "this sector has " + wedge.arcs()
                                        + " patches, so the first entry must be a multiple of that");
                    });
                    return new Annulus(
                            values.get(inner),
                            values.get(outer),
                            around,
                            values.get(elements).get(1),
                            sector);
                });
    }

    private static Table cylinder() {
        Key<Double> length = Key.of("length", LENGTH, 2.2, "The channel runs from x = 0 to here.");
        Key<Double> height = Key.of("height", LENGTH, 0.41, "The channel spans from y = 0 to here.");
        Key<List<Double>> centre = Key.of("centre", LENGTH.tuple(2), List.of(0.2, 0.2), "The cylinder's x and y.");
        Key<Double> radius = Key.of("radius", LENGTH, 0.05, "The cylinder's radius.");
        Key<List<Integer>> elements =
                elements("Around the cylinder (a multiple of 4), outwards from it, and along the wake.", 32, 8, 20);
        Key<Double> rear = Key.of(
                "rear",
                Type.real("a number from 1 to 4", value -> value >= 1 && value <= 4),
                1,
                "The quarter behind the cylinder, and so the wake, has this many times its share of the elements "
                        + "around. The front quarter has as many times fewer, and the sides are graded between them.");
        Key<Boolean> centred =
                Key.of("centred", Type.SWITCH, false, "Moves the whole so that the cylinder's axis is at the origin.");
        Key<Double> far = Key.optional(
                        "far_field",
                        LENGTH,
                        "The radius of a round domain in place of the channel, with the cylinder at the origin. "
                                + "Its half at x < 0 is the inlet, and the other the outlet.")
                .excluding(length)
                .excluding(height)
                .excluding(centre)
                .excluding(rear)
                .excluding(centred);
        return table(
                "cylinder",
                "A circular cylinder in a channel; the defaults are the benchmark of Schäfer and Turek.",
                "`inlet`, `outlet`, `bottom`, `top` and `cylinder`",
                List.of(length, height, centre, radius, elements, rear, centred, far),
                values -> {
                    if (values.has(far)) {
                        requireAbove(values, far, values.get(radius), "radius");
                        return new FarField(
                                values.get(radius),
                                values.get(far),
                                around(values, elements),
                                0,
                                values.get(elements).get(1));
                    }
                    double x = values.get(centre).get(0);
                    double y = values.get(centre).get(1);
                    double room = Math.min(Math.min(x, values.get(length) - x), Math.min(y, values.get(height) - y));
                    if (room <= values.get(radius)) {
                        throw values.refuse("the cylinder must lie inside the channel and touch none of its sides");
                    }
                    List<Integer> n = values.get(elements);
                    return new Cylinder(
                            values.get(length),
                            values.get(height),
                            x,
                            y,
                            values.get(radius),
                            around(values, elements),
                            n.get(1),
                            n.get(2),
                            values.get(rear),
                            values.get(centred));
                });
    }

    private static Table step() {
        Key<Double> height = Key.of("height", LENGTH, 1, "The height of the step.");
        Key<Double> inlet = Key.of("inlet_height", LENGTH, 1, "The height of the channel above the step.");
        Key<Double> upstream = Key.of("upstream", LENGTH_OR_ZERO, 5, "The distance from the inlet to the step.");
        Key<Double> downstream = Key.of("downstream", LENGTH, 30, "The distance from the step to the outlet.");
        Key<List<Integer>> elements =
                elements("Along x before and after the step, and along y below and above its edge.", 12, 64, 8, 8);
        Key<Double> finest = Key.of(
                "finest",
                LENGTH_OR_ZERO,
                0,
                "The height of the elements on both floors, and above and below the shear layer "
                        + "that leaves the edge. With 0 they are even along y.");
        return table(
                "step",
                "A backward-facing step with its foot at the origin.",
                "`inlet`, `outlet`, `bottom`, `top` and `step`, which is the face and the floor before it",
                List.of(height, inlet, upstream, downstream, elements, finest),
                values -> {
                    List<Integer> n = values.get(elements);
                    return new BackwardStep(
                            values.get(height),
                            values.get(inlet),
                            values.get(upstream),
                            values.get(downstream),
                            n.get(0),
                            n.get(1),
                            n.get(2),
                            n.get(3),
                            values.get(finest));
                });
    }

    private static Table ramp() {
        Key<Double> upstream = Key.of("upstream", LENGTH_OR_ZERO, 0.2, "The distance from the inlet to the plate.");
        Key<Double> corner = Key.of("corner", LENGTH, 1, "The x at which the ramp starts.");
        Key<Double> end = Key.of("end", LENGTH, 2, "The x of the outlet.");
        Key<Double> height = Key.of("height", LENGTH, 1, "The y of the top.");
        Key<Double> angle = Key.of(
                "angle",
                Type.real("a number from -80 to 80", value -> Math.abs(value) <= 80),
                10,
                "The ramp's slope in degrees.");
        Key<List<Integer>> elements =
                elements("Along x before the plate, on the plate and on the ramp, and along y.", 4, 20, 20, 16);
        return table(
                "ramp",
                "A flat plate from the origin that turns into a ramp.",
                "`inlet`, `outlet`, `top`, `symmetry` (before the plate), `plate` and `ramp`",
                List.of(upstream, corner, end, height, angle, elements),
                values -> {
                    requireAbove(values, end, values.get(corner), "corner");
                    List<Integer> n = values.get(elements);
                    Ramp ramp = new Ramp(
                            values.get(upstream),
                            values.get(corner),
                            values.get(end),
                            values.get(height),
                            values.get(angle),
                            n.get(0),
                            n.get(1),
                            n.get(2),
                            n.get(3));
                    requireAbove(values, height, ramp.rise(), "the ramp's end");
                    return ramp;
                });
    }

    private static Table hill() {
        Key<Double> height = Key.of("height", LENGTH, 1, "The height of the crests.");
        Key<Double> length = Key.of("length", LENGTH, 9, "The distance between crests, in heights.");
        Key<Double> top = Key.of("top", LENGTH, 3.035, "The y of the upper wall, in heights.");
        Key<List<Integer>> elements = elements("Along x (at least " + Hill.PIECES + "), and along y.", 64, 24);
        Key<Double> grading = Key.of(
                "grading",
                Type.real("a number from 1 to 20", value -> value >= 1 && value <= 20),
                1,
                "How many times wider the elements are midway between the crests than on them, where the flow "
                        + "separates.");
        Key<Boolean> smooth = Key.of(
                "smooth",
                Type.SWITCH,
                false,
                "Fits a smooth quadratic spline on these elements to the profile, whose own cubics and kinks make a "
                        + "time step twice as costly. `refine` does not improve the fit.");
        return table(
                "hill",
                "The periodic hill from crest to crest, always periodic in x.",
                "`bottom` and `top`",
                List.of(height, length, top, elements, grading, smooth),
                values -> {
                    requireAbove(values, length, Hill.SHORTEST, "the length of the two slopes");
                    requireAbove(values, top, 1, "the crest");
                    List<Integer> n = values.get(elements);
                    if (n.get(0) < Hill.PIECES) {
                        throw values.refuse(elements, "the profile needs at least " + Hill.PIECES + " along x");
                    }
                    return new Hill(
                            values.get(height),
                            values.get(length),
                            values.get(top),
                            n.get(0),
                            n.get(1),
                            values.get(grading),
                            values.get(smooth));
                });
    }

    private static Table sphere() {
        Key<Double> radius = Key.of("radius", LENGTH, 0.5, "The sphere's radius.");
        Key<Double> far = Key.of("far_field", LENGTH, 20, "The radius of the outer sphere.");
        Key<List<Integer>> elements = elements(
                "Around the x axis (a multiple of 4), from the front to the back (an even number), and outwards.",
                16,
                24,
                24);
        return table(
                "sphere",
                "A sphere about the origin, in a stream along x.",
                "`inlet`, where x < 0, `outlet` and `sphere`",
                List.of(radius, far, elements),
                values -> {
                    requireAbove(values, far, values.get(radius), "radius");
                    List<Integer> n = values.get(elements);
                    if (n.get(1) % 2 != 0) {
                        throw values.refuse(elements, "the second entry goes over two quadrants, and must be even");
                    }
                    return new FarField(
                            values.get(radius), values.get(far), around(values, elements), n.get(1), n.get(2));
                });
    }

    static Table table(
            String name, String meaning, String boundaries, List<Key<?>> keys, Function<Values, Builder> reader) {
        Section section = Section.of(
                "mesh." + name, meaning + " Its boundaries are " + boundaries + ".", keys.toArray(Key<?>[]::new));
        return new Table(section, Key.optional(name, Type.table(section, reader), meaning));
    }

    static Key<List<Integer>> elements(String meaning, Integer... counts) {
        return Key.of(
                "elements", Type.whole(1, MeshSection.MAX_ELEMENTS).tuple(counts.length), List.of(counts), meaning);
    }

    static Optional<Wedge> sector(Values values) {
        return values.find(ANGLE).filter(angle -> angle < 360).map(Wedge::new);
    }

    static int around(Values values, Key<List<Integer>> elements) {
        int around = values.get(elements).get(0);
        if (around % 4 != 0) {
            throw values.refuse(elements, QUARTERS);
        }
        return around;
    }

    private static void requireAbove(Values values, Key<Double> key, double least, String what) {
        if (values.get(key) <= least) {
            throw values.refuse(key, "must be above " + what + ", " + TomlText.number(least));
        }
    }
}

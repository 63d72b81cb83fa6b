package subscale.io.casefile.sections;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/**
 * The {@code [scales]} section: what coefficients refer to.
 *
 * @param stream a unit vector of three components; empty if it is to be found
 * @param lift the same
 */
public record ScalesSection(
        double velocity,
        double length,
        double area,
        double density,
        double pressure,
        OptionalDouble scalar,
        Optional<List<Double>> stream,
        Optional<List<Double>> lift) {
    private static final Type<List<Double>> DIRECTION = new Type<>("a vector that is not zero", input -> {
        Parsed<List<Double>> vector =
                Type.REAL.tuple(input.reading().dimension()).read(input);
        double size = vector.value().stream().reduce(0.0, Math::hypot);
        if (size == 0) {
            throw input.expected("a vector that is not zero");
        }
        return vector.map(all -> Stream.concat(all.stream(), Stream.of(0.0))
                .limit(3)
                .map(part -> part / size)
                .toList());
    });

    static final Key<Double> VELOCITY = Key.of("velocity", Type.POSITIVE, 1, "U in the dynamic pressure ½ρU².");
    static final Key<Double> LENGTH = Key.of("length", Type.POSITIVE, 1, "L in the Strouhal number fL/U.");
    static final Key<Double> AREA =
            Key.of("area", Type.POSITIVE, 1, "The area of the drag and lift coefficients; in 2D a length.");
    static final Key<Double> DENSITY = Key.of(
            "density",
            Type.POSITIVE,
            1,
            "ρ in the dynamic pressure. Liquids are solved per unit density, so only a gas needs it.");
    static final Key<Double> PRESSURE = Key.of("pressure", Type.REAL, 0, "The pressure at which `cp` is zero.");
    static final Key<Double> SCALAR = Key.optional(
            "scalar",
            Type.POSITIVE,
            "The difference Δφ of the scalar. Giving it adds Nusselt numbers, of the flux over κΔφ/L.");
    static final Key<List<Double>> STREAM = Key.optional(
                    "stream", DIRECTION, "The direction of the drag and of a positive `cf`.")
            .documenting("that of the inflow, the driving force or a moving wall");
    static final Key<List<Double>> LIFT = Key.optional("lift", DIRECTION, "The direction of the lift.")
            .documenting("the stream's, turned left about z");

    public static final Section SECTION = Section.of(
            "scales",
            "What the coefficients in the [statistics](statistics.md#walls) refer to.",
            VELOCITY,
            LENGTH,
            AREA,
            DENSITY,
            PRESSURE,
            SCALAR,
            STREAM,
            LIFT);

    public static ScalesSection read(Reading reading) {
        Values values = reading.values(SECTION);
        return new ScalesSection(
                values.get(VELOCITY),
                values.get(LENGTH),
                values.get(AREA),
                values.get(DENSITY),
                values.get(PRESSURE),
                values.findReal(SCALAR),
                values.find(STREAM),
                values.find(LIFT));
    }

    public double dynamicPressure() {
        return density * velocity * velocity / 2;
    }
}

package subscale.core.physics.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A velocity field from which a channel or a pipe soon becomes turbulent: Reichardt's mean profile, plus large
 * divergence-free
 * eddies that are the curl of a random potential. It is a function of the position and the seed alone.
 */
public final class TurbulentStart {
    private static final int EDDIES = 48;
    /** The root-mean-square speed of the eddies, in friction velocities: about twice that of the turbulence. */
    private static final double INTENSITY = 3.2;

    private static final double KARMAN = 0.41;

    /** Wave numbers, and the amplitude and phase of each component of the potential. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Eddy(double kx, double ky, double kz, double[] amplitude, double[] phase) {}

    private final boolean round;
    private final double halfHeight;
    private final double viscosity;
    private final double frictionVelocity;
    private final List<Eddy> eddies = new ArrayList<>();

    /** For a channel. */
    public TurbulentStart(
            double length, double halfHeight, double width, double viscosity, double frictionVelocity, long seed) {
        this(false, length, halfHeight, width, viscosity, frictionVelocity, seed);
    }

    public static TurbulentStart pipe(
            double length, double radius, double viscosity, double frictionVelocity, long seed) {
        return new TurbulentStart(true, length, radius, 2 * radius, viscosity, frictionVelocity, seed);
    }

    private TurbulentStart(
            boolean round,
            double length,
            double halfHeight,
            double width,
            double viscosity,
            double frictionVelocity,
            long seed) {
        this.round = round;
        this.halfHeight = halfHeight;
        this.viscosity = viscosity;
        this.frictionVelocity = frictionVelocity;
        // The specification fixes this generator's sequence, so a seed means the same on every JVM.
        Random random = new Random(seed);
        int mostX = Math.max(2, (int) Math.round(0.8 * length / halfHeight));
        int mostZ = Math.max(2, (int) Math.round(2.4 * width / halfHeight));
        for (int e = 0; e < EDDIES; e++) {
            double kx = 2 * Math.PI / length * random.nextInt(mostX + 1);
            double kz = 2 * Math.PI / width * (1 + random.nextInt(mostZ)) * (random.nextBoolean() ? 1 : -1);
            double ky = Math.PI / halfHeight * (0.5 + 2.5 * random.nextDouble());
            double size = INTENSITY * frictionVelocity * Math.sqrt(2.0 / EDDIES / (kx * kx + ky * ky + kz * kz));
            double[] amplitude = new double[3];
            double[] phase = new double[3];
            Arrays.setAll(amplitude, c -> size * random.nextGaussian());
            Arrays.setAll(phase, c -> 2 * Math.PI * random.nextDouble());
            eddies.add(new Eddy(kx, random.nextBoolean() ? ky : -ky, kz, amplitude, phase));
        }
    }

    /** The friction velocity at which the mean profile has a given bulk velocity. */
    public static double frictionVelocityFor(double bulk, double halfHeight, double viscosity, boolean round) {
        double friction = bulk / 17;
        for (int iteration = 0; iteration < 60; iteration++) {
            double reTau = friction * halfHeight / viscosity;
            double bulkPlus = IntStream.range(0, 1000)
                            .mapToDouble(i -> reichardt((i + 0.5) / 1000 * reTau) * (round ? 2 - (i + 0.5) / 500 : 1))
                            .sum()
                    / 1000;
            friction = Math.sqrt(friction * bulk / bulkPlus);
        }
        return friction;
    }

    /** The mean velocity at a distance from a wall, both in wall units. */
    public static double reichardt(double yPlus) {
        return Math.log1p(KARMAN * yPlus) / KARMAN
                + 7.8 * (1 - Math.exp(-yPlus / 11) - yPlus / 11 * Math.exp(-yPlus / 3));
    }

    /** The velocity at a point, with x along the flow, and y and z measured from the centre. */
    public double[] velocity(double x, double y, double z) {
        double[] across = {y / halfHeight, round ? z / halfHeight : 0};
        double eta = Math.min(1, Math.hypot(across[0], across[1]));
        // The potential and its slope vanish on the walls, and so does the velocity.
        double window = (1 - eta * eta) * (1 - eta * eta);
        double[] windowSlope = {
            0, -4 * across[0] * (1 - eta * eta) / halfHeight, -4 * across[1] * (1 - eta * eta) / halfHeight
        };
        double[] u = {frictionVelocity * reichardt((1 - eta) * halfHeight * frictionVelocity / viscosity), 0, 0};
        for (Eddy eddy : eddies) {
            double[] k = {eddy.kx, eddy.ky, eddy.kz};
            for (int c = 0; c < 3; c++) {
                double angle = eddy.kx * x + eddy.ky * y + eddy.kz * z + eddy.phase[c];
                double value = eddy.amplitude[c] * Math.sin(angle);
                double slope = eddy.amplitude[c] * Math.cos(angle);
                int next = (c + 1) % 3;
                int last = (c + 2) % 3;
                u[next] += window * k[last] * slope + windowSlope[last] * value;
                u[last] -= window * k[next] * slope + windowSlope[next] * value;
            }
        }
        return u;
    }
}

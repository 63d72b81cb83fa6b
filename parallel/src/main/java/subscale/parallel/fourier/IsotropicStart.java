package subscale.parallel.fourier;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.Index;
import subscale.core.space.PeriodicBox;
import subscale.parallel.operator.Domain;

/**
 * A random velocity with a given energy in each shell, shared equally by the shell's modes. It meets the discrete
 * continuity equation, (q, ∇·u) = 0. A mode's direction and phases follow from the seed and the mode alone, so they
 * depend neither on the ranks nor on the mesh.
 */
public final class IsotropicStart {
    private IsotropicStart() {}

    /** A vector with the velocity in its first fields. Shells past the end of the list stay empty. Collective. */
    public static double[] of(Domain domain, PeriodicBox box, List<Double> shellEnergies, long seed) {
        BoxModes modes = new BoxModes(domain, box);
        double[] counts = new double[box.shells()];
        for (int item = 0; item < modes.count(); item++) {
            Index mode = modes.mode(item);
            counts[box.shell(mode)] += isWave(box, mode) ? modes.copies(mode) : 0;
        }
        domain.ranks().sum(counts);
        for (int item = 0; item < modes.count(); item++) {
            Index mode = modes.mode(item);
            int shell = box.shell(mode);
            if (shell < shellEnergies.size() && isWave(box, mode)) {
                double[] wave = randomWave(box, mode, seed);
                double size = Math.sqrt(2 * shellEnergies.get(shell) / (counts[shell] * meanSquare(box, mode, wave)));
                Vectors.scale(wave, size * (double) box.extent().volume());
                modes.set(item, wave);
            }
        }
        double[] vector = domain.vectors().create();
        modes.spectrum().backward(vector);
        domain.ghosts().update(vector);
        return vector;
    }

    /** A Nyquist mode is its own mirror image, and has no phase to choose. */
    private static boolean isWave(PeriodicBox box, Index mode) {
        return !mode.equals(Index.ORIGIN)
                && box.directions()
                        .noneMatch(d -> 2 * mode.get(d) == box.axis(d).size());
    }

    /** The coefficients of a random wave without divergence, as [component][re, im]. */
    private static double[] randomWave(PeriodicBox box, Index mode, long seed) {
        int leading = mode.x() != 0 ? mode.x() : mode.y() != 0 ? mode.y() : mode.z();
        int sign = Integer.signum(leading);
        SplittableRandom random = new SplittableRandom(seed);
        for (int d = 0; d < 3; d++) {
            random = new SplittableRandom(random.nextLong() + (long) sign * mode.get(d));
        }
        double[] k = box.directions()
                .mapToDouble(d -> box.divergenceWaveNumber(d, mode.get(d)))
                .toArray();
        double[] wave = new double[2 * k.length];
        double[] along = new double[2];
        for (int c = 0; c < k.length; c++) {
            // Gaussian parts (Box and Muller) favour no direction. A mirror image is the complex conjugate.
            double size = Math.sqrt(-Math.log(1 - random.nextDouble()));
            double phase = sign * 2 * Math.PI * random.nextDouble();
            wave[2 * c] = size * Math.cos(phase);
            wave[2 * c + 1] = size * Math.sin(phase);
            along[0] += k[c] * wave[2 * c];
            along[1] += k[c] * wave[2 * c + 1];
        }
        double kSquared = squares(k);
        Arrays.setAll(wave, i -> wave[i] - k[i / 2] * along[i % 2] / kSquared);
        // The components' coefficients may be staggered.
        for (int c = 0; c < k.length; c++) {
            double shift = box.shift(c, mode);
            double re = wave[2 * c];
            double im = wave[2 * c + 1];
            wave[2 * c] = re * Math.cos(shift) - im * Math.sin(shift);
            wave[2 * c + 1] = re * Math.sin(shift) + im * Math.cos(shift);
        }
        return wave;
    }

    private static double meanSquare(PeriodicBox box, Index mode, double[] wave) {
        return IntStream.range(0, wave.length)
                .mapToDouble(i -> box.mass(i / 2, mode) * wave[i] * wave[i])
                .sum();
    }

    private static double squares(double[] values) {
        return Arrays.stream(values).map(value -> value * value).sum();
    }
}

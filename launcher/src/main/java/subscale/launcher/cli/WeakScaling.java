package subscale.launcher.cli;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.simulation.study.Refiner;

/** Refines a case so that its elements grow by a factor. */
final class WeakScaling {
    private WeakScaling() {}

    /** The overrides. A fixed time step shrinks with the elements, so that the Courant number does not grow. */
    static List<String> overrides(Case input, int factor) {
        Mesh mesh = input.mesh().mesh();
        List<String> overrides = new ArrayList<>();
        int finest;
        if (input.settings().containsKey("mesh.box")) {
            int[] factors = split(factor, mesh.dimension());
            finest = Arrays.stream(factors).max().orElseThrow();
            overrides.add("mesh.refine=0");
            overrides.add("mesh.elements="
                    + IntStream.range(0, factors.length)
                            .mapToObj(d -> factors[d] * mesh.patch(0).axis(d).elements())
                            .toList());
        } else {
            int halvings = Integer.numberOfTrailingZeros(factor) / mesh.dimension();
            if (factor != 1 << (halvings * mesh.dimension())) {
                throw new BadInputException("Only a box can be refined " + factor
                        + " times. For --weak on this mesh, each rank count must be the first times a power of "
                        + (1 << mesh.dimension()) + ".");
            }
            finest = 1 << halvings;
            overrides.add(Refiner.halved(input, halvings));
        }
        input.time().step().ifPresent(step -> overrides.add("time.step=" + step / finest));
        return overrides;
    }

    /** Deals the prime factors, largest first, to the direction that has least so far; the last of equals. */
    private static int[] split(int factor, int dimension) {
        Deque<Integer> primes = new ArrayDeque<>();
        for (int prime = 2, left = factor; left > 1; ) {
            if (left % prime == 0) {
                primes.push(prime);
                left /= prime;
            } else {
                prime++;
            }
        }
        int[] factors = new int[dimension];
        Arrays.fill(factors, 1);
        for (int prime : primes) {
            factors[
                    IntStream.range(0, dimension)
                            .reduce((a, b) -> factors[a] < factors[b] ? a : b)
                            .orElseThrow()] *= prime;
        }
        return factors;
    }
}

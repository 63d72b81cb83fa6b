package subscale.parallel.precondition;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;

/**
 * How a box looks to the Fourier preconditioner.
 *
 * @param waves the directions in which Fourier modes decouple
 * @param line the one direction in which they do not, if there is one
 */
public record FourierLayout(List<Integer> waves, OptionalInt line) {
    /** What a mesh must be like, for messages. */
    public static final String NEEDS = "a box whose directions, except at most one that is not periodic, are periodic, "
            + "unstretched and of full continuity";

    public static Optional<FourierLayout> of(Mesh mesh) {
        Patch patch = mesh.patch(0);
        List<Integer> waves = IntStream.range(0, mesh.dimension())
                .filter(d -> patch.axis(d).isCirculant())
                .boxed()
                .toList();
        int[] open = IntStream.range(0, mesh.dimension())
                .filter(d -> !patch.axis(d).isPeriodic())
                .toArray();
        boolean applies = mesh.isBox() && open.length <= 1 && waves.size() + open.length == mesh.dimension();
        return applies
                ? Optional.of(new FourierLayout(waves, Arrays.stream(open).findAny()))
                : Optional.empty();
    }
}

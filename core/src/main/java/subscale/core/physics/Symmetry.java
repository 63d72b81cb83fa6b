package subscale.core.physics;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.RoundDuct;

/**
 * The kind of flow that a mesh and its boundary conditions make.
 *
 * @param periodic the coordinates along which the domain repeats
 * @param section the shape of a channel or a pipe, even if its walls move
 */
public record Symmetry(Kind kind, List<Integer> periodic, Optional<Duct> section) {
    /** A channel and a pipe have walls at rest. */
    public enum Kind {
        CHANNEL,
        PIPE,
        PERIODIC_BOX,
        NONE
    }

    public static Symmetry of(Mesh mesh, List<Boolean> periodic, Map<String, BoundaryCondition> boundaries) {
        Optional<Duct> section = mesh.isBox() && mesh.boundaries().keySet().equals(Set.of("ymin", "ymax"))
                ? Optional.of(new Duct(mesh.patch(0).axis(1).length() / 2, Optional.empty()))
                : RoundDuct.of(mesh).map(pipe -> new Duct(pipe.radius(), Optional.of(pipe)));
        Kind kind = section.filter(duct -> boundaries.values().stream().allMatch(BoundaryCondition::isWallAtRest))
                .map(duct -> duct.pipe().isPresent() ? Kind.PIPE : Kind.CHANNEL)
                .orElse(mesh.isBox() && mesh.boundaries().isEmpty() ? Kind.PERIODIC_BOX : Kind.NONE);
        return new Symmetry(
                kind,
                IntStream.range(0, periodic.size())
                        .filter(periodic::get)
                        .boxed()
                        .toList(),
                section);
    }

    /** The channel or the pipe, if it is one. */
    public Optional<Duct> duct() {
        return section.filter(duct -> kind != Kind.NONE);
    }
}

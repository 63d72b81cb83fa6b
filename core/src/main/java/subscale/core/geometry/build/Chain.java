package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import subscale.core.geometry.Joint;
import subscale.core.geometry.Mesh;

/**
 * Directions of patches that run along each other in joints, and so must have the same knots.
 *
 * @param mirrored whether the chain meets itself running the other way
 */
record Chain(List<PatchAxis> links, boolean mirrored) {
    /** How a link is divided: as the first is, seen from its own start. */
    Spacing spacing(CoarseMesh layout, PatchAxis link) {
        Spacing first = layout.spacings().get(links.get(0).patch).get(links.get(0).direction);
        return link.reversed ? first.reversed() : first;
    }

    /** A direction of a patch, and whether it runs against the first of its chain. */
    record PatchAxis(int patch, int direction, boolean reversed) {}

    static List<Chain> all(Mesh mesh) {
        Map<Integer, List<Joint>> joints = mesh.joints().stream()
                .flatMap(joint -> Stream.of(joint, joint.inverse()))
                .collect(Collectors.groupingBy(joint -> joint.first().patch()));
        Map<Integer, PatchAxis> seen = new HashMap<>();
        List<Chain> chains = new ArrayList<>();
        for (int patch = 0; patch < mesh.patches().size(); patch++) {
            for (int d = 0; d < mesh.dimension(); d++) {
                PatchAxis start = new PatchAxis(patch, d, false);
                if (see(start, seen) == null) {
                    chains.add(follow(start, joints, seen));
                }
            }
        }
        return chains;
    }

    private static Chain follow(PatchAxis start, Map<Integer, List<Joint>> joints, Map<Integer, PatchAxis> seen) {
        List<PatchAxis> links = new ArrayList<>(List.of(start));
        boolean mirrored = false;
        for (int i = 0; i < links.size(); i++) {
            PatchAxis here = links.get(i);
            for (Joint joint : joints.getOrDefault(here.patch, List.of())) {
                if (joint.first().side().direction() != here.direction) {
                    PatchAxis there = new PatchAxis(
                            joint.second().patch(),
                            joint.directions().get(here.direction),
                            here.reversed != joint.reversed().get(here.direction));
                    PatchAxis earlier = see(there, seen);
                    if (earlier == null) {
                        links.add(there);
                    } else {
                        mirrored |= earlier.reversed != there.reversed;
                    }
                }
            }
        }
        return new Chain(List.copyOf(links), mirrored);
    }

    private static @Nullable PatchAxis see(PatchAxis link, Map<Integer, PatchAxis> seen) {
        return seen.putIfAbsent(3 * link.patch + link.direction, link);
    }
}

package subscale.core.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Joint;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;

/**
 * Gives every control point of a mesh a number that does not depend on the ranks. It stores nothing per point. A point
 * that patches share takes the lowest of its numbers, so some numbers are unused. On the seam of a sector it takes the
 * lowest of those on the first side, and its copies on the last side are its {@link Images}. */
public final class Numbering {
    /** A position in a patch's lattice of control points or of elements. */
    public record Site(int patch, Index index) {}

    private final Mesh mesh;
    private final long[] firstOfPatch;
    private final Index[] lattice;
    private final boolean sector;
    /** For each patch, its joints as seen from it. */
    private final List<List<Joint>> joints;

    public Numbering(Mesh mesh) {
        this.mesh = mesh;
        sector = mesh.sector().isPresent();
        int patches = mesh.patches().size();
        firstOfPatch = new long[patches + 1];
        lattice = new Index[patches];
        for (int p = 0; p < patches; p++) {
            Patch patch = mesh.patch(p);
            lattice[p] = Index.of(d -> patch.axis(d).functions());
            firstOfPatch[p + 1] = firstOfPatch[p] + lattice[p].volume();
        }
        joints = Stream.<List<Joint>>generate(ArrayList::new).limit(patches).toList();
        mesh.joints().stream()
                .flatMap(joint -> Stream.of(joint, joint.inverse()))
                .forEach(joint -> joints.get(joint.first().patch()).add(joint));
    }

    /** The number of the control point with these function indices, which may run past a periodic seam. */
    public long number(int patch, Index function) {
        Site site = wrapped(patch, function);
        if (joints.get(patch).isEmpty()) {
            return own(site);
        }
        List<Site> copies = copies(site);
        Predicate<Site> first = copy -> true;
        if (sector && copies.size() > 1) {
            Set<Site> images = images(copies);
            first = copy -> !images.contains(copy);
        }
        return copies.stream().filter(first).mapToLong(this::own).min().orElseThrow();
    }

    private Site wrapped(int patch, Index function) {
        Patch of = mesh.patch(patch);
        return new Site(patch, Index.of(d -> of.axis(d).wrap(function.get(d))));
    }

    /** Whether a function lies on the last side of a sector, and not on its axis. */
    public boolean isImage(int patch, Index function) {
        if (!sector) {
            return false;
        }
        Site site = wrapped(patch, function);
        return images(copies(site)).contains(site);
    }

    /** Whether a control point of a sector is its own partner across the seam. */
    public boolean isOnAxis(Site site) {
        return sector && !Collections.disjoint(onSide(copies(site), true), onSide(copies(site), false));
    }

    /** Whether any is. */
    public boolean reachesAxis() {
        return mesh.joints().stream()
                .filter(joint -> joint.rotation().isPresent())
                .map(Joint::first)
                .anyMatch(face -> {
                    int d = face.side().direction();
                    Index extent = lattice[face.patch()].with(d, 1);
                    return LongStream.range(0, extent.volume())
                            .anyMatch(i -> isOnAxis(
                                    new Site(face.patch(), extent.unflatten(i).with(d, layer(face)))));
                });
    }

    private Set<Site> images(List<Site> copies) {
        Set<Site> last = onSide(copies, false);
        return Collections.disjoint(last, onSide(copies, true)) ? last : Set.of();
    }

    /** Those of a point's copies that lie on the first or on the last side of a sector, or touch it. */
    private Set<Site> onSide(List<Site> copies, boolean first) {
        Set<Site> found = new HashSet<>();
        for (Site copy : copies) {
            for (Joint joint : joints.get(copy.patch)) {
                if (joint.rotation().filter(turn -> turn.isForward() == first).isPresent()
                        && isOn(joint.first(), copy)) {
                    found.addAll(copies(copy, false));
                }
            }
        }
        return found;
    }

    private boolean isOn(Face face, Site site) {
        return site.index.get(face.side().direction()) == layer(face);
    }

    private long own(Site site) {
        return firstOfPatch[site.patch] + lattice[site.patch].flatten(site.index);
    }

    /** Every place where a control point stands, found by following the joints around edges and corners. */
    public List<Site> copies(Site site) {
        return copies(site, true);
    }

    private List<Site> copies(Site site, boolean turning) {
        List<Site> found = new ArrayList<>(List.of(site));
        for (int i = 0; i < found.size(); i++) {
            Site here = found.get(i);
            for (Joint joint : joints.get(here.patch)) {
                if (isOn(joint.first(), here) && (turning || joint.rotation().isEmpty())) {
                    Site there = across(joint, here.index);
                    if (!found.contains(there)) {
                        found.add(there);
                    }
                }
            }
        }
        return found;
    }

    boolean isJoined(Face face) {
        return joints.get(face.patch()).stream().anyMatch(joint -> joint.first().equals(face));
    }

    private int layer(Face face) {
        return face.side().isUpper() ? lattice[face.patch()].get(face.side().direction()) - 1 : 0;
    }

    private Site across(Joint joint, Index index) {
        Face face = joint.second();
        return new Site(face.patch(), Index.of(d -> {
            int from = joint.directions().indexOf(d);
            return d == face.side().direction()
                    ? layer(face)
                    : joint.reversed().get(from) ? lattice[face.patch()].get(d) - 1 - index.get(from) : index.get(from);
        }));
    }

    /** The number of distinct control points. The work goes with the rims of the joints. */
    public long count() {
        long count = firstOfPatch[lattice.length];
        for (int p = 0; p < lattice.length; p++) {
            int patch = p;
            LongStream.Builder copies = LongStream.builder();
            for (Joint joint : joints.get(p)) {
                forEachOnRim(joint.first(), at -> copies.add(own(new Site(patch, at))));
            }
            count -= copies.build()
                    .distinct()
                    .filter(number -> number(patch, site(number).index) != number)
                    .count();
        }
        // A point inside a joint has just one copy.
        for (Joint joint : mesh.joints()) {
            Face face = joint.first();
            count -= Index.of(d -> d == face.side().direction() ? 1 : Math.max(0, lattice[face.patch()].get(d) - 2))
                    .volume();
        }
        return count;
    }

    /** Visits the functions on the four edges of a face, some of them twice. */
    private void forEachOnRim(Face face, Index.Visitor visitor) {
        Index all = lattice[face.patch()];
        int across = face.side().direction();
        for (int d : new int[] {(across + 1) % 3, (across + 2) % 3}) {
            all.with(across, 1).with(d, 1).forEach(at -> {
                visitor.visit(at.with(across, layer(face)));
                visitor.visit(at.with(across, layer(face)).with(d, all.get(d) - 1));
            });
        }
    }

    /** The number of functions of a patch in each direction. */
    public Index lattice(int patch) {
        return lattice[patch];
    }

    public Site site(long number) {
        int found = Arrays.binarySearch(firstOfPatch, number);
        int patch = found >= 0 ? found : -found - 2;
        return new Site(patch, lattice[patch].unflatten(number - firstOfPatch[patch]));
    }

    /** The element whose holder owns a control point. */
    public Site home(long number) {
        Site site = site(number);
        Patch patch = mesh.patch(site.patch());
        return new Site(
                site.patch(), Index.of(d -> patch.axis(d).home(site.index().get(d))));
    }
}

package subscale.core.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;

/**
 * One rank's part of a spline space. Its control points are those that touch its blocks: first the ones it owns, then
 * the ghosts and any {@link Images}, each group by global number. Field f at local point i is entry {@code i * fields +
 * f} of a vector.
 */
public final class LocalSpace {
    private final Mesh mesh;
    private final Numbering numbering;
    private final int fields;
    private final long[] numbers;
    private final int owned;
    private final boolean hasImages;
    private final Images images;
    private final List<LocalBlock> blocks = new ArrayList<>();

    /** A space of scalars, in which the two sides of a sector are simply the same points. */
    public LocalSpace(Mesh mesh, List<Block> held, int fields) {
        this(mesh, held, fields, Optional.empty());
    }

    /** Given {@code vectors}, the first components of the fields that are vectors, a sector has images. */
    public LocalSpace(Mesh mesh, List<Block> held, int fields, Optional<List<Integer>> vectors) {
        this.mesh = mesh;
        this.fields = fields;
        hasImages = vectors.isPresent() && mesh.sector().isPresent();
        numbering = new Numbering(mesh);
        List<long[]> lattices = held.stream().map(this::lattice).toList();
        long[] all = lattices.stream().flatMapToLong(Arrays::stream).sorted().toArray();
        LongStream.Builder mine = LongStream.builder();
        LongStream.Builder ghosts = LongStream.builder();
        for (int i = 0; i < all.length; i++) {
            if (i == 0 || all[i] != all[i - 1]) {
                Numbering.Site home = numbering.home(all[i]);
                (held.stream().anyMatch(b -> b.contains(home.patch(), home.index())) ? mine : ghosts).add(all[i]);
            }
        }
        long[] own = mine.build().toArray();
        owned = own.length;
        long[] distinct = LongStream.concat(Arrays.stream(own), ghosts.build()).toArray();
        List<BitSet> turned = held.stream()
                .map(block -> hasImages ? imagesIn(block) : new BitSet())
                .toList();
        long[] imaged = IntStream.range(0, held.size())
                .boxed()
                .flatMapToLong(b -> turned.get(b).stream().mapToLong(position -> lattices.get(b)[position]))
                .distinct()
                .sorted()
                .toArray();
        numbers = LongStream.concat(Arrays.stream(distinct), Arrays.stream(imaged))
                .toArray();
        images = new Images(
                mesh,
                fields,
                vectors.orElse(List.of()),
                distinct.length,
                Arrays.stream(imaged)
                        .mapToInt(number -> find(number, distinct.length))
                        .toArray());
        for (int b = 0; b < held.size(); b++) {
            long[] lattice = lattices.get(b);
            int[] points = Arrays.stream(lattice).mapToInt(this::find).toArray();
            turned.get(b).stream().forEach(position -> points[position] = findImage(lattice[position]));
            blocks.add(new LocalBlock(held.get(b), mesh.patch(held.get(b).patch()), points));
        }
    }

    /** The positions of a block's lattice that are images. */
    private BitSet imagesIn(Block block) {
        Patch patch = mesh.patch(block.patch());
        Index first = block.firstFunction(patch);
        Index extent = block.functions(patch);
        BitSet found = new BitSet();
        extent.forEach(at -> found.set((int) extent.flatten(at), numbering.isImage(block.patch(), first.plus(at))));
        return found;
    }

    public Images images() {
        return images;
    }

    private long[] lattice(Block block) {
        Patch patch = mesh.patch(block.patch());
        Index first = block.firstFunction(patch);
        LongStream.Builder lattice = LongStream.builder();
        block.functions(patch).forEach(at -> lattice.add(numbering.number(block.patch(), first.plus(at))));
        return lattice.build().toArray();
    }

    public Mesh mesh() {
        return mesh;
    }

    public Numbering numbering() {
        return numbering;
    }

    public List<LocalBlock> blocks() {
        return List.copyOf(blocks);
    }

    public int fields() {
        return fields;
    }

    public int points() {
        return numbers.length;
    }

    public int ownedPoints() {
        return owned;
    }

    /** The number of entries that a vector needs for the fields. */
    public int entries() {
        return Math.multiplyExact(numbers.length, fields);
    }

    public long number(int point) {
        return numbers[point];
    }

    /** The local point with a global number, or a negative value if this rank does not hold it. */
    public int find(long number) {
        return find(number, images.first());
    }

    private int find(long number, int end) {
        int found = Arrays.binarySearch(numbers, 0, owned, number);
        return found >= 0 ? found : Arrays.binarySearch(numbers, owned, end, number);
    }

    private int findImage(long number) {
        return Arrays.binarySearch(numbers, images.first(), numbers.length, number);
    }

    /** The same for a function of a patch, which may be an image. */
    public int find(int patch, Index function) {
        long number = numbering.number(patch, function);
        return hasImages && numbering.isImage(patch, function) ? findImage(number) : find(number);
    }

    /**
     * Whether an entry has no function. Divergence-conforming spaces leave such gaps at the lower sides, and on the
     * axis of a sector a vector has only its axial component.
     */
    public boolean isGap(int entry) {
        if (!mesh.isDivConforming()) {
            return images.mixes(entry % fields) && numbering.isOnAxis(numbering.site(numbers[entry / fields]));
        }
        Numbering.Site site = numbering.site(numbers[entry / fields]);
        Patch patch = mesh.patch(site.patch());
        return IntStream.range(0, 3)
                .anyMatch(d ->
                        site.index().get(d) == 0 && !patch.axis(d).isPeriodic() && patch.isLowered(entry % fields, d));
    }

    /** The first position of patch 0 at which every field has a function. */
    public Index anchor() {
        return Index.of(
                d -> mesh.patch(0).axis(d).isRaised() && !mesh.patch(0).axis(d).isPeriodic() ? 1 : 0);
    }

    /** Visits the points on a face, of the blocks that touch it. A point may be visited more than once. */
    public void forEachOn(Face face, IntConsumer visitor) {
        int d = face.side().direction();
        for (LocalBlock block : blocks) {
            if (block.block().touches(mesh, face)) {
                int layer = face.side().isUpper() ? block.extent().get(d) - 1 : 0;
                Index corner = block.first().plus(Index.ORIGIN.with(d, layer));
                block.extent().with(d, 1).forEach(at -> visitor.accept(block.point(corner.plus(at))));
            }
        }
    }
}

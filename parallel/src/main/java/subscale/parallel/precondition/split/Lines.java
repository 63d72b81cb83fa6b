package subscale.parallel.precondition.split;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.space.Numbering;
import subscale.core.space.Numbering.Site;
import subscale.parallel.exchange.Route;
import subscale.parallel.operator.Domain;

/**
 * The lattice lines of all patches along one direction, dealt whole to the ranks. A line goes to one of the ranks that
 * it passes through, so only lines that cross a rank's border are sent. A point on a joint is on a line of each patch.
 */
final class Lines {
    /** Steps of this irrational share spread the lines evenly over the ranks along them, whatever the cuts are. */
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    private final Domain domain;
    private final Mesh mesh;
    private final Numbering numbering;
    private final int direction;
    private final Map<Integer, Bundle> byPatch = new TreeMap<>();
    private final List<Bundle> bundles;
    private final Route fromBlocks;
    private final double[] values;

    /** Receives the items of the lines. */
    @FunctionalInterface
    private interface Visitor {
        void visit(int item, int patch, Index function);
    }

    /** Collective. */
    Lines(Domain domain, int direction) {
        this.domain = domain;
        this.direction = direction;
        mesh = domain.mesh();
        numbering = domain.space().numbering();
        Map<Integer, LongStream.Builder> held = new TreeMap<>();
        List<Site> positions = new ArrayList<>();
        for (LocalBlock block : domain.space().blocks()) {
            int patch = block.block().patch();
            block.extent().forEach(at -> {
                Index function =
                        Index.of(d -> block.patch().axis(d).wrap(block.first().get(d) + at.get(d)));
                positions.add(new Site(patch, function));
                if (at.get(direction) == 0
                        && holder(patch, function) == domain.ranks().rank()) {
                    held.computeIfAbsent(patch, none -> LongStream.builder())
                            .add(Bundle.line(mesh, patch, direction, function));
                }
            });
        }
        Set<Face> onJoints = mesh.joints().stream()
                .flatMap(joint -> Stream.of(joint.first(), joint.second()))
                .collect(Collectors.toSet());
        int items = 0;
        for (Map.Entry<Integer, LongStream.Builder> entry : held.entrySet()) {
            long[] lines = entry.getValue().build().distinct().sorted().toArray();
            Bundle bundle = new Bundle(mesh, entry.getKey(), direction, lines, items, onJoints);
            byPatch.put(entry.getKey(), bundle);
            items = bundle.end();
        }
        bundles = List.copyOf(byPatch.values());
        values = new double[Math.multiplyExact(items, fields())];
        Route.Requests requests = new Route.Requests(domain.ranks());
        for (int position = 0; position < positions.size(); position++) {
            request(
                    requests,
                    position,
                    positions.get(position).patch(),
                    positions.get(position).index());
        }
        fromBlocks = route(requests);
    }

    int fields() {
        return domain.space().fields();
    }

    int direction() {
        return direction;
    }

    List<Bundle> bundles() {
        return bundles;
    }

    /** Workspace for the fields of all items. */
    double[] values() {
        return values;
    }

    /** Sums what the ranks have at the lattice positions of their blocks. Collective. */
    double[] gather(double[] atPositions) {
        double[] sums = new double[values.length];
        fromBlocks.addBackward(atPositions, sums);
        return sums;
    }

    private int holder(int patch, Index function) {
        Patch of = mesh.patch(patch);
        double share = GOLDEN * (double) Bundle.line(mesh, patch, direction, function) % 1;
        return domain.partition()
                .holder(
                        patch,
                        Index.of(d -> d == direction
                                ? (int) (share * of.axis(d).elements())
                                : of.axis(d).home(function.get(d))));
    }

    private void request(Route.Requests requests, int target, int patch, Index function) {
        requests.add(
                target,
                holder(patch, function),
                numbering.lattice(patch).flatten(function) * mesh.patches().size() + patch);
    }

    private Route route(Route.Requests requests) {
        int patches = mesh.patches().size();
        return new Route(
                domain.ranks(),
                requests,
                key -> Objects.requireNonNull(byPatch.get((int) (key % patches)))
                        .item(numbering.lattice((int) (key % patches)).unflatten(key / patches)),
                fields());
    }

    private void forEach(Visitor visitor) {
        for (Bundle bundle : bundles) {
            for (int along = 0; along < bundle.rows(); along++) {
                for (int line = 0; line < bundle.lines(); line++) {
                    visitor.visit(bundle.item(bundle.row(along), line), bundle.patch(), bundle.function(along, line));
                }
            }
        }
    }

    /** A route from the lines of another direction to these. Collective. */
    Route from(Lines other) {
        Route.Requests requests = new Route.Requests(domain.ranks());
        forEach((item, patch, function) -> other.request(requests, item, patch, function));
        return other.route(requests);
    }

    /** A route to all points of a vector, ghosts included, each from the first patch that has it. Collective. */
    Route toPoints() {
        Route.Requests requests = new Route.Requests(domain.ranks());
        for (int point = 0; point < domain.space().points(); point++) {
            Site site = numbering.site(domain.space().number(point));
            request(requests, point, site.patch(), site.index());
        }
        return route(requests);
    }

    /** The items that patches share, rising. */
    int[] onJoints() {
        IntStream.Builder items = IntStream.builder();
        forEach((item, patch, function) -> {
            if (numbering.copies(new Site(patch, function)).size() > 1) {
                items.add(item);
            }
        });
        return items.build().sorted().toArray();
    }

    /** The items on the last side of a sector. */
    int[] images() {
        IntStream.Builder items = IntStream.builder();
        if (mesh.sector().isPresent()) {
            forEach((item, patch, function) -> {
                if (numbering.isImage(patch, function)) {
                    items.add(item);
                }
            });
        }
        return items.build().toArray();
    }

    /** A route from the owned points of a vector to all items. Collective. */
    Route fromPoints() {
        Route.Requests requests = new Route.Requests(domain.ranks());
        forEach((item, patch, function) -> requestPoint(requests, item, patch, function));
        return new Route(domain.ranks(), requests, domain.space()::find, fields());
    }

    /** The same to some of the items only, given in rising order. Collective. */
    Route fromPoints(int[] items) {
        Route.Requests requests = new Route.Requests(domain.ranks());
        forEach((item, patch, function) -> {
            if (Arrays.binarySearch(items, item) >= 0) {
                requestPoint(requests, item, patch, function);
            }
        });
        return new Route(domain.ranks(), requests, domain.space()::find, fields());
    }

    private void requestPoint(Route.Requests requests, int item, int patch, Index function) {
        long number = numbering.number(patch, function);
        Site home = numbering.home(number);
        requests.add(item, domain.partition().holder(home.patch(), home.index()), number);
    }
}

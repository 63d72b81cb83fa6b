package subscale.parallel.exchange;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import subscale.core.space.Images;
import subscale.core.space.LocalSpace;
import subscale.core.space.Numbering;
import subscale.parallel.comm.Communicator;
import subscale.parallel.partition.Partition;

/** Keeps the copies of control points in step with their owners, across seams, interfaces and rank borders alike. */
public final class Ghosts {
    private final Communicator ranks;
    private final LocalSpace space;
    private final Route route;

    public Ghosts(Communicator ranks, Partition partition, LocalSpace space) {
        this.ranks = ranks;
        this.space = space;
        Route.Requests requests = new Route.Requests(ranks);
        for (int point = space.ownedPoints(); point < space.images().first(); point++) {
            Numbering.Site home = space.numbering().home(space.number(point));
            requests.add(point, partition.holder(home.patch(), home.index()), space.number(point));
        }
        route = new Route(ranks, requests, space::find, space.fields());
    }

    /** Gives every ghost its owner's values, which the {@link Images} turn. */
    public void update(double[] vector) {
        route.forward(vector, vector);
        space.images().fill(vector);
    }

    /** The same where the places of a vector's components hold scalars. */
    public void updateScalars(double[] vector) {
        route.forward(vector, vector);
        space.images().fillScalars(vector);
    }

    /** Adds every ghost's values to its owner's, and clears the ghosts. */
    public void accumulate(double[] vector) {
        space.images().fold(vector);
        addToOwners(vector);
    }

    /** The same where the places of a vector's components hold scalars. */
    public void accumulateScalars(double[] vector) {
        space.images().foldScalars(vector);
        addToOwners(vector);
    }

    private void addToOwners(double[] vector) {
        route.addBackward(vector, vector);
        Arrays.fill(vector, space.ownedPoints() * space.fields(), space.entries(), 0);
    }

    /** For each rank, the local points that it holds too, in the order of their global numbers. Collective. */
    public int[][] shared() {
        Map<Integer, List<Integer>> holders = new HashMap<>();
        int[] peers = route.peers();
        for (int p = 0; p < peers.length; p++) {
            for (int point : route.sourcesFor(p)) {
                holders.computeIfAbsent(point, owned -> new ArrayList<>(List.of(ranks.rank())))
                        .add(peers[p]);
            }
        }
        // Only the owner knows all holders of a point, so it tells each of them about the others.
        Parcels news = new Parcels(ranks);
        holders.forEach((point, all) -> all.forEach(told -> all.stream()
                .filter(other -> !other.equals(told))
                .forEach(other -> news.to(told).add(other).add(space.number(point)))));
        Parcels shared = new Parcels(ranks);
        for (long[] pairs : news.send()) {
            for (int i = 0; i < pairs.length; i += 2) {
                shared.to((int) pairs[i]).add(pairs[i + 1]);
            }
        }
        return Arrays.stream(shared.packed())
                .map(numbers -> numbers.length == 0
                        ? new int[0]
                        : Arrays.stream(numbers).sorted().mapToInt(space::find).toArray())
                .toArray(int[][]::new);
    }
}

package subscale.core.solve.linear;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * A minimum-degree order for a sparse matrix with a symmetric pattern, and the fill that it leaves. The graph of what
 * remains is kept as the cliques that eliminations have made, and degrees are upper bounds from the sizes of those, so
 * the work stays near the size of the factor.
 */
public final class Elimination {
    private final int[] order;
    private final int[] turn;
    private final int[][] later;

    /** Takes the columns of each row, in any order, with or without the diagonal. */
    public Elimination(int[][] columns) {
        int rows = columns.length;
        order = new int[rows];
        turn = new int[rows];
        later = new int[rows][];
        Graph graph = new Graph(columns);
        for (int k = 0; k < rows; k++) {
            order[k] = graph.cheapest();
            turn[order[k]] = k;
            later[k] = graph.eliminate(order[k]);
        }
        for (int[] clique : later) {
            Arrays.setAll(clique, at -> turn[clique[at]]);
            Arrays.sort(clique);
        }
    }

    public int rows() {
        return order.length;
    }

    /** The row that is eliminated k-th. */
    public int row(int k) {
        return order[k];
    }

    /** The inverse of {@link #row}. */
    public int turn(int row) {
        return turn[row];
    }

    /** The turns, rising, of the later rows that the k-th meets in the factors. Read only. */
    public int[] later(int k) {
        return later[k];
    }

    private static final class Graph {
        private static final int[] NONE = {};

        /** For each row that remains: its neighbours outside all its cliques, and those cliques by their pivots. */
        private final int[][] neighbours;

        private final int[][] cliquesOf;
        /** Empty once a larger clique has taken them in. */
        private final int[][] members;
        /** Negative once a row is eliminated. */
        private final int[] degree;

        private final int[] seenIn;
        private final int[] outside;
        private final int[] countedIn;
        private final int[] scratch;
        private final PriorityQueue<Long> queue = new PriorityQueue<>();

        Graph(int[][] columns) {
            int rows = columns.length;
            neighbours = columns.clone();
            cliquesOf = new int[rows][];
            members = new int[rows][];
            Arrays.fill(cliquesOf, NONE);
            Arrays.fill(members, NONE);
            degree = new int[rows];
            outside = new int[rows];
            scratch = new int[rows + 1];
            seenIn = IntStream.generate(() -> -1).limit(rows).toArray();
            countedIn = seenIn.clone();
            for (int row = 0; row < rows; row++) {
                offer(row, columns[row].length);
            }
        }

        private void offer(int row, int newDegree) {
            degree[row] = newDegree;
            queue.add((long) newDegree << Integer.SIZE | row);
        }

        int cheapest() {
            long head = queue.remove();
            while (degree[(int) head] != head >>> Integer.SIZE) {
                head = queue.remove();
            }
            return (int) head;
        }

        /** Returns the rows that the pivot meets. */
        int[] eliminate(int pivot) {
            degree[pivot] = -1;
            seenIn[pivot] = pivot;
            int size = gather(neighbours[pivot], pivot, 0);
            for (int clique : cliquesOf[pivot]) {
                size = gather(members[clique], pivot, size);
                members[clique] = NONE;
            }
            members[pivot] = Arrays.copyOf(scratch, size);
            for (int row : members[pivot]) {
                for (int clique : cliquesOf[row]) {
                    outside[clique] = (countedIn[clique] == pivot ? outside[clique] : members[clique].length) - 1;
                    countedIn[clique] = pivot;
                }
            }
            for (int row : members[pivot]) {
                update(row, pivot);
            }
            return members[pivot];
        }

        private int gather(int[] rows, int pivot, int from) {
            int size = from;
            for (int row : rows) {
                if (seenIn[row] != pivot) {
                    seenIn[row] = pivot;
                    scratch[size++] = row;
                }
            }
            return size;
        }

        private void update(int row, int pivot) {
            int size = 0;
            for (int other : neighbours[row]) {
                scratch[size] = other;
                size += seenIn[other] == pivot ? 0 : 1;
            }
            neighbours[row] = Arrays.copyOf(scratch, size);
            int bound = size + members[pivot].length;
            size = 0;
            for (int clique : cliquesOf[row]) {
                if (outside[clique] > 0) {
                    scratch[size++] = clique;
                    bound += outside[clique];
                }
            }
            scratch[size++] = pivot;
            cliquesOf[row] = Arrays.copyOf(scratch, size);
            if (bound != degree[row]) {
                offer(row, bound);
            }
        }
    }
}

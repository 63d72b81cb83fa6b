package subscale.simulation.mean;

import java.util.Arrays;
import java.util.List;
import subscale.core.analysis.Batches;
import subscale.core.analysis.Moments;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.LatticeArray;
import subscale.simulation.statistics.Sums;

/** Reads the sums of {@code [averages]} from a checkpoint of release 0.1.0, which laid them out in other ways. */
final class ReleasedAverages {
    private ReleasedAverages() {}

    /** Its batches have the fields of all points, and then each pair's plain product at all points. */
    static void restoreLine(Checkpoint checkpoint, String name, MeanLine line, Sums sums) {
        double[] saved = checkpoint.header().parts().get("line." + name);
        if (saved == null) {
            return;
        }
        int points = line.line().count();
        int fields = line.moments().names().size();
        List<Moments.Pair> pairs = line.moments().pairs();
        int members = fields + pairs.size();
        Batches old = new Batches(points * members);
        old.restore(saved);
        sums.batches().reset(old.count());
        for (int b = 0; b < old.count(); b++) {
            double[] from = old.row(b);
            double[] to = sums.batches().row(b);
            System.arraycopy(from, 0, to, 0, Batches.SUMS);
            for (int site = 0; site < sums.spreadOver().size(); site++) {
                int point = sums.spreadOver().firstListed() + site;
                int at = Batches.SUMS + site * members;
                System.arraycopy(from, Batches.SUMS + point * fields, to, at, fields);
                for (int k = 0; k < pairs.size(); k++) {
                    to[at + fields + k] = from[Batches.SUMS + (fields + k) * points + point]
                            - to[at + pairs.get(k).a()] * to[at + pairs.get(k).b()] / old.weight(b);
                }
            }
        }
    }

    /** It has the means and covariances themselves, which are one sample that stands for the whole duration. */
    static void restoreFields(Checkpoint checkpoint, Sums sums) {
        double duration = checkpoint.header().parts().getOrDefault("averages.duration", new double[1])[0];
        if (duration > 0) {
            LatticeArray array = sums.array("moments", 1);
            checkpoint.fill(array);
            sums.batches()
                    .add(
                            checkpoint.header().time(),
                            duration,
                            array.pieces().stream()
                                    .flatMapToDouble(piece -> Arrays.stream(piece.values()))
                                    .toArray());
        }
    }
}

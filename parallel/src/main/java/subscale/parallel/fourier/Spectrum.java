package subscale.parallel.fourier;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jtransforms.fft.DoubleFFT_1D;
import subscale.core.space.Index;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Route;
import subscale.parallel.operator.Domain;

/**
 * The Fourier transform of a distributed vector along the uniform periodic directions of a box. Lines are transformed
 * one direction at a time, and dealt anew in between. The result is held as lines along the remaining direction, one
 * for each wave-number pair; the first direction keeps only the half of its modes that a real field needs.
 */
public final class Spectrum implements Transform {
    /** Complex values on pencils, as [item][field][re, im], and the route that fills them from the stage before. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Stage(Pencils pencils, double[] values, Route route) {}

    private final Domain domain;
    private final int rank;
    private final int fields;
    private final int transforms;
    private final Pencils realPencils;
    private final Route toReal;
    private final double[] real;
    private final double[] half;
    private final List<Stage> stages = new ArrayList<>();
    private final DoubleFFT_1D[] ffts;
    private final double[] line;
    private final Pencils modes;
    private final double[] result;

    /** Transforms along {@code waves}; {@code remaining} is the direction that is left, if there is one. */
    public Spectrum(Domain domain, List<Integer> waves, OptionalInt remaining) {
        this.domain = domain;
        Communicator ranks = domain.ranks();
        rank = ranks.rank();
        fields = domain.space().fields();
        List<Integer> directions = new ArrayList<>(waves);
        transforms = directions.size();
        remaining.ifPresent(directions::add);
        Index extent = Index.of(d -> domain.mesh().patch(0).axis(d).functions());
        ffts = waves.stream().map(d -> new DoubleFFT_1D(extent.get(d))).toArray(DoubleFFT_1D[]::new);
        line = new double[2 * waves.stream().mapToInt(extent::get).max().orElseThrow() + 2];

        realPencils = pencils(extent, directions.get(0));
        real = new double[Math.multiplyExact(realPencils.items(rank), fields)];
        toReal = realPencils.route(
                ranks,
                domain.space().ownedPoints(),
                i -> extent.unflatten(domain.space().number(i)),
                fields);
        Index halved = extent.with(directions.get(0), realPencils.length() / 2 + 1);
        Pencils previous = pencils(halved, directions.get(0));
        half = new double[Math.multiplyExact(previous.items(rank), 2 * fields)];
        for (int d : directions.subList(1, directions.size())) {
            Pencils from = previous;
            Pencils to = pencils(halved, d);
            Route route = to.route(ranks, from.items(rank), i -> from.site(rank, i), 2 * fields);
            stages.add(new Stage(to, new double[Math.multiplyExact(to.items(rank), 2 * fields)], route));
            previous = to;
        }
        modes = previous;
        result = stages.get(stages.size() - 1).values;
    }

    private Pencils pencils(Index extent, int along) {
        return Pencils.of(extent, along, domain.ranks().size());
    }

    @Override
    public Pencils modes() {
        return modes;
    }

    /** The transformed values, as [item][field][re, im]. */
    double[] workspace() {
        return result;
    }

    @Override
    public double[] forward(double[] vector) {
        toReal.backward(vector, real);
        int n = realPencils.length();
        int kept = n / 2 + 1;
        for (int l = 0; l < realPencils.lines(rank); l++) {
            for (int f = 0; f < fields; f++) {
                for (int i = 0; i < n; i++) {
                    line[i] = real[(l * n + i) * fields + f];
                }
                ffts[0].realForward(line);
                unpack(n);
                store(half, l, kept, f);
            }
        }
        double[] values = half;
        for (int s = 0; s < stages.size(); s++) {
            Stage stage = stages.get(s);
            stage.route.backward(values, stage.values);
            values = stage.values;
            transform(s, true);
        }
        return result;
    }

    @Override
    public void backward(double[] vector) {
        for (int s = stages.size() - 1; s >= 0; s--) {
            transform(s, false);
            stages.get(s).route.forward(stages.get(s).values, s == 0 ? half : stages.get(s - 1).values);
        }
        int n = realPencils.length();
        for (int l = 0; l < realPencils.lines(rank); l++) {
            for (int f = 0; f < fields; f++) {
                fetch(half, l, n / 2 + 1, f);
                pack(n);
                ffts[0].realInverse(line, true);
                for (int i = 0; i < n; i++) {
                    real[(l * n + i) * fields + f] = line[i];
                }
            }
        }
        toReal.forward(real, vector);
    }

    private void transform(int s, boolean forward) {
        Stage stage = stages.get(s);
        for (int l = 0; s + 1 < transforms && l < stage.pencils.lines(rank); l++) {
            for (int f = 0; f < fields; f++) {
                fetch(stage.values, l, stage.pencils.length(), f);
                if (forward) {
                    ffts[s + 1].complexForward(line);
                } else {
                    ffts[s + 1].complexInverse(line, true);
                }
                store(stage.values, l, stage.pencils.length(), f);
            }
        }
    }

    /** JTransforms keeps the last number of a real transform in the place of mode 0's imaginary part. */
    private void unpack(int n) {
        line[n] = n > 1 ? line[1] : 0;
        line[n + 1] = 0;
        line[1] = 0;
    }

    private void pack(int n) {
        line[1] = line[n];
    }

    private void fetch(double[] values, int l, int length, int field) {
        for (int i = 0, at = 2 * (l * length * fields + field); i < length; i++, at += 2 * fields) {
            line[2 * i] = values[at];
            line[2 * i + 1] = values[at + 1];
        }
    }

    private void store(double[] values, int l, int length, int field) {
        for (int i = 0, at = 2 * (l * length * fields + field); i < length; i++, at += 2 * fields) {
            values[at] = line[2 * i];
            values[at + 1] = line[2 * i + 1];
        }
    }
}

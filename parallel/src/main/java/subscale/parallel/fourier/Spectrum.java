package subscale.parallel.fourier;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import subscale.core.codegen.Backend;
import subscale.core.codegen.RowLoop;
import subscale.core.space.Index;
import subscale.core.space.RankShare;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Route;
import subscale.parallel.operator.Domain;

/**
 * The Fourier transform of a distributed vector along the uniform periodic directions of a box. Lines are transformed
 * one direction at a time, and dealt anew in between. The result is held as lines along the remaining direction, one
 * for each wave-number pair; the first direction keeps only the half of its modes that a real field needs.
 *
 * <p>Values are stored as [row][line][field], with the rows of an {@link Fft}, and the routes do the transposing.
 */
public final class Spectrum implements Transform {
    private static final int CACHE_LINE = 8;

    private final Communicator ranks;
    private final int fields;

    /** For each direction in turn: its lines, the route that fills them, and its transform if it has one. */
    private final List<Pencils> pencils = new ArrayList<>();

    private final List<Route> routes = new ArrayList<>();
    private final List<Fft> ffts = new ArrayList<>();
    private final Pencils modes;

    /** Routes deliver to the first array, and transforms to the second. */
    private final double[] dealt;

    private final double[] transformed;

    /** Transforms along {@code waves}; {@code remaining} is the direction that is left, if there is one. */
    public Spectrum(Domain domain, List<Integer> waves, OptionalInt remaining) {
        ranks = domain.ranks();
        fields = domain.space().fields();
        Index extent = Index.of(d -> domain.mesh().patch(0).axis(d).functions());
        Index halved = extent.with(waves.get(0), extent.get(waves.get(0)) / 2 + 1);
        for (int d : waves) {
            pencils.add(Pencils.of(halved, d, ranks.size()));
            ffts.add(new Fft(extent.get(d), ffts.isEmpty(), domain.kernels().backend()));
        }
        modes = Pencils.of(halved, remaining.orElse(waves.get(waves.size() - 1)), ranks.size());
        // A single rank has whole lines in every direction already.
        if (remaining.isPresent() && ranks.size() > 1) {
            pencils.add(modes);
        }
        Route.Requests requests = new Route.Requests(ranks);
        for (int point = 0; point < domain.space().ownedPoints(); point++) {
            request(
                    requests,
                    point * fields,
                    pencils.get(0),
                    extent.unflatten(domain.space().number(point)),
                    0);
        }
        routes.add(Route.ofEntries(ranks, requests, fields));
        for (int stage = 1; stage < pencils.size(); stage++) {
            routes.add(routeTo(stage));
        }
        int size = pencils.stream()
                .mapToInt(lines -> Math.multiplyExact(2 * lines.length(), pitch(lines, ranks.rank())))
                .max()
                .orElseThrow();
        dealt = new double[RowLoop.FIRST_ROW + size];
        transformed = new double[RowLoop.FIRST_ROW + size];
    }

    /** The two arrays, the transforms' own memory, and each route's buffers for what leaves and joins the rank. */
    public static double bytes(RankShare share, List<Integer> waves) {
        double arrays = 2 + 2 * share.mesh().dimension() * (1 - 1.0 / share.ranks());
        return share.vectors(1.1 * arrays)
                + waves.stream()
                        .mapToDouble(
                                d -> Fft.bytes(share.mesh().patch(0).axis(d).functions()))
                        .sum();
    }

    /** Takes the lines one plane at a time, so that the route's runs are long and both their ends stay in cache. */
    private Route routeTo(int stage) {
        Pencils from = pencils.get(stage - 1);
        int rank = ranks.rank();
        Route.Requests requests = new Route.Requests(ranks);
        for (List<Index> plane : from.planes(rank)) {
            for (int row = 0; row < 2 * from.length(); row++) {
                int part = row / from.length();
                for (Index line : plane) {
                    Index site = line.with(from.along(), row % from.length());
                    int here = place(stage - 1, site) + part * pitch(from, rank);
                    request(requests, here, pencils.get(stage), site, part);
                }
            }
        }
        return Route.ofEntries(ranks, requests, fields);
    }

    /** Sends the real (0) or imaginary (1) part of a site to the line that it lies on. */
    private void request(Route.Requests requests, int here, Pencils to, Index site, int part) {
        requests.add(here, to.holder(site), place(to, site, part * to.length() + site.get(to.along())));
    }

    /** The length of a rank's rows: an odd number of cache lines, so that rows do not evict each other. */
    private int pitch(Pencils lines, int rank) {
        int unit = Math.max(CACHE_LINE, Backend.lanes());
        return ((Math.multiplyExact(lines.lines(rank), fields) + unit - 1) / unit | 1) * unit;
    }

    private int place(Pencils lines, Index site, int row) {
        return RowLoop.FIRST_ROW + row * pitch(lines, lines.holder(site)) + lines.localLine(site) * fields;
    }

    /** The place of a site's real parts at the end of a stage. */
    private int place(int stage, Index site) {
        int position = site.get(pencils.get(stage).along());
        return place(
                pencils.get(stage), site, stage < ffts.size() ? ffts.get(stage).row(position) : position);
    }

    @Override
    public Pencils modes() {
        return modes;
    }

    @Override
    public int place(Index site) {
        return place(pencils.size() - 1, site);
    }

    @Override
    public int imaginaryOffset() {
        return pitch(pencils.get(pencils.size() - 1), ranks.rank()) * (endsWithRoute() ? modes.length() : 1);
    }

    private boolean endsWithRoute() {
        return routes.size() > ffts.size();
    }

    /** The transformed values. */
    double[] workspace() {
        return endsWithRoute() ? dealt : transformed;
    }

    @Override
    public double[] forward(double[] vector) {
        for (int stage = 0; stage < routes.size(); stage++) {
            routes.get(stage).backward(stage == 0 ? vector : transformed, dealt);
            if (stage < ffts.size()) {
                ffts.get(stage).forward(dealt, transformed, pitch(pencils.get(stage), ranks.rank()));
            }
        }
        return workspace();
    }

    @Override
    public void backward(double[] vector) {
        for (int stage = routes.size() - 1; stage >= 0; stage--) {
            if (stage < ffts.size()) {
                ffts.get(stage).backward(transformed, dealt, pitch(pencils.get(stage), ranks.rank()));
            }
            routes.get(stage).forward(dealt, stage == 0 ? vector : transformed);
        }
    }
}

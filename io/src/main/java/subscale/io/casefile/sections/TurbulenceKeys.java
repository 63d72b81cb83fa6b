package subscale.io.casefile.sections;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Level;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.CircularSection;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Triples;
import subscale.core.physics.InflowTurbulence;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/**
 * The key {@code turbulence} of an inflow.
 *
 * @param mean the velocity that a profile gives, if any
 */
record TurbulenceKeys(InflowTurbulence turbulence, Optional<Vec> mean) {
    private static final Key<List<Expr>> INTENSITY =
            Key.optional("intensity", Formulas.SCALAR, "The rms of each component over the local mean speed.");
    private static final Key<List<List<Expr>>> STRESSES = Key.optional(
                    "stresses",
                    Formulas.SCALAR.list().described("a list of formulas"),
                    "The Reynolds stresses `[uu, vv, ww, uv, uw, vw]`, or in 2D `[uu, vv, uv]`. Shear "
                            + "stresses at the end may be left out.")
            .excluding(INTENSITY);
    private static final Key<InflowProfile> PROFILE = Key.optional(
                    "profile",
                    InflowProfile.TYPE,
                    "The mean velocity and the stresses against the distance from the wall, such as a "
                            + "channel's `statistics.csv`.")
            .excluding(INTENSITY)
            .excluding(STRESSES);
    private static final Key<Double> RECYCLE = Key.optional(
                    "recycle",
                    Type.POSITIVE,
                    "Takes the velocity from the section at this distance downstream, instead of making eddies.")
            .excluding(INTENSITY)
            .excluding(STRESSES)
            .excluding(PROFILE);
    private static final Key<List<Expr>> LENGTH = Key.optional(
                    "length", Formulas.SCALAR, "The integral length of the eddies across the stream.")
            .documenting("required for eddies")
            .excluding(RECYCLE);
    private static final Key<Long> SEED = Key.of(
                    "seed", Type.wholeLong(Long.MIN_VALUE, Long.MAX_VALUE), 1, "Chooses the eddies.")
            .excluding(RECYCLE);
    private static final Key<Expr> DISTANCE = Key.optional(
                    "distance",
                    new Type<>("a formula", Formulas::inSpace),
                    "The distance from the wall, at which the profile is read.")
            .documenting("that from the flat or round walls that bound the inflow")
            .needing(PROFILE);
    private static final Key<Double> HEIGHT = Key.of(
                    "height", Type.POSITIVE, 1, "The distance that the profile's y = 1 stands for.")
            .needing(PROFILE);
    private static final Key<Double> FRICTION_VELOCITY = Key.optional(
                    "friction_velocity", Type.POSITIVE, "The unit of the profile's columns that end in `_plus`.")
            .documenting("that which gives the profile's `y_plus`")
            .needing(PROFILE);

    static final Section SECTION = Section.of(
            "boundary.NAME.turbulence",
            "The [turbulence of an inflow](inflow.md).",
            INTENSITY,
            STRESSES,
            PROFILE,
            RECYCLE,
            LENGTH,
            SEED,
            DISTANCE,
            HEIGHT,
            FRICTION_VELOCITY);

    static final Key<Values> KEY = Key.optional(
                    "turbulence",
                    Type.table(SECTION, Function.identity()),
                    "Makes an inflow turbulent, by synthetic eddies or by recycling.")
            .only(PhysicsSection.FLOW);

    /** Where an inflow is. */
    record Place(Mesh mesh, List<Face> faces, List<Face> walls) {}

    static TurbulenceKeys read(Values values, Reading reading, Optional<Vec> given, Place place) {
        if (TimeSection.isSteady(reading)) {
            throw values.refuse("a steady solve has no turbulent inflow");
        }
        Level level = new Level("inflow");
        if (values.has(RECYCLE)) {
            return new TurbulenceKeys(new InflowTurbulence.Recycled(level, recycled(values, place)), Optional.empty());
        }
        if (Stream.of(INTENSITY, STRESSES, PROFILE).noneMatch(values::has)) {
            throw values.refuse("give intensity, stresses or profile with a length, or recycle");
        }
        Expr length = values.find(LENGTH)
                .orElseThrow(() -> values.refuse(LENGTH, "missing. Give the integral length of the eddies."))
                .get(0);
        TrialPoints trial = TrialPoints.on(place.faces, reading);
        if (!trial.of(length).allMatch(value -> value >= 0 && Double.isFinite(value))
                || (trial.of(length).allMatch(value -> value == 0) && !place.faces.isEmpty())) {
            throw values.refuse(LENGTH, "must be finite and above 0 on the inflow");
        }
        int n = place.mesh.dimension();
        Function<Mat, InflowTurbulence> eddies = stresses -> {
            requireRealisable(stresses, trial, values);
            return new InflowTurbulence.Eddies(level, stresses, length, values.get(SEED));
        };
        if (values.has(PROFILE)) {
            return ofProfile(values, reading, place, eddies);
        }
        Expr square = given.map(u -> u.dot(u)).orElse(Expr.ZERO);
        return new TurbulenceKeys(
                eddies.apply(values.find(INTENSITY)
                        .map(share -> Mat.isotropic(n, share.get(0).squared().times(square)))
                        .orElseGet(() -> typed(values, n))),
                Optional.empty());
    }

    private static double recycled(Values values, Place place) {
        double distance = values.get(RECYCLE);
        place.faces.stream()
                .mapToDouble(place.mesh::depthAt)
                .filter(depth -> depth < distance)
                .findAny()
                .ifPresent(depth -> {
                    throw values.refuse(
                            RECYCLE,
                            String.format(
                                    Locale.ROOT,
                                    "the section must lie in the patch of the inflow, which is only %.4g long",
                                    depth));
                });
        return distance;
    }

    private static Mat typed(Values values, int n) {
        List<List<Expr>> all = values.get(STRESSES);
        if (all.size() < n || all.size() > n * (n + 1) / 2) {
            throw values.refuse(
                    STRESSES,
                    n == 2
                            ? "expected [uu, vv] or [uu, vv, uv]"
                            : "expected [uu, vv, ww], followed by any of uv, uw and vw in that order");
        }
        return Mat.of(n, (i, j) -> {
            int at = i == j ? i : n + i + j - 1;
            return at < all.size() ? all.get(at).get(0) : Expr.ZERO;
        });
    }

    /** Interpolation and rounding may break the bound slightly, which the eddies then mend. */
    private static void requireRealisable(Mat stresses, TrialPoints trial, Values values) {
        double scale = trial.of(stresses.trace()).max().orElse(0);
        for (int i = 0; i < stresses.size(); i++) {
            for (int j = 0; j <= i; j++) {
                Expr room = i == j
                        ? stresses.get(i, i)
                        : stresses.get(i, i)
                                .times(stresses.get(j, j))
                                .abs()
                                .sqrt()
                                .minus(stresses.get(i, j).abs());
                if (!Double.isFinite(scale) || !trial.of(room).allMatch(value -> value >= -0.01 * Math.abs(scale))) {
                    throw values.refuse(
                            i == j
                                    ? "the normal stresses must be finite and 0 or more on the inflow"
                                    : "no velocity has these stresses: a shear stress exceeds the root of the "
                                            + "product of its two normal stresses");
                }
            }
        }
    }

    /** The profile's u is along the inflow's normal, and v away from the wall. */
    private static TurbulenceKeys ofProfile(
            Values values, Reading reading, Place place, Function<Mat, InflowTurbulence> eddies) {
        InflowProfile profile = values.get(PROFILE);
        int n = place.mesh.dimension();
        double height = values.get(HEIGHT);
        double viscosity = reading.values(PhysicsSection.SECTION).get(PhysicsSection.VISCOSITY);
        double uTau = !profile.isInWallUnits()
                ? 1
                : values.find(FRICTION_VELOCITY)
                        .or(() -> profile.reynolds()
                                .map(reynolds -> reynolds * viscosity / height)
                                .filter(some -> some > 0))
                        .orElseThrow(() -> values.refuse(
                                FRICTION_VELOCITY,
                                "missing. The profile is in wall units, and has no y_plus from which to find it."));
        double[] normal = place.faces.isEmpty() ? new double[] {1, 0, 0} : place.mesh.inwardNormal(place.faces.get(0));
        if (place.faces.stream().anyMatch(face -> Triples.dot(place.mesh.inwardNormal(face), normal) < 0.999)) {
            throw values.refuse(PROFILE, "needs a flat inflow. Give stresses as formulas instead.");
        }
        Expr distance = values.find(DISTANCE)
                .or(() -> wallDistance(place, normal))
                .orElseThrow(() -> values.refuse(
                        DISTANCE,
                        "missing. No flat or round wall bounds this inflow, so give the distance "
                                + "from the wall as a formula."));
        Vec along = Vec.of(n, c -> Expr.of(normal[c]));
        Vec slope = Vec.of(n, d -> Derivative.of(new Vec(List.of(distance)), d).get(0));
        Vec away = slope.times(Expr.ONE.over(slope.dot(slope).plus(1e-30).sqrt()));
        Expr y = distance.times(1 / height);
        Expr ww = n == 3 ? profile.variance("w", y, uTau) : Expr.ZERO;
        Mat stresses = Mat.isotropic(n, ww)
                .plus(along.outer(along).times(profile.variance("u", y, uTau).minus(ww)))
                .plus(away.outer(away).times(profile.variance("v", y, uTau).minus(ww)))
                .plus(along.outer(away).plus(away.outer(along)).times(profile.shear(y, uTau)));
        return new TurbulenceKeys(eddies.apply(stresses), profile.mean(y, uTau).map(along::times));
    }

    private static Optional<Expr> wallDistance(Place place, double[] normal) {
        Mesh mesh = place.mesh;
        Optional<CircularSection> round = CircularSection.of(mesh).filter(section -> Math.abs(normal[2]) > 0.999);
        Bounds inflow = mesh.bounds(place.faces);
        Map<Expr, Set<Double>> levels = new LinkedHashMap<>();
        List<Expr> coordinates =
                Stream.of(0, 1, 2).map(d -> Coordinate.along(d).expr()).toList();
        Optional<Expr> radius = round.map(TurbulenceKeys::radius);
        for (Face wall : place.walls) {
            double[] x = mesh.pointOn(wall, 0.5, 0.5);
            radius.filter(r -> wall.side().direction() < 2)
                    .ifPresent(r -> levels.computeIfAbsent(r, key -> new TreeSet<>())
                            .add(round.orElseThrow().rimAt(x)));
            mesh.patch(wall.patch()).axisNormalTo(wall.side()).stream()
                    .filter(d -> Math.abs(normal[d]) < 1e-3)
                    .forEach(d -> Stream.of(inflow.lower()[d], inflow.upper()[d])
                            .filter(bound -> Math.abs(x[d] - bound) < 1e-6 * inflow.diagonal())
                            .forEach(levels.computeIfAbsent(coordinates.get(d), key -> new TreeSet<>())::add));
        }
        return levels.entrySet().stream()
                .flatMap(walls -> walls.getValue().stream()
                        .map(level -> walls.getKey().plus(-level).abs()))
                .reduce((a, b) -> Expr.apply(Op.MIN, a, b));
    }

    private static Expr radius(CircularSection section) {
        return Coordinate.X
                .expr()
                .plus(-section.x())
                .squared()
                .plus(Coordinate.Y.expr().plus(-section.y()).squared())
                .plus(1e-30 * section.outer() * section.outer())
                .sqrt();
    }
}

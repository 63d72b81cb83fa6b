package subscale.io.casefile.sections;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.BoundaryCondition.Kind;
import subscale.core.physics.InflowTurbulence;
import subscale.core.physics.WallModel;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Names;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.ModelType.Trait;

/** The keys of one {@code [boundary.NAME]} table that make its condition. */
final class BoundaryKeys {

    static final Key<Kind> TYPE = Key.optional(
            "type",
            Type.choice(Kind.class),
            "A wall holds the velocity at zero, or at `velocity` if it moves. Slip holds only the normal velocity "
                    + "at zero. An inflow needs `velocity`, and `velocity` alone is an inflow. An outflow has the "
                    + "do-nothing condition ν ∂u/∂n − pn = 0. A pressure boundary is open in both directions, at its "
                    + "`pressure`. `traction` or `pressure` alone implies the type of that name. Without a flow the "
                    + "type may be left out: an inflow needs `scalar`, and the others let nothing diffuse through "
                    + "unless `scalar` or `flux` is given.");
    static final Key<List<Expr>> TRACTION = Key.optional(
                    "traction", Formulas.VECTOR, "The stress times the outward normal, σn.")
            .only(PhysicsSection.FLOW);
    static final Key<Boolean> WEAK = Key.optional(
                    "weak", Type.SWITCH, "Imposes the velocity of a wall or an inflow weakly.")
            .documenting("`false`")
            .only(PhysicsSection.FLOW);
    static final Key<Boolean> WALL_LAW = Key.optional(
                    "wall_law",
                    Type.SWITCH,
                    "Takes a wall's shear from Spalding's law. It implies `weak`. The friction is too low on a "
                            + "coarse mesh; use `wall_model` there.")
            .documenting("`false`")
            .only(PhysicsSection.FLOW);
    static final Key<Double> PENALTY = Key.optional("penalty", Type.POSITIVE, "The constant C_b of a weak condition.")
            .documenting("2 max(2, p²), doubled where the normal velocity is weak too")
            .only(PhysicsSection.FLOW);
    static final Key<Double> BACKFLOW = Key.optional(
                    "backflow",
                    Type.NOT_NEGATIVE,
                    "The factor of the term that damps flow coming in through an open boundary. "
                            + "0.5 cancels the energy that it carries in, and 0 turns the term off.")
            .documenting("0.5 for a vortex (1 with `les`), and 0 for a stream that enters")
            .only(PhysicsSection.FLUID);

    static final Key<List<Double>> TORQUE_CENTRE = Key.optional(
                    "torque_centre", Sampling.POINT, "The point about which the history gives the torque on a wall.")
            .documenting("the origin")
            .only(PhysicsSection.FLUID);

    private static final Key<List<Expr>> SCALAR = FieldKeys.SCALAR.key("");

    static final Key<List<Expr>> FLUX = Key.optional(
                    "flux",
                    Formulas.SCALAR,
                    "The scalar that diffuses into the domain per unit area and time, κ ∂φ/∂n.")
            .documenting("zero")
            .excluding(SCALAR)
            .only(PhysicsSection.SCALAR);
    static final Key<Boolean> MONOTONE = Key.optional(
                    "monotone",
                    Type.SWITCH,
                    "Takes the scalar at the control points instead of projecting it, so that jumps do not overshoot.")
            .documenting("`false`")
            .only(new Key.Use(
                    "with a scalar or a transport system",
                    reading -> PhysicsSection.SCALAR.applies().test(reading)
                            || PhysicsSection.has(reading, Trait.SYSTEM)));

    private static final Key<List<Expr>> VELOCITY = FieldKeys.VELOCITY.key("");

    private static final Key<List<Expr>> PRESSURE = FieldKeys.PRESSURE.key("");

    private BoundaryKeys() {}

    static BoundaryCondition read(Values values, Reading reading, Supplier<TurbulenceKeys.Place> place) {
        if (!PhysicsSection.has(reading, Trait.FLUID)
                && !PhysicsSection.SCALAR.applies().test(reading)) {
            if (values.has(TYPE)) {
                throw values.refuse(
                        TYPE,
                        "a typed system has no types of boundary. Give values or fluxes; an empty table means "
                                + "no flux.");
            }
            return boundary(values, Kind.WALL, values.fields());
        }
        BoundaryCondition boundary =
                PhysicsSection.FLUID.applies().test(reading) ? ofFlow(values, reading, place) : ofScalar(values);
        if (values.has(MONOTONE) && !values.has(SCALAR) && !PhysicsSection.has(reading, Trait.SYSTEM)) {
            throw values.refuse(MONOTONE, "applies only together with " + SCALAR.name());
        }
        if (boundary.type() == Kind.INFLOW
                && PhysicsSection.SCALAR.applies().test(reading)
                && !boundary.isWallAtRest()
                && !values.has(SCALAR)
                && !values.has(FLUX)) {
            throw values.refuse(SCALAR, "missing. An inflow needs the scalar that comes in, or its flux.");
        }
        return boundary;
    }

    /** A side that is held at rest is a wall, whatever its type. */
    static boolean isWall(Values values) {
        return values.find(TYPE).equals(Optional.of(Kind.WALL))
                || values.find(VELOCITY)
                        .filter(velocity -> velocity.stream().allMatch(component -> component.is(0)))
                        .isPresent();
    }

    private static BoundaryCondition ofScalar(Values values) {
        if (!values.has(TYPE) && !values.has(SCALAR) && !values.has(FLUX)) {
            throw values.refuse("give scalar or flux, or type = \"wall\" or \"outflow\" for no flux");
        }
        Kind kind = values.find(TYPE).orElse(Kind.WALL);
        if (kind == Kind.TRACTION) {
            throw values.refuse(TYPE, "a traction applies only " + PhysicsSection.FLOW.cases() + "; give flux");
        }
        if (kind == Kind.PRESSURE) {
            throw values.refuse(TYPE, "a given velocity has no pressure; use type = \"outflow\"");
        }
        return boundary(values, kind, values.fields());
    }

    private static BoundaryCondition ofFlow(Values values, Reading reading, Supplier<TurbulenceKeys.Place> place) {
        Optional<TurbulenceKeys> turbulence = values.find(TurbulenceKeys.KEY)
                .map(table -> TurbulenceKeys.read(
                        table, reading, values.find(VELOCITY).map(Vec::new), place.get()));
        Optional<List<Expr>> velocity = values.find(VELOCITY)
                .or(() -> turbulence.flatMap(TurbulenceKeys::mean).map(Vec::entries));
        boolean moving = velocity.isPresent();
        List<Expr> traction = values.find(TRACTION).orElse(List.of());
        if (values.find(TYPE).isEmpty() && !moving && traction.isEmpty() && !values.has(PRESSURE)) {
            throw values.refuse("give a type, which is " + TYPE.type().description() + ", or a velocity");
        }
        values.fillIn(TYPE, Names.of(moving ? Kind.INFLOW : traction.isEmpty() ? Kind.PRESSURE : Kind.TRACTION));
        Kind kind = values.get(TYPE);
        if (kind == Kind.SLIP && moving) {
            throw values.refuse(VELOCITY, "a slip side takes no velocity; a moving wall has type = \"wall\"");
        }
        if (kind == Kind.INFLOW && !moving) {
            throw values.refuse(TYPE, "an inflow needs a velocity");
        }
        if (kind == Kind.TRACTION && PhysicsSection.has(reading, Trait.SYSTEM)) {
            throw values.refuse(
                    TYPE, "a transport system has no traction. Give an outflow its pressure and velocity_flux.");
        }
        if (kind == Kind.TRACTION && traction.isEmpty()) {
            throw values.refuse(TYPE, "give the traction, or use type = \"outflow\" for none");
        }
        only(values, VELOCITY, Kind.WALL, Kind.INFLOW);
        only(values, TRACTION, Kind.TRACTION);
        only(values, WEAK, Kind.WALL, Kind.INFLOW);
        only(values, WALL_LAW, Kind.WALL);
        only(values, WallModelKeys.KEY, Kind.WALL);
        only(values, TurbulenceKeys.KEY, Kind.INFLOW);
        only(values, TORQUE_CENTRE, Kind.WALL);
        only(values, BACKFLOW, Kind.OUTFLOW, Kind.TRACTION, Kind.PRESSURE);
        if (!PhysicsSection.has(reading, Trait.SYSTEM)) {
            only(values, PRESSURE, Kind.PRESSURE);
        }
        if (kind == Kind.PRESSURE && !values.has(PRESSURE)) {
            if (!PhysicsSection.has(reading, Trait.INCOMPRESSIBLE)) {
                throw values.refuse(TYPE, "give the pressure of the gas outside");
            }
            values.fillIn(PRESSURE, 0);
        }
        boolean wallLaw = values.find(WALL_LAW).orElse(false);
        if (wallLaw) {
            values.fillIn(WEAK, true);
        }
        boolean weak = values.find(WEAK).orElse(false);
        if (wallLaw && !weak) {
            throw values.refuse(WEAK, "a wall law is a weak condition; leave out one of the two keys");
        }
        if (values.has(PENALTY) && !weak) {
            throw values.refuse(PENALTY, "applies only with weak = true or wall_law = true");
        }
        Map<String, List<Expr>> fields = new LinkedHashMap<>(values.fields());
        if (kind == Kind.WALL || moving) {
            fields.put(VELOCITY.name(), velocity.orElse(Collections.nCopies(reading.dimension(), Expr.ZERO)));
        }
        Optional<WallModel> model = WallModelKeys.read(
                values,
                reading,
                Optional.ofNullable(fields.get(SCALAR.name())).map(value -> value.get(0)),
                () -> place.get().faces());
        // The wall's scalar then enters only through the modelled flux.
        model.ifPresent(some -> fields.remove(SCALAR.name()));
        return boundary(
                values, kind, Collections.unmodifiableMap(fields), model, turbulence.map(TurbulenceKeys::turbulence));
    }

    private static BoundaryCondition boundary(Values values, Kind kind, Map<String, List<Expr>> fields) {
        return boundary(values, kind, fields, Optional.empty(), Optional.empty());
    }

    private static BoundaryCondition boundary(
            Values values,
            Kind kind,
            Map<String, List<Expr>> fields,
            Optional<WallModel> model,
            Optional<InflowTurbulence> turbulence) {
        return new BoundaryCondition(
                kind,
                fields,
                values.find(TRACTION).orElse(List.of()),
                values.find(WEAK).orElse(false),
                values.find(WALL_LAW).orElse(false),
                values.findReal(PENALTY),
                values.findReal(BACKFLOW),
                values.find(FLUX)
                        .map(flux -> flux.get(0))
                        .or(() ->
                                model.filter(some -> some.scalar().isPresent()).map(WallModel::flux))
                        .orElse(Expr.ZERO),
                values.find(MONOTONE).orElse(false),
                values.find(TORQUE_CENTRE),
                model,
                turbulence);
    }

    /** Refuses a key that is given and does not apply to the table's type. */
    private static void only(Values values, Key<?> key, Kind... kinds) {
        if (!List.of(kinds).contains(values.get(TYPE)) && values.has(key)) {
            List<String> names = List.of(kinds).stream().map(Names::of).toList();
            throw values.refuse(
                    key,
                    "applies only to the type " + String.join(" or ", names) + ", not " + Names.of(values.get(TYPE)));
        }
    }
}

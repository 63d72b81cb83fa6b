package subscale.core.physics.system;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;

/** The built-in transport systems. The velocity comes first, and the pressure next. */
public final class Fluids {
    public static final String VELOCITY = "velocity";
    public static final String PRESSURE = "pressure";
    public static final String TEMPERATURE = "temperature";
    public static final String ELECTRIC_POTENTIAL = "electric_potential";
    public static final String MAGNETIC_POTENTIAL = "magnetic_potential";

    /**
     * An ideal gas.
     *
     * @param viscosity the dynamic viscosity at a temperature
     * @param referencePressure what the unknown pressure is counted from
     */
    public record Gas(
            double gasConstant,
            double gamma,
            double prandtl,
            UnaryOperator<Expr> viscosity,
            double referencePressure) {}

    /** A conducting liquid of unit density in an applied field of three components. */
    public record Conductor(double conductivity, double permeability, Vec applied) {}

    private Fluids() {}

    public static TransportSystem incompressible(double viscosity, Vec force) {
        return incompressible(viscosity, force, new LinkedHashMap<>());
    }

    private static TransportSystem incompressible(double viscosity, Vec force, Map<String, Integer> more) {
        TransportSystem system = flow(force.size(), more);
        addInertia(system, Expr.ONE, force);
        IntStream.range(0, force.size()).forEach(c -> system.diffuse(c, Expr.of(viscosity)));
        return system;
    }

    private static TransportSystem flow(int dimension, Map<String, Integer> more) {
        Map<String, Integer> fields = new LinkedHashMap<>();
        fields.put(VELOCITY, dimension);
        fields.put(PRESSURE, 1);
        fields.putAll(more);
        TransportSystem system = new TransportSystem(dimension, fields);
        system.constrain(dimension, IntStream.range(0, dimension).boxed().toList());
        return system;
    }

    /** ρ Du/Dt + ∇p − ρf, and ρ∇·u in the equation of the pressure. */
    private static void addInertia(TransportSystem system, Expr density, Vec force) {
        int p = system.dimension();
        for (int c = 0; c < p; c++) {
            system.carry(c, c, density, velocity(system)).source(c, density.times(force.get(c)));
            system.a(c).add(c, p, Expr.ONE).add(p, c, density);
        }
    }

    private static Vec velocity(TransportSystem system) {
        return Vec.of(system.dimension(), system::unknown);
    }

    /** The factor of ∇·u in the equation of the pressure. */
    public static Expr density(TransportSystem system) {
        return system.a(0).value().get(system.dimension(), 0);
    }

    /** The factor of ∂_x ∂_x u_y in the momentum equation. */
    public static Expr viscosity(TransportSystem system) {
        return system.k(0, 0).value().get(1, 1);
    }

    /**
     * <pre>
     * Dρ/Dt + ρ∇·u = 0      ρ Du/Dt + ∇p = ∇·s + ρf      ρ DT/Dt − (Dp/Dt)/c_p = ∇·(μ/Pr ∇T) + s:∇u/c_p
     * ρ = p/(RT)      s = μ(∇u + ∇uᵀ − ⅔ ∇·u I)
     * </pre>
     */
    public static TransportSystem compressible(Gas gas, Vec force) {
        int n = force.size();
        int p = n;
        int t = n + 1;
        TransportSystem system = flow(n, Map.of(TEMPERATURE, 1));
        system.countFrom(p, gas.referencePressure());
        Vec u = velocity(system);
        Expr temperature = system.unknown(t);
        Expr pressure = system.unknown(p).plus(gas.referencePressure());
        // A state that no gas can have must fail the line search.
        Expr real = Expr.apply(Op.LESS, Expr.ZERO, Expr.apply(Op.MIN, pressure, temperature));
        Expr perPressure =
                Expr.apply(Op.IF, real, Expr.of(1 / gas.gasConstant()).over(temperature), Expr.of(Double.NaN));
        Expr density = pressure.times(perPressure);
        Expr mu = gas.viscosity().apply(temperature);
        double overCp = (gas.gamma() - 1) / (gas.gamma() * gas.gasConstant());
        addInertia(system, density, force);
        system.carry(p, p, perPressure, u).carry(p, t, density.over(temperature).negate(), u);
        system.carry(t, t, density, u).carry(t, p, Expr.of(-overCp), u).diffuse(t, mu.times(1 / gas.prandtl()));
        for (int i = 0; i < n; i++) {
            system.diffuse(i, mu);
            for (int j = 0; j < n; j++) {
                system.k(i, j).add(j, i, mu).add(i, j, mu.times(-2.0 / 3));
            }
            system.conserving().add(i, p, u.get(i)).add(t, i, u.get(i).times(overCp));
        }
        system.conserving().add(t, p, temperature.plus(u.dot(u).times(overCp / 2)));
        return system.source(
                t,
                Expr.sum(
                                n,
                                i -> Expr.sum(n, c -> system.diffusiveFlux(i)
                                        .get(c)
                                        .times(system.all().partial(i).get(c))))
                        .times(overCp));
    }

    /**
     * <pre>
     * B = B₀ + ∇×A      J = σ(−∇φ − ∂t A + u×B)      ∇·J = 0      −ΔA = μ₀J      and the force J×B
     * </pre>
     *
     * In two dimensions the current and A are along z, and there is no φ.
     */
    public static TransportSystem conducting(double viscosity, Vec force, Conductor conductor) {
        int n = force.size();
        Map<String, Integer> potentials = new LinkedHashMap<>();
        if (n == 3) {
            potentials.put(ELECTRIC_POTENTIAL, 1);
        }
        potentials.put(MAGNETIC_POTENTIAL, n == 3 ? 3 : 1);
        TransportSystem system = incompressible(viscosity, force, potentials);
        int phi = n + 1;
        int ax = system.size() - 3;
        Vec b = magneticField(system, conductor.applied());
        // cross times v is v×B.
        Mat cross = Mat.of(3, (i, j) -> i == j ? Expr.ZERO : b.get(3 - i - j).times(j == (i + 1) % 3 ? 1 : -1));
        Expr sigma = Expr.of(conductor.conductivity());
        for (int c = n == 3 ? 0 : 2; c < 3; c++) {
            system.a0().add(ax + c, ax + c, sigma);
            system.diffuse(ax + c, Expr.of(1 / conductor.permeability()));
            for (int i = 0; i < n; i++) {
                Expr pull = sigma.times(cross.get(i, c));
                system.a0().add(i, ax + c, pull);
                system.s1().add(ax + c, i, sigma.times(cross.get(c, i)));
                for (int j = 0; j < n; j++) {
                    system.s1().add(i, j, pull.times(cross.get(c, j)));
                }
                if (n == 3) {
                    system.a(c).add(i, phi, pull);
                }
            }
            if (n == 3) {
                system.a(c).add(ax + c, phi, sigma);
                system.flux(
                        c,
                        phi,
                        sigma.times(system.all()
                                .rate()
                                .get(ax + c)
                                .minus(cross.times(velocity(system)).get(c))));
            }
        }
        return n == 3 ? system.diffuse(phi, sigma) : system;
    }

    /** The viscosity over that at a reference temperature, by Sutherland's law. */
    public static Expr sutherland(Expr temperature, double reference, double constant) {
        Expr ratio = temperature.times(1 / reference);
        return ratio.times(ratio.sqrt()).times(reference + constant).over(temperature.plus(constant));
    }

    /** B₀ + ∇×A, with three components. */
    public static Vec magneticField(TransportSystem system, Vec applied) {
        return applied.plus(system.field(MAGNETIC_POTENTIAL).orElseThrow().curl());
    }
}

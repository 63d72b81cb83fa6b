package subscale.core.physics.flow;

import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.ProjectedFormula;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Shape;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.scalar.CarryingModel;
import subscale.core.physics.scalar.ScalarModel;

/**
 * Keeps a fluid at rest where the splines cannot hold its pressure P. With P_h the projection of P onto them, the true
 * pressure is p + P − P_h, and p balances the force ∇P_h in place of ∇P. That is needed for a uniform force on a
 * rational patch of divergence-conforming spaces, which have no weights, and for most kinds of {@link Stratification}.
 *
 * @param unresolved P − P_h
 * @param inexactScalar see {@link CarryingModel#inexactScalar}
 */
record Hydrostatics(Vec force, Expr unresolved, Optional<Field> inexactScalar) {
    static Hydrostatics of(ModelSettings settings, Optional<Buoyancy> buoyancy) {
        Vec f = settings.force();
        int n = f.size();
        int weightless = weightless(settings);
        Vec force = Vec.of(n, d -> d < weightless && isUniform(f.get(d)) ? Expr.ZERO : f.get(d));
        Expr unresolved = Expr.ZERO;
        for (int d = 0; d < weightless; d++) {
            if (isUniform(f.get(d))) {
                Expr x = Coordinate.along(d).expr();
                Field projected = asPressure(x, n);
                force = force.plus(projected.gradient().times(f.get(d)));
                unresolved = unresolved.plus(f.get(d).times(x.minus(projected.scalar())));
            }
        }
        Hydrostatics uniform = new Hydrostatics(force, unresolved, Optional.empty());
        return buoyancy.map(some -> uniform.with(some, settings)).orElse(uniform);
    }

    /** The number of coordinates that the splines cannot hold. */
    private static int weightless(ModelSettings settings) {
        return settings.mesh()
                .patch(0)
                .shape()
                .filter(shape -> settings.divConforming() && shape.isRational())
                .map(Shape::dimension)
                .orElse(0);
    }

    private static boolean isUniform(Expr component) {
        return component.symbols().stream().allMatch(symbol -> symbol == Coordinate.T);
    }

    private static Field asPressure(Expr formula, int n) {
        return new ProjectedFormula(new Field("pressure", n, 1, n, false), formula).toField();
    }

    /** The buoyancy acts on what the scalar differs by from the projection of the stratification. */
    private Hydrostatics with(Buoyancy buoyancy, ModelSettings settings) {
        Vec whole = force.plus(buoyancy.force());
        Stratification rest = buoyancy.stratification()
                .filter(some -> !fitsSplines(some, settings))
                .orElse(null);
        if (rest == null) {
            return new Hydrostatics(whole, unresolved, inexactScalar);
        }
        Field phi = buoyancy.scalar();
        Field scalar = new ProjectedFormula(
                        phi, rest.scalar(), ScalarModel.held(phi, settings, given -> rest.scalar()), buoyancy.sampled())
                .toField();
        Expr exact = rest.pressure();
        Field pressure = asPressure(exact, force.size());
        return new Hydrostatics(
                whole.minus(buoyancy.perScalar().times(scalar.scalar())).plus(pressure.gradient()),
                unresolved.plus(exact.minus(pressure.scalar())),
                rest.isLinear() && weightless(settings) > 0 ? Optional.of(scalar) : Optional.empty());
    }

    private static boolean fitsSplines(Stratification rest, ModelSettings settings) {
        Mesh mesh = settings.mesh();
        return rest.scalar().isConstant()
                ? weightless(settings) == 0
                : rest.isLinear()
                        && mesh.isBox()
                        && IntStream.range(0, mesh.dimension())
                                .allMatch(d -> mesh.patch(0).axis(d).degree() > 1);
    }
}

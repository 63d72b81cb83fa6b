package subscale.core.form;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;

/**
 * Equations on a mesh, before they are split among ranks.
 *
 * @param volume the integrand of the weak form
 * @param memory what each {@link PerPoint} number is after a step
 * @param schurLaplacian a pressure Laplacian of the size of the Schur complement, for a saddle-point problem; otherwise
 *     zero
 * @param pointwise the equation of each scalar field at a point, which tells a solver the sizes of the terms; empty if
 *     the problem has no units
 */
public record Problem(
        List<Field> fields,
        Expr volume,
        BoundaryTerms boundary,
        List<HeldMean> heldMeans,
        List<Expr> memory,
        Expr schurLaplacian,
        List<Expr> pointwise) {
    public Problem(
            List<Field> fields,
            Expr volume,
            BoundaryTerms boundary,
            List<HeldMean> heldMeans,
            List<Expr> memory,
            Expr schurLaplacian) {
        this(fields, volume, boundary, heldMeans, memory, schurLaplacian, List.of());
    }

    public Problem(List<Field> fields, Expr volume, BoundaryTerms boundary) {
        this(fields, volume, boundary, List.of(), List.of(), Expr.ZERO);
    }

    public List<Surface> surfaces() {
        return boundary.surfaces();
    }

    /** All terms that tell where and when the boundary data varies, besides the prescribed values. */
    public List<Surface> boundaryData() {
        return Stream.concat(surfaces().stream(), boundary.supplied().stream()).toList();
    }

    public List<Prescribed> prescribed() {
        return boundary.prescribed();
    }

    public OptionalInt floating() {
        return boundary.floating();
    }

    /** Whether the volume terms read the fields of a level. */
    public boolean uses(Level level) {
        return volume.symbols().stream().anyMatch(s -> s instanceof Slot slot && slot.level() == level);
    }

    /** The mass form (w, u) on the same fields with the same prescribed values. */
    public Problem mass() {
        Expr mass =
                Expr.sum(fields.size(), i -> fields.get(i).load(fields.get(i).value()));
        BoundaryTerms held = new BoundaryTerms(prescribed(), List.of(), OptionalInt.empty());
        return new Problem(fields, mass, held, List.of(), List.of(), Expr.ZERO, values());
    }

    private List<Expr> values() {
        return fields.stream()
                .flatMap(field -> field.value().entries().stream())
                .toList();
    }

    /** The mass form under the constraint ∇·u = 0, for a velocity and a pressure that are the first two fields. */
    public Problem solenoidalMass() {
        Field u = fields.get(0);
        Field p = fields.get(1);
        Expr constrained = Expr.sum(
                        fields.size(),
                        i -> i == 1
                                ? Expr.ZERO
                                : fields.get(i).load(fields.get(i).value()))
                .plus(p.test().scalar().times(u.jacobian().trace()))
                .minus(u.test().jacobian().trace().times(p.scalar()));
        BoundaryTerms held = new BoundaryTerms(prescribed(), List.of(), floating());
        List<Expr> equations = new ArrayList<>(u.value().plus(p.gradient()).entries());
        equations.add(u.jacobian().trace());
        equations.addAll(values().subList(equations.size(), Field.count(fields)));
        return new Problem(
                fields,
                constrained,
                held,
                List.of(),
                List.of(),
                p.test().gradient().dot(p.gradient()),
                equations);
    }

    /** The scalar fields that are fixed only up to a constant: the floating one, and multipliers of a gradient. */
    public List<Integer> unanchored() {
        Set<Symbol> used = Expr.symbols(
                Stream.concat(Stream.of(volume), surfaces().stream().map(Surface::integrand))
                        .toList());
        prescribed().forEach(condition -> used.add(new Slot(Level.STATE, condition.field(), Derivative.VALUE)));
        return IntStream.range(0, Field.count(fields))
                .filter(f -> floating().equals(OptionalInt.of(f))
                        || (!Field.evolving(fields)[f] && !used.contains(new Slot(Level.STATE, f, Derivative.VALUE))))
                .boxed()
                .toList();
    }

    /** What a preconditioner inverts: the problem without its memory, and with a share of the Schur Laplacian. */
    public Problem forPreconditioner(double share) {
        Expr stabilised = PerPoint.forgotten(volume).plus(schurLaplacian.times(share));
        return new Problem(fields, stabilised, boundary, heldMeans, List.of(), Expr.ZERO);
    }

    /** The tangent of one of its integrands. */
    public Tangent tangent(Expr integrand) {
        return Tangent.of(Form.of(integrand), Field.evolving(fields));
    }
}

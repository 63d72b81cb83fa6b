package subscale.io.casefile;

import java.util.List;
import java.util.Map;
import subscale.core.algebra.Expr;

/**
 * The condition on one side.
 *
 * @param fields the prescribed values by field name: a velocity for a wall (zero at rest) or an inflow, none for slip
 */
public record Boundary(Kind type, Map<String, List<Expr>> fields) {
    /** What kind of side it is. A velocity given without a type is an inflow. */
    public enum Kind {
        WALL,
        SLIP,
        INFLOW
    }

    /** Whether the whole velocity is held at zero. */
    public boolean isWallAtRest() {
        List<Expr> velocity = fields.get(Field.VELOCITY.name());
        return velocity != null && velocity.stream().allMatch(component -> component.is(0));
    }
}

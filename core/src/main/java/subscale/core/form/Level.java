package subscale.core.form;

import java.util.Optional;

/** Which set of spline coefficients a quantity is taken from. Levels compare by identity. */
public final class Level {
    /** The fields at which the equations are enforced, time level n + α_f. */
    public static final Level STATE = new Level("state");

    /** Their rates of change, time level n + α_m. */
    public static final Level RATE = new Level("rate");

    /** The fields at the end of the step, time level n + 1. */
    public static final Level END = new Level("end");

    /** In a steady solve, the fields for factors that are too rough for Newton's method. They trail the state. */
    public static final Level LAGGED = new Level("lagged");

    /** The homogeneous coordinates of a curved patch. Only the kernels use these. */
    public static final Level SHAPE = new Level("shape");

    /** The test functions, in which a weak form is linear. */
    public static final Level TEST = new Level("test");

    private final String name;
    private final Optional<ProjectedFormula> content;

    /** An auxiliary field, such as a force. Its owner adds it to the {@link Inputs}; tangents take it as given. */
    public Level(String name) {
        this.name = name;
        content = Optional.empty();
    }

    Level(ProjectedFormula content) {
        name = "projected " + content.field().name();
        this.content = Optional.of(content);
    }

    /** What it holds, if that never changes. */
    public Optional<ProjectedFormula> content() {
        return content;
    }

    @Override
    public String toString() {
        return name;
    }
}

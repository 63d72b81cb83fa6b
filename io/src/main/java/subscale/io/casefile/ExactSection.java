package subscale.io.casefile;

import java.util.List;
import java.util.Map;
import subscale.core.algebra.Expr;

/** The {@code [exact]} section. */
final class ExactSection {
    static final Section SECTION = Section.of(
                    "exact", "An exact solution. The run reports the L2 norm of the error of each field given here.")
            .withFields(field -> List.of(field.key("The exact " + field.name() + ".")));

    private ExactSection() {}

    static Map<String, List<Expr>> read(Reading reading) {
        Values values = reading.values(SECTION);
        reading.check(
                () -> Samples.inside(reading, List.of(TimeSection.end(reading))).requireFinite(values));
        return values.fields();
    }
}

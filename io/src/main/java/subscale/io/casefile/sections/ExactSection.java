package subscale.io.casefile.sections;

import java.util.List;
import java.util.Map;
import subscale.core.algebra.Expr;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Values;

/** The {@code [exact]} section. */
public final class ExactSection {
    public static final Section SECTION = Section.of(
                    "exact", "An exact solution. The run reports the L2 norm of the error of each field given here.")
            .withFields(field -> List.of(field.key("The exact " + field.name() + ".")));

    private ExactSection() {}

    public static Map<String, List<Expr>> read(Reading reading) {
        Values values = reading.values(SECTION);
        reading.check(() ->
                TrialPoints.inside(reading, List.of(TimeSection.end(reading))).requireFinite(values));
        return values.fields();
    }
}

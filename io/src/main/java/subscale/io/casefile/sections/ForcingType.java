package subscale.io.casefile.sections;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Values;
import subscale.parallel.operator.Forcing;

/** A way to drive a flow: its keys of {@code [physics]}, and the forcing that they give if they are used. */
public record ForcingType(List<Key<?>> keys, BiFunction<Reading, Values, Optional<Forcing>> read) {}

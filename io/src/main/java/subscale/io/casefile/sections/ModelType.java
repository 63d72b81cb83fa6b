package subscale.io.casefile.sections;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Values;

/** A choice of {@code physics.model}: its keys, its fields, and the model that they make. */
public interface ModelType {
    /** What a model is, which decides the shared keys that apply to it. */
    enum Trait {
        /** It has a velocity, a viscosity, a force and types of boundary. */
        FLUID,
        /** Its velocity has no divergence, so its flow rate can be held. */
        INCOMPRESSIBLE,
        /** It takes a fine-scale model, weak walls and turbulence statistics. */
        LES,
        /** It is solved as a transport system. */
        SYSTEM
    }

    String name();

    Set<Trait> traits();

    /** Its own keys of {@code [physics]}. */
    default List<Key<?>> keys() {
        return List.of();
    }

    List<FieldKeys> fields(Reading reading);

    /** Refuses initial or boundary values that have no meaning in this model. */
    default void checkValues(Reading reading, Values fields, TrialPoints points) {}

    /** Reads its keys. The function is called only once the whole case is valid. */
    Function<ModelSettings, Model> read(Reading reading, Values physics);
}

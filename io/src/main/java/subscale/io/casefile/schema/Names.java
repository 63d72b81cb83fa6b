package subscale.io.casefile.schema;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import subscale.io.text.Spelling;

/** Matches what a user typed to the names of keys and choices. */
public final class Names {
    private Names() {}

    /** The name that is spelt exactly so, or else the first that differs only in letter case. */
    public static Optional<String> match(String typed, Collection<String> names) {
        return names.contains(typed)
                ? Optional.of(typed)
                : names.stream().filter(typed::equalsIgnoreCase).findFirst();
    }

    /** A sentence with the closest name, or with all of them if none is close. */
    public static String advice(String typed, Collection<String> names) {
        return Spelling.suggestion(typed, names).orElse("Choose from: " + String.join(", ", names) + ".");
    }

    /** How a case file spells a choice: {@code EQUAL_ORDER} is {@code equal-order}. */
    public static String of(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

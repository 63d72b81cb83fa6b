package subscale.io.casefile.schema;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import subscale.io.BadInputException;

/** Collects what is wrong with a case, so that the user sees it all at once. */
public final class Problems {
    private static final int MOST_SHOWN = 40;

    private record Problem(long order, String text) {}

    private final Set<Problem> problems = new LinkedHashSet<>();
    private final Set<Origin> closed = new HashSet<>();

    public void add(Origin origin, String key, String message) {
        if (!closed.contains(origin)) {
            problems.add(new Problem(origin.order(), origin.describe(key, message)));
        }
    }

    /** Adds a problem that makes any further remark on its line pointless. */
    void addFinal(Origin origin, String key, String message) {
        add(origin, key, message);
        closed.add(origin);
    }

    /** Throws the problems, one to a line, in the order of the file. */
    public void throwIfAny() {
        if (problems.isEmpty()) {
            return;
        }
        List<String> lines = new ArrayList<>();
        problems.stream()
                .sorted(Comparator.comparingLong(Problem::order))
                .limit(MOST_SHOWN)
                .forEach(problem -> lines.add(problem.text()));
        if (problems.size() > MOST_SHOWN) {
            lines.add("and " + (problems.size() - MOST_SHOWN) + " more problems");
        }
        throw new BadInputException(String.join("\n", lines));
    }
}

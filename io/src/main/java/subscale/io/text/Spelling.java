package subscale.io.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the word that a user probably meant. */
public final class Spelling {
    private static final int LONGEST_WORD = 64;

    private Spelling() {}

    /** A sentence that offers the closest candidate, if any is close. */
    public static Optional<String> suggestion(String word, Collection<String> candidates) {
        if (word.length() > LONGEST_WORD) {
            return Optional.empty();
        }
        String typed = lower(word);
        return candidates.stream()
                .filter(candidate -> candidate.length() <= LONGEST_WORD && isClose(typed, lower(candidate)))
                .min(Comparator.comparingInt(candidate -> distance(typed, lower(candidate))))
                .map(candidate -> "Did you mean \"" + candidate + "\"?");
    }

    private static boolean isClose(String a, String b) {
        boolean abbreviated = Math.min(a.length(), b.length()) >= 3 && (a.contains(b) || b.contains(a));
        return abbreviated || distance(a, b) <= Math.max(a.length(), b.length()) / 3;
    }

    private static String lower(String word) {
        return word.toLowerCase(Locale.ROOT);
    }

    /** The number of insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}

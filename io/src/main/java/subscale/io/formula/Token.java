package subscale.io.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A word of a formula. Operators that have several spellings carry the main one. */
record Token(Kind kind, String text, int column) {
    enum Kind {
        NUMBER,
        NAME,
        OPERATOR,
        END
    }

    private static final Pattern WORD = Pattern.compile("(?<space>[\\s\\h]+)"
            + "|(?<number>(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+−]?\\d++)?)"
            + "|(?<name>[\\p{L}_][\\p{L}\\d_]*+)"
            + "|\\*\\*|[<>=!]=|&&|\\|\\||[-+*/^()<>,!−×·≤≥]");

    private static final Map<String, String> SPELLINGS =
            Map.of("**", "^", "&&", "and", "||", "or", "!", "not", "−", "-", "×", "*", "·", "*", "≤", "<=", "≥", ">=");

    /** The tokens of a formula, closed by one of kind {@code END}. */
    static List<Token> split(String formula) {
        if (formula.length() > Formula.MAX_LENGTH) {
            throw new FormulaException(
                    Formula.MAX_LENGTH + 1, "a formula may have at most " + Formula.MAX_LENGTH + " characters");
        }
        List<Token> tokens = new ArrayList<>();
        Matcher word = WORD.matcher(formula);
        for (int at = 0; at < formula.length(); at = word.end()) {
            if (!word.region(at, formula.length()).lookingAt()) {
                throw new FormulaException(at + 1, unexpected(formula.codePointAt(at)));
            }
            if (word.group("space") == null) {
                tokens.add(of(word));
            }
        }
        tokens.add(new Token(Kind.END, "", formula.length() + 1));
        return tokens;
    }

    private static Token of(Matcher word) {
        String text = word.group();
        String lower = text.toLowerCase(Locale.ROOT);
        int column = word.start() + 1;
        if (word.group("number") != null) {
            return new Token(Kind.NUMBER, text.replace('−', '-'), column);
        }
        if (word.group("name") != null && !List.of("and", "or", "not").contains(lower)) {
            return new Token(Kind.NAME, text, column);
        }
        return new Token(Kind.OPERATOR, SPELLINGS.getOrDefault(text, lower), column);
    }

    private static String unexpected(int character) {
        String advice =
                switch (character) {
                    case '=' -> " Compare with ==.";
                    case '[', ']', '{', '}' -> " Group with ( and ).";
                    case '%' -> " For a remainder write mod(a, b).";
                    case '?', ':' -> " For a choice write if(condition, a, b).";
                    case '&', '|' -> " Join conditions with \"and\" or \"or\"; for a magnitude write abs(a).";
                    case '²', '³' -> " Write a power with ^.";
                    default -> "";
                };
        boolean visible = !Character.isISOControl(character) && Character.getType(character) != Character.FORMAT;
        String shown =
                visible ? '"' + Character.toString(character) + '"' : String.format(Locale.ROOT, "U+%04X", character);
        return "unexpected character " + shown + "." + advice;
    }

    boolean is(String operator) {
        return kind == Kind.OPERATOR && text.equals(operator);
    }

    FormulaException fault(String message) {
        return new FormulaException(column, message);
    }
}

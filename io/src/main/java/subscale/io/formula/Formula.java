package subscale.io.formula;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import subscale.core.algebra.Expr;
import subscale.io.formula.Token.Kind;

/** A formula as a user typed it. Its methods throw {@link FormulaException} if it is malformed. */
public record Formula(String text) {
    static final int MAX_LENGTH = 4096;
    static final int MAX_DEPTH = 64;

    /** Whether a user may give this name to a value: it is one word, and formulas have no other use for it. */
    public static boolean isFreeName(String name) {
        try {
            return new Formula(name).names().contains(name)
                    && !Builtin.isPi(name)
                    && !Builtin.BY_NAME.containsKey(name);
        } catch (FormulaException e) {
            return false;
        }
    }

    public Expr parse(Scope scope) {
        return new Parser(Token.split(text), scope).formula();
    }

    /** The names of the values it uses, in order of first use. */
    public Set<String> names() {
        List<Token> tokens = Token.split(text);
        Set<String> names = new LinkedHashSet<>();
        for (int i = 0; i < tokens.size(); i++) {
            if (isVariable(tokens, i)) {
                names.add(tokens.get(i).text());
            }
        }
        return names;
    }

    /** The formula with one spelling for every token and with the values of constants written out, for comparing. */
    public String canonical(Scope scope) {
        List<Token> tokens = Token.split(text);
        StringBuilder canonical = new StringBuilder();
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.kind() == Kind.NUMBER || isVariable(tokens, i)) {
                Expr value = new Formula(token.text()).parse(scope);
                canonical.append(value.isConstant() ? literal(value.value()) : token.text());
            } else if (token.is("and") || token.is("or") || token.is("not")) {
                canonical.append(' ').append(token.text()).append(' ');
            } else {
                canonical.append(token.text().toLowerCase(Locale.ROOT));
            }
        }
        return canonical.toString().strip();
    }

    private static String literal(double value) {
        String digits = Double.toString(value).replaceFirst("\\.0$", "");
        return digits.startsWith("-") ? "(" + digits + ")" : digits;
    }

    private static boolean isVariable(List<Token> tokens, int index) {
        return tokens.get(index).kind() == Kind.NAME && !tokens.get(index + 1).is("(");
    }
}

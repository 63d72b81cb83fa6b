package subscale.io.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.io.formula.Token.Kind;
import subscale.io.text.Spelling;

/** Recursive descent, with one method for each level of precedence from the loosest to the tightest. */
final class Parser {
    private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

    private final List<Token> tokens;
    private final Scope scope;
    private int position;
    private int depth;

    Parser(List<Token> tokens, Scope scope) {
        this.tokens = tokens;
        this.scope = scope;
    }

    Expr formula() {
        if (peek().kind() == Kind.END) {
            throw peek().fault("the formula is empty");
        }
        Expr result = disjunction();
        if (peek().kind() != Kind.END) {
            throw leftOver();
        }
        return result;
    }

    private Expr disjunction() {
        Expr result = conjunction();
        while (accept("or")) {
            result = Expr.apply(Op.IF, result, Expr.ONE, not(not(conjunction())));
        }
        return result;
    }

    private Expr conjunction() {
        Expr result = negation();
        while (accept("and")) {
            result = Expr.apply(Op.IF, result, not(not(negation())), Expr.ZERO);
        }
        return result;
    }

    private Expr negation() {
        return accept("not") ? not(nested(this::negation)) : comparison();
    }

    private Expr comparison() {
        Expr left = sum();
        if (!COMPARISONS.contains(peek().text())) {
            return left;
        }
        String relation = next().text();
        Expr right = sum();
        if (COMPARISONS.contains(peek().text())) {
            throw peek().fault("comparisons cannot be chained. Write a < b and b < c.");
        }
        return switch (relation) {
            case "<" -> Expr.apply(Op.LESS, left, right);
            case ">" -> Expr.apply(Op.LESS, right, left);
            case "<=" -> Expr.apply(Op.LESS_OR_EQUAL, left, right);
            case ">=" -> Expr.apply(Op.LESS_OR_EQUAL, right, left);
            case "==" -> Expr.apply(Op.EQUAL, left, right);
            default -> not(Expr.apply(Op.EQUAL, left, right));
        };
    }

    private Expr sum() {
        Expr result = product();
        while (peek().is("+") || peek().is("-")) {
            result = next().is("+") ? result.plus(product()) : result.minus(product());
        }
        return result;
    }

    private Expr product() {
        Expr result = signed();
        while (peek().is("*") || peek().is("/")) {
            result = next().is("*") ? result.times(signed()) : result.over(signed());
        }
        return result;
    }

    private Expr signed() {
        if (accept("-")) {
            return nested(this::signed).negate();
        }
        return accept("+") ? nested(this::signed) : power();
    }

    private Expr power() {
        Expr base = operand();
        return accept("^") ? Expr.apply(Op.POW, base, nested(this::signed)) : base;
    }

    private Expr operand() {
        Token token = next();
        if (token.is("(")) {
            Expr inner = nested(this::disjunction);
            close(token);
            return inner;
        }
        return switch (token.kind()) {
            case NUMBER -> number(token);
            case NAME -> peek().is("(") ? call(token) : variable(token);
            case OPERATOR -> throw token.fault("expected a number, a name or \"(\" before \"" + token.text() + "\"");
            case END -> throw token.fault("the formula ends where a number, a name or \"(\" should follow");
        };
    }

    private static Expr number(Token token) {
        double value = Double.parseDouble(token.text());
        if (Double.isInfinite(value)) {
            throw token.fault("the number is too large for double precision");
        }
        return Expr.of(value);
    }

    private Expr variable(Token token) {
        String name = token.text();
        Expr value = scope.names().get(name);
        if (value != null) {
            return value;
        }
        if (Builtin.isPi(name)) {
            return Expr.of(Math.PI);
        }
        String reason = scope.withheld().get(name);
        if (reason != null) {
            throw token.fault(reason);
        }
        if (Builtin.BY_NAME.containsKey(name.toLowerCase(Locale.ROOT))) {
            throw token.fault("\"" + name + "\" is a function. Write " + name + "(...).");
        }
        List<String> known = new ArrayList<>(scope.names().keySet());
        known.add("pi");
        String advice = name.equals("e")
                ? "For the exponential write exp(...)."
                : Spelling.suggestion(name, known).orElse("Known here: " + String.join(", ", known) + ".");
        throw token.fault("unknown name \"" + name + "\". " + advice);
    }

    private Expr call(Token token) {
        Builtin function = function(token);
        Token opening = next();
        List<Expr> arguments = new ArrayList<>();
        if (!peek().is(")")) {
            do {
                arguments.add(nested(this::disjunction));
            } while (accept(","));
        }
        close(opening);
        if (arguments.size() != function.arity()) {
            throw token.fault(token.text() + " takes " + function.arity()
                    + (function.arity() == 1 ? " argument" : " arguments") + ", not " + arguments.size()
                    + (arguments.size() > function.arity() ? ". Decimals take a point, not a comma." : ""));
        }
        return function.body().apply(arguments.toArray(Expr[]::new));
    }

    private Builtin function(Token token) {
        String name = token.text();
        Builtin function = Builtin.BY_NAME.get(name.toLowerCase(Locale.ROOT));
        if (function != null) {
            return function;
        }
        if (scope.names().containsKey(name) || Builtin.isPi(name)) {
            throw token.fault("\"" + name + "\" is not a function. To multiply write " + name + "*(...).");
        }
        Set<String> known = Builtin.BY_NAME.keySet();
        throw token.fault("unknown function \"" + name + "\". "
                + Spelling.suggestion(name, known).orElse("The functions are " + String.join(", ", known) + "."));
    }

    private void close(Token opening) {
        if (!accept(")")) {
            throw peek().kind() == Kind.END ? opening.fault("this \"(\" is never closed") : leftOver();
        }
    }

    /** The fault of a token that follows a complete operand but is no operator. */
    private FormulaException leftOver() {
        Token token = peek();
        if (token.is(")")) {
            return token.fault("this \")\" has no \"(\"");
        }
        if (token.is(",")) {
            return token.fault("unexpected comma. Decimals take a point, as in 0.5.");
        }
        boolean afterNumber = tokens.get(position - 1).kind() == Kind.NUMBER;
        String advice = afterNumber && token.text().matches("[dD]\\d*")
                ? "To multiply write *; a power of ten takes e, as in 1e-3."
                : "To multiply write *.";
        return token.fault("an operator is missing before \"" + token.text() + "\". " + advice);
    }

    private Expr nested(Supplier<Expr> part) {
        if (++depth > Formula.MAX_DEPTH) {
            throw peek().fault("the formula is nested more than " + Formula.MAX_DEPTH + " deep");
        }
        Expr result = part.get();
        depth--;
        return result;
    }

    private static Expr not(Expr condition) {
        return Expr.apply(Op.EQUAL, condition, Expr.ZERO);
    }

    private Token peek() {
        return tokens.get(position);
    }

    private Token next() {
        return tokens.get(position++);
    }

    private boolean accept(String operator) {
        boolean found = peek().is(operator);
        if (found) {
            position++;
        }
        return found;
    }
}

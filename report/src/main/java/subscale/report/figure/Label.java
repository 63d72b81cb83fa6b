package subscale.report.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A line of text with italics, subscripts and superscripts. */
public record Label(List<Span> spans) {
    private static final Pattern MARKUP = Pattern.compile("([_^])\\{([^}]*)}|\\*|[^_^*]+|.");

    /** Where a span sits on the line. */
    public enum Script {
        BASE,
        SUB,
        SUPER
    }

    /** Text in one style. */
    public record Span(String text, boolean italic, Script level) {
        /** An estimate in ems, as no font is measured. */
        double width() {
            double ems = text.codePoints()
                    .mapToDouble(c -> c > 0x2e80 ? 1 : Character.isUpperCase(c) ? 0.68 : c == ' ' ? 0.25 : 0.46)
                    .sum();
            return level == Script.BASE ? ems : 0.72 * ems;
        }
    }

    public Label {
        spans = List.copyOf(spans);
    }

    /** Text as it is, for whatever a user wrote. Characters that XML forbids are replaced. */
    public static Label plain(String text) {
        String legal = text.replaceAll("[[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]&&[^\\n\\t]]", "\uFFFD");
        return new Label(List.of(new Span(legal, false, Script.BASE)));
    }

    /** Our own text, such as <code>*u*^{+}_{rms}</code>. Stars enclose italics. */
    public static Label of(String markup) {
        List<Span> spans = new ArrayList<>();
        parse(markup, Script.BASE, spans);
        return new Label(spans);
    }

    public Label then(Label next) {
        return new Label(Stream.concat(spans.stream(), next.spans.stream()).toList());
    }

    /** The characters without their styles. */
    public String text() {
        return String.join("", spans.stream().map(Span::text).toList());
    }

    double width() {
        return spans.stream().mapToDouble(Span::width).sum();
    }

    /** Cuts out the middle of a label that is too wide, since names often differ only at their ends. */
    Label fitted(double ems) {
        if (width() <= ems) {
            return this;
        }
        int[] points = text().codePoints().toArray();
        int half = (int) (points.length * ems / width() / 2) - 1;
        return plain(new String(points, 0, half) + "…" + new String(points, points.length - half, half));
    }

    private static void parse(String markup, Script level, List<Span> spans) {
        boolean italic = false;
        for (Matcher part = MARKUP.matcher(markup); part.find(); ) {
            if (part.group(1) != null) {
                parse(part.group(2), part.group(1).equals("_") ? Script.SUB : Script.SUPER, spans);
            } else if (part.group().equals("*")) {
                italic = !italic;
            } else {
                spans.add(new Span(part.group(), italic, level));
            }
        }
    }
}

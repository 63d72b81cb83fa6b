package subscale.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import subscale.report.figure.Chart;
import subscale.report.figure.Figure;
import subscale.report.figure.Label;
import subscale.report.results.Subject;

/** The page while sections fill it. */
final class Page {
    private static final String META = """
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="generator" content="Subscale">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; img-src data:; style-src 'unsafe-inline'%s">""";

    private final List<Html> links = new ArrayList<>();
    private final List<Html> sections = new ArrayList<>();
    private final List<Html> blocks = new ArrayList<>();
    private final Map<String, String> figures = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private boolean plays;

    /** A section that fails says so, and the others still appear. */
    void add(Chapter section, Subject subject) {
        try {
            section.content().addTo(this, subject);
        } catch (RuntimeException | LinkageError | InternalError e) {
            boolean explained = e.getClass().getName().startsWith("subscale.");
            warn("The section \"" + section.title() + "\" is incomplete: " + (explained ? e.getMessage() : e));
        }
        endSection(section.title());
    }

    /** Puts what was added since the last section under a heading. */
    void endSection(String title) {
        if (!blocks.isEmpty()) {
            String id = slug(title);
            links.add(Html.of(title).in("a", "href", "#" + id));
            sections.add(Html.join(Html.of(title).in("h2"), Html.join(blocks)).in("section", "id", id));
            blocks.clear();
        }
    }

    void add(Html block) {
        blocks.add(block);
    }

    void paragraph(Label text) {
        add(Html.of(text).in("p"));
    }

    /** Tells both the reader of the page and the caller. */
    void warn(String text) {
        warnings.add(text);
        add(Html.of(text).in("p", "class", "warning"));
    }

    /** The first row is the heading. */
    void table(List<List<Html>> rows) {
        List<Html> lines = new ArrayList<>();
        for (List<Html> row : rows) {
            String tag = lines.isEmpty() ? "th" : "td";
            lines.add(Html.join(row.stream().map(cell -> cell.in(tag)).toList()).in("tr"));
        }
        add(Html.join(lines).in("table").in("div", "class", "table"));
    }

    /** Adds a chart, unless it is empty. */
    void chart(String name, Label caption, Chart chart) {
        if (!chart.isEmpty()) {
            figure(name, caption, chart::draw);
        }
    }

    /** Adds a figure, which is drawn under a name that is unique and safe for a file. */
    void figure(String name, Label caption, Function<String, Figure> drawing) {
        figure(name, caption, drawing, new Html(""));
    }

    /** The same with something above its caption. */
    void figure(String name, Label caption, Function<String, Figure> drawing, Html controls) {
        String unique = slug(name);
        for (int n = 2; figures.containsKey(unique); n++) {
            unique = slug(name) + "-" + n;
        }
        Figure figure = drawing.apply(unique);
        figures.put(unique, figure.svg());
        Html words = Html.join(
                controls,
                Html.of("Figure " + figures.size() + ".").in("b"),
                Html.of(caption),
                Html.of(unique + ".svg").in("code"));
        add(Html.join(
                        new Html(figure.svg()).in("div", "role", "img", "aria-label", caption.text()),
                        words.in("figcaption"))
                .in("figure", "id", "figure-" + unique, "class", figure.wide() ? "wide" : "narrow"));
    }

    /** Gives the page the one script that it may run. */
    void needsPlayer() {
        plays = true;
    }

    /** SVG text by name. */
    Map<String, String> figures() {
        return Map.copyOf(figures);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    String toHtml(String title) {
        String script = resource("player.js");
        String meta = META.replace("%s", plays ? "; script-src 'sha256-" + hash(script) + "'" : "");
        Html head = Html.join(new Html(meta), Html.of(title).in("title"), new Html(resource("report.css")).in("style"));
        Html body = Html.join(
                Html.join(Html.of(title).in("h1"), Html.join(links).in("nav")).in("header"),
                Html.join(sections).in("main"),
                plays ? new Html(script).in("script") : new Html(""));
        return "<!DOCTYPE html>\n"
                + Html.join(head.in("head"), body.in("body"))
                        .in("html", "lang", "en")
                        .markup() + "\n";
    }

    private static String slug(String name) {
        String slug = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        return slug.substring(0, Math.min(slug.length(), 80));
    }

    private static String hash(String script) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has SHA-256", e);
        }
    }

    /** With the line ends that a browser gives it, on which its hash depends. */
    private static String resource(String name) {
        try (InputStream text = Objects.requireNonNull(Page.class.getResourceAsStream(name))) {
            return new String(text.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

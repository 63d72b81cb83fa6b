package subscale.report.page;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import subscale.report.figure.Label;

/** A piece of a page. Text gets in only through {@link #of}, which escapes it. */
record Html(String markup) {
    static Html of(String text) {
        return of(Label.plain(text));
    }

    static Html of(Label label) {
        var markup = new StringBuilder();
        for (Label.Span span : label.spans()) {
            var text = new Html(span.text()
                    .replace("&", "&amp;")
                    .replace("<", "&lt;")
                    .replace(">", "&gt;")
                    .replace("\"", "&quot;"));
            Html styled = span.italic() ? text.in("i") : text;
            markup.append(
                    switch (span.level()) {
                        case BASE -> styled.markup;
                        case SUB -> styled.in("sub").markup;
                        case SUPER -> styled.in("sup").markup;
                    });
        }
        return new Html(markup.toString());
    }

    /** The cells of a row: a user's text, then our markup. */
    static List<Html> row(String name, String... markup) {
        return Stream.concat(Stream.of(Label.plain(name)), Stream.of(markup).map(Label::of))
                .map(Html::of)
                .toList();
    }

    static Html join(List<Html> parts) {
        return new Html(parts.stream().map(Html::markup).collect(Collectors.joining("\n")));
    }

    static Html join(Html... parts) {
        return join(List.of(parts));
    }

    /** This inside an element. The attributes are names and values in turn. */
    Html in(String tag, String... attributes) {
        var open = new StringBuilder("<").append(tag);
        for (int i = 0; i < attributes.length; i += 2) {
            open.append(' ').append(attributes[i]).append("=\"");
            open.append(of(attributes[i + 1]).markup).append('"');
        }
        return new Html(open + ">" + markup + "</" + tag + ">");
    }
}

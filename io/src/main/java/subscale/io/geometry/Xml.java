package subscale.io.geometry;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;
import org.xml.sax.helpers.LocatorImpl;
import subscale.io.BadInputException;

/** An XML element that knows its line. Document types are refused, and with them every entity from outside. */
final class Xml {
    private final String file;
    private final String tag;
    private final int line;
    private final Map<String, String> attributes = new HashMap<>();
    private final List<Xml> children = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();

    private Xml(String file, String tag, int line) {
        this.file = file;
        this.tag = tag;
        this.line = line;
    }

    /** The root element. */
    static Xml parse(String file, String text) {
        Xml document = new Xml(file, "", 1);
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            String plain = without("<?xml", "?>", without("<!--", "-->", text));
            factory.newSAXParser().parse(new InputSource(new StringReader(plain)), new Builder(document));
        } catch (SAXParseException e) {
            String cause = String.valueOf(e.getMessage()).contains("DOCTYPE")
                    ? "a DOCTYPE is not allowed in a geometry file. Remove it."
                    : "this is not valid XML: " + e.getMessage();
            long line = e.getLineNumber() > 0 ? e.getLineNumber() : text.lines().count();
            throw new BadInputException(file + ":" + line + ": " + cause, e);
        } catch (SAXException | IOException e) {
            throw new BadInputException(file + ": this is not valid XML: " + e.getMessage(), e);
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("This Java has no XML support", e);
        }
        return document.children.get(0);
    }

    /** Leaves only the line breaks of some parts. G+Smo allows dashes in comments and text before the declaration. */
    private static String without(String open, String close, String text) {
        StringBuilder kept = new StringBuilder();
        int at = 0;
        for (int from = text.indexOf(open); from >= 0; from = text.indexOf(open, at)) {
            int to = text.indexOf(close, from + open.length());
            if (to < 0) {
                break;
            }
            kept.append(text, at, from)
                    .append(' ')
                    .append(text.substring(from, to).replaceAll("[^\n]+", ""));
            at = to + close.length();
        }
        return kept.append(text, at, text.length()).toString();
    }

    List<Xml> children(String name) {
        return children.stream().filter(child -> child.tag.equals(name)).toList();
    }

    Xml child(String name) {
        return children(name).stream().findFirst().orElseThrow(() -> error("<" + tag + "> needs a <" + name + ">."));
    }

    Optional<String> attribute(String name) {
        return Optional.ofNullable(attributes.get(name)).map(String::strip);
    }

    int integer(String name, int least, int most) {
        Words words =
                words(attribute(name).orElseThrow(() -> error("<" + tag + "> needs the attribute " + name + ".")));
        return words.integer("the " + name + " of <" + tag + ">", least, most);
    }

    String text() {
        return text.toString();
    }

    Words words() {
        return words(text());
    }

    private Words words(String part) {
        return new Words(file, part, line, "<" + tag + ">");
    }

    BadInputException error(String message) {
        return words("").error(message);
    }

    private static final class Builder extends DefaultHandler {
        private final Deque<Xml> open = new ArrayDeque<>();
        private Locator locator = new LocatorImpl();

        Builder(Xml document) {
            open.push(document);
        }

        @Override
        public void setDocumentLocator(Locator where) {
            locator = where;
        }

        @Override
        public void startElement(String uri, String local, String tag, Attributes attributes) {
            Xml element = new Xml(open.element().file, tag, locator.getLineNumber());
            for (int i = 0; i < attributes.getLength(); i++) {
                element.attributes.put(attributes.getQName(i), attributes.getValue(i));
            }
            open.element().children.add(element);
            open.push(element);
        }

        @Override
        public void endElement(String uri, String local, String tag) {
            open.pop();
        }

        @Override
        public void characters(char[] characters, int start, int length) {
            open.element().text.append(characters, start, length);
        }
    }
}

package subscale.report.figure;

import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.io.StringWriter;
import java.text.AttributedCharacterIterator.Attribute;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.batik.svggen.SVGIDGenerator;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import subscale.io.output.Housekeeping;

/** One SVG drawing. Shapes go through Java 2D and Batik; text is left for the viewer to set. */
final class Canvas {
    static final double WIDTH = 400;
    static final double TWO_COLUMNS = 820;
    static final double EM = 14;

    /** One column of a two-column journal, at which the text is 8.4 points high. */
    private static final double MILLIMETRES = 85;

    private static final String SVG = "http://www.w3.org/2000/svg";
    private static final String FONTS = "'Times New Roman', 'Liberation Serif', 'STIX Two Text', Times, serif";

    /** The x-height of Times. It shrinks a larger fallback font to the widths that the layout assumes. */
    private static final String LIKE_TIMES = "font-size-adjust: 0.45";

    private static final double SCRIPT = 0.72;

    static {
        // A stale DISPLAY, as in a batch job, must not make Java 2D look for a screen.
        System.getProperties().putIfAbsent("java.awt.headless", "true");
    }

    private final String name;
    private final double width;
    private final Document document = newDocument();
    private final Element images = element("g", "stroke", "none");
    private final Element texts =
            element("g", "font-family", FONTS, "font-size", EM, "style", LIKE_TIMES, "stroke", "none");
    private final SVGGraphics2D graphics;

    Canvas(String name, boolean wide) {
        this.name = name;
        width = wide ? TWO_COLUMNS : WIDTH;
        SVGGeneratorContext context = SVGGeneratorContext.createDefault(document);
        context.setComment(null);
        context.setPrecision(2);
        // Figures share a page, where ids must differ.
        context.setIDGenerator(new SVGIDGenerator() {
            @Override
            public String generateID(String prefix) {
                return super.generateID(name + "-" + prefix);
            }
        });
        var defaults = new SVGGeneratorContext.GraphicContextDefaults();
        defaults.setFont(new UnopenedFont());
        context.setGraphicContextDefaults(defaults);
        graphics = new SVGGraphics2D(context, false) {
            @Override
            public void setFont(Font font) {
                // JFreeChart sets fonts even for text that it does not draw.
            }
        };
    }

    /** The width that the margins leave to a plot. */
    double room() {
        return Frame.WIDTH + width - WIDTH;
    }

    Graphics2D graphics() {
        return graphics;
    }

    /** Writes on a baseline. The anchor is start, middle or end. */
    Element text(Label label, double x, double y, String anchor) {
        Element text = element("text", "x", x, "y", y, "text-anchor", anchor);
        double height = 0;
        double overhang = 0;
        boolean leaning = false;
        for (Label.Span span : label.spans()) {
            double next =
                    switch (span.level()) {
                        case BASE -> 0;
                        case SUB -> 0.24 * EM;
                        case SUPER -> -0.4 * EM;
                    };
            Element part = element("tspan", "dy", next - height);
            if (span.level() != Label.Script.BASE) {
                part.setAttribute("font-size", number(SCRIPT * EM));
            }
            if (span.level() == Label.Script.SUB && overhang > 0) {
                part.setAttribute("dx", number(-overhang));
            }
            if (span.italic()) {
                part.setAttribute("font-style", "italic");
            }
            // An italic letter leans into what follows it.
            if (span.level() == Label.Script.SUPER && leaning) {
                part.setAttribute("dx", number(0.08 * EM));
            }
            leaning = span.italic();
            part.setTextContent(span.text());
            text.appendChild(part);
            height = next;
            overhang = span.level() == Label.Script.SUPER ? 1.15 * span.width() * EM : 0;
        }
        texts.appendChild(text);
        return text;
    }

    /** Numbers and names an axis along the bottom of a frame. */
    void labelBelow(Scale scale, Rectangle2D frame) {
        for (Scale.Tick tick : scale.ticks()) {
            if (tick.isMajor()) {
                double x = frame.getX() + scale.fraction(tick.value()) * frame.getWidth();
                text(tick.label(), x, frame.getMaxY() + 1.25 * EM, "middle");
            }
        }
        text(scale.title().fitted(Frame.WIDTH / EM), frame.getCenterX(), frame.getMaxY() + 2.6 * EM, "middle");
    }

    /** Numbers and names an axis along the left of a frame. */
    void labelLeft(Scale scale, Rectangle2D frame) {
        double widest = 0;
        for (Scale.Tick tick : scale.ticks()) {
            if (tick.isMajor()) {
                double y = frame.getMaxY() - scale.fraction(tick.value()) * frame.getHeight();
                text(tick.label(), frame.getX() - 5, y + 0.33 * EM, "end");
                widest = Math.max(widest, tick.label().width());
            }
        }
        double x = Math.max(EM, frame.getX() - (widest + 1.2) * EM);
        text(scale.title().fitted(18), x, frame.getCenterY(), "middle")
                .setAttribute("transform", "rotate(-90 " + number(x) + " " + number(frame.getCenterY()) + ")");
    }

    /** Stretches a PNG over an area, beneath all shapes. */
    void image(byte[] png, Rectangle2D area) {
        Element image = box("image", area);
        image.setAttribute("preserveAspectRatio", "none");
        image.setAttributeNS(
                "http://www.w3.org/1999/xlink",
                "xlink:href",
                "data:image/png;base64," + Base64.getEncoder().encodeToString(png));
        images.appendChild(image);
    }

    /** Fills an area, beneath all shapes, with evenly spaced colours from left to right. */
    void gradient(List<String> colours, Rectangle2D area) {
        String id = name + "-colours";
        Element gradient = element("linearGradient", "id", id);
        for (int i = 0; i < colours.size(); i++) {
            gradient.appendChild(element(
                    "stop", "offset", number(100.0 * i / (colours.size() - 1)) + "%", "stop-color", colours.get(i)));
        }
        images.appendChild(gradient);
        Element bar = box("rect", area);
        bar.setAttribute("fill", "url(#" + id + ")");
        images.appendChild(bar);
    }

    Figure finish(double height) {
        Element root = graphics.getRoot();
        // Batik gives its first, empty list of definitions the same id in every drawing.
        root.removeChild(root.getElementsByTagName("defs").item(0));
        root.setAttribute("viewBox", "0 0 " + number(width) + " " + number(height));
        root.setAttribute("width", number(MILLIMETRES * width / WIDTH) + "mm");
        root.setAttribute("height", number(MILLIMETRES * height / WIDTH) + "mm");
        root.setAttribute(Housekeeping.FIGURE_NAME, name);
        root.insertBefore(images, root.getFirstChild());
        root.insertBefore(element("rect", "width", width, "height", height, "fill", "white", "stroke", "none"), images);
        root.appendChild(texts);
        var svg = new StringWriter();
        try {
            Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
            writer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
            writer.transform(new DOMSource(root), new StreamResult(svg));
        } catch (TransformerException e) {
            throw new IllegalStateException("Cannot write the figure " + name, e);
        }
        return new Figure(name, svg.toString(), width > WIDTH);
    }

    private Element box(String tag, Rectangle2D area) {
        return element(tag, "x", area.getX(), "y", area.getY(), "width", area.getWidth(), "height", area.getHeight());
    }

    private Element element(String tag, Object... attributes) {
        Element element = document.createElementNS(SVG, tag);
        for (int i = 0; i < attributes.length; i += 2) {
            Object value = attributes[i + 1];
            element.setAttribute(attributes[i].toString(), value instanceof Double d ? number(d) : value.toString());
        }
        return element;
    }

    private static String number(double value) {
        return Double.toString(Math.round(value * 100) / 100.0);
    }

    private static Document newDocument() {
        try {
            return DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .newDocument();
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("This Java has no XML support", e);
        }
    }

    /** Batik asks for the family of the current font at every shape, and a real font would load the font system. */
    private static final class UnopenedFont extends Font {
        private static final long serialVersionUID = 1;

        UnopenedFont() {
            super(SERIF, PLAIN, 12);
        }

        @Override
        public String getFamily() {
            return SERIF;
        }

        @Override
        public Font deriveFont(Map<? extends Attribute, ?> attributes) {
            return this;
        }
    }
}

package subscale.io.output;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The text of a list of snapshots, in either of two nestings. */
final class Xdmf {
    private final StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    private int depth;

    /** A snapshot file, by its path relative to the XDMF file. */
    record Snapshot(String file, long step, double time, List<Quantity> quantities) {}

    private Xdmf() {}

    /** A temporal collection per patch. In any other nesting ParaView renames the blocks at each time. */
    static String byPatch(List<Lattice> patches, String coordinates, List<Snapshot> snapshots) {
        return document(out -> {
            for (int patch = 0; patch < patches.size(); patch++) {
                out.openCollection(Quantity.group(patch), "Temporal");
                for (Snapshot snapshot : snapshots) {
                    out.grid(patch, patches.get(patch), coordinates, snapshot);
                }
                out.close("Grid");
            }
        });
    }

    /** One temporal collection of all patches, because VisIt reads only the first. */
    static String byTime(List<Lattice> patches, String coordinates, List<Snapshot> snapshots) {
        return document(out -> {
            out.openCollection("fields", "Temporal");
            for (Snapshot snapshot : snapshots) {
                out.openCollection("patches", "Spatial");
                out.time(snapshot);
                for (int patch = 0; patch < patches.size(); patch++) {
                    out.grid(patch, patches.get(patch), coordinates, snapshot);
                }
                out.close("Grid");
            }
            out.close("Grid");
        });
    }

    private static String document(Consumer<Xdmf> grids) {
        var out = new Xdmf();
        out.open("Xdmf", "Version", "2.0");
        out.open("Domain");
        grids.accept(out);
        out.close("Domain");
        out.close("Xdmf");
        return out.xml.toString();
    }

    private void openCollection(String name, String type) {
        open("Grid", "Name", name, "GridType", "Collection", "CollectionType", type);
    }

    private void time(Snapshot snapshot) {
        tag("Time", "Value", Decimal.shortest(snapshot.time())).append("/>\n");
    }

    private void grid(int patch, Lattice lattice, String coordinates, Snapshot snapshot) {
        String points = lattice.nz() + " " + lattice.ny() + " " + lattice.nx();
        open("Grid", "Name", Quantity.group(patch), "GridType", "Uniform");
        time(snapshot);
        tag("Topology", "TopologyType", "3DSMesh", "Dimensions", points).append("/>\n");
        open("Geometry", "GeometryType", "XYZ");
        dataItem(coordinates, FieldSeries.COORDINATES, patch, lattice);
        close("Geometry");
        for (Quantity quantity : snapshot.quantities()) {
            String type = quantity.components() == 1 ? "Scalar" : "Vector";
            open("Attribute", "Name", quantity.name(), "AttributeType", type, "Center", "Node");
            dataItem(snapshot.file(), quantity, patch, lattice);
            close("Attribute");
        }
        close("Grid");
    }

    private void dataItem(String file, Quantity quantity, int patch, Lattice lattice) {
        String shape =
                Arrays.stream(quantity.shape(lattice)).mapToObj(Long::toString).collect(Collectors.joining(" "));
        tag("DataItem", "Dimensions", shape, "NumberType", "Float", "Precision", "8", "Format", "HDF")
                .append('>')
                .append(escape(file + ":/" + quantity.dataset(patch)))
                .append("</DataItem>\n");
    }

    private void open(String name, String... keysAndValues) {
        tag(name, keysAndValues).append(">\n");
        depth++;
    }

    private void close(String name) {
        depth--;
        xml.append("  ".repeat(depth)).append("</").append(name).append(">\n");
    }

    /** Writes a start tag up to its closing bracket. */
    private StringBuilder tag(String name, String... keysAndValues) {
        xml.append("  ".repeat(depth)).append('<').append(name);
        for (int i = 0; i < keysAndValues.length; i += 2) {
            xml.append(' ').append(keysAndValues[i]);
            xml.append("=\"").append(escape(keysAndValues[i + 1])).append('"');
        }
        return xml;
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}

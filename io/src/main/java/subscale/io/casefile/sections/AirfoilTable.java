package subscale.io.casefile.sections;

import java.util.List;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.build.Airfoil;
import subscale.core.geometry.build.Builder;
import subscale.core.geometry.build.CoarseMesh;
import subscale.core.geometry.build.WingSection;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.geometry.AirfoilFile;
import subscale.io.text.TextFile;

/** The {@code [mesh.airfoil]} table. */
final class AirfoilTable {
    /** An airfoil with the file of its points, which a run keeps. */
    record FromFile(Airfoil airfoil, GeometryCopy copy) implements Builder {
        @Override
        public CoarseMesh layout() {
            return airfoil.layout();
        }

        @Override
        public CoarseMesh layout(int degree) {
            return airfoil.layout(degree);
        }
    }

    private static final int LEAST_AROUND = 16;

    private static final Key<GeometryCopy.Read<WingSection>> FILE = Key.optional(
            "file",
            GeometryCopy.type((name, bytes) -> AirfoilFile.parse(name, TextFile.decode(name, bytes))),
            "The section's points, in Selig's or Lednicer's order.");

    private static final Key<String> NACA = Key.of(
                    "naca", Type.TEXT, "0012", "The four or five digits of a NACA section.")
            .excluding(FILE);

    private static final Key<Integer> EDGE = Key.optional(
                    "trailing_edge",
                    Type.word(List.of("sharp", "blunt")),
                    "A blunt edge has a base of its own. A file's is made sharp by drawing the sides together.")
            .documenting("the file's, or sharp");

    private static final Key<Double> CHORD = Key.of("chord", Builders.LENGTH, 1, "The chord.");

    private static final Key<Double> ANGLE = Key.of(
            "angle",
            Type.real("a number from -45 to 45", value -> Math.abs(value) <= 45),
            0,
            "The angle of attack in degrees. The section turns about its nose, and the stream is along x.");

    private static final Key<Integer> TOPOLOGY = Key.of(
            "topology",
            Type.word(List.of("C", "O")),
            "C",
            "A C mesh has patches along the wake, and an O mesh is round.");

    private static final Type<Double> CHORDS =
            Type.real("a number from 2 to 1000", value -> value >= 2 && value <= 1000);
    private static final Key<Double> FAR = Key.of("far_field", CHORDS, 15, "The distance to the inlet, in chords.");
    private static final Key<Double> WAKE = Key.optional("wake", CHORDS, "The length of a C mesh's wake, in chords.")
            .documenting("far_field");

    private static final Key<List<Integer>> ELEMENTS = Builders.elements(
            "Around the airfoil (a multiple of 4, at least " + LEAST_AROUND + "), outwards, and along a C mesh's wake.",
            96,
            32,
            24);

    private AirfoilTable() {}

    static Builders.Table table() {
        return Builders.table(
                "airfoil",
                "An airfoil with its nose at the origin.",
                "`airfoil`, `inlet` and `outlet`",
                List.of(FILE, NACA, EDGE, CHORD, ANGLE, TOPOLOGY, FAR, WAKE, ELEMENTS),
                AirfoilTable::read);
    }

    private static Builder read(Values values) {
        if (Builders.around(values, ELEMENTS) < LEAST_AROUND) {
            throw values.refuse(ELEMENTS, "the profile needs at least " + LEAST_AROUND + " around it");
        }
        boolean round = values.get(TOPOLOGY) == 1;
        if (round && values.has(WAKE)) {
            throw values.refuse(WAKE, "applies only to a C mesh");
        }
        Airfoil airfoil = new Airfoil(
                section(values),
                values.get(CHORD),
                values.get(ANGLE),
                values.get(FAR),
                round ? 0 : values.find(WAKE).orElse(values.get(FAR)),
                values.get(ELEMENTS));
        return values.find(FILE)
                .<Builder>map(file -> new FromFile(airfoil, file.copy()))
                .orElse(airfoil);
    }

    private static WingSection section(Values values) {
        boolean blunt = values.find(EDGE).orElse(0) == 1;
        WingSection given = values.find(FILE).map(GeometryCopy.Read::content).orElse(null);
        if (given == null) {
            try {
                return WingSection.naca(values.get(NACA).strip(), !blunt);
            } catch (GeometryException e) {
                throw values.refuse(NACA, String.valueOf(e.getMessage()));
            }
        }
        if (blunt && given.isSharp()) {
            throw values.refuse(EDGE, "the file's trailing edge is sharp, and cannot be made blunt");
        }
        return values.has(EDGE) && !blunt ? given.closed() : given;
    }
}

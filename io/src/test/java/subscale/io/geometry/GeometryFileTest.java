package subscale.io.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Mesh;
import subscale.io.BadInputException;

/** Each sample is the rectangle [0, 3] × [0, 1] in two patches that meet at x = 1, the second upside down. */
class GeometryFileTest {
    private static final String GEOPDES = """
            # nurbs mesh v.2.1
            2 2 2 1 1
            PATCH 1
            1 1
            2 3
            0 0 1 1
            0 0 0.25 1 1
            0 2 0 2 0 2
            0 0 0.5 0.5 2 2
            2 2 2 2 2 2
            PATCH 2
            1 1
            2 3
            0 0 1 1
            0 0 3 4 4
            1 3 1 3 1 3
            1 1 0.25 0.25 0 0
            1 1 1 1 1 1
            INTERFACE 1
            1 2
            2 1
            -1
            SUBDOMAIN 1
            1 2
            BOUNDARY 7 (the floor)
            2
            1 3
            2 4
            """;

    private static final String GISMO_PATCH = """
            <Geometry type="TensorNurbs2" id="%d"><Basis type="TensorNurbsBasis2"><weights>2 2 2 2</weights>
            <Basis type="TensorBSplineBasis2">
            <Basis type="BSplineBasis" index="0"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
            <Basis type="BSplineBasis" index="1"><KnotVector degree="1" format="B64Float64">
            AAAAAAAAAAAAAAAAAAAAAAAAAAAAAPA/AAAAAAAA8D8=</KnotVector></Basis>
            </Basis></Basis><coefs geoDim="2">%s</coefs></Geometry>
            """;

    private static final String GISMO = """
            <?xml version="1.0"?>
            <xml><!-- two -- patches -->
            <MultiPatch parDim="2"><patches type="id_range">40 41</patches>
            <interfaces>40 2 41 1 0 1 1 0</interfaces>
            <boundary name="boundary7">40 3 41 4</boundary></MultiPatch>
            """ + GISMO_PATCH.formatted(40, "0 0 1 0 0 1 1 1")
            + GISMO_PATCH.formatted(41, "1 1 3 1 1 0 3 0") + "</xml>";

    private static final String MFEM_TOPOLOGY = """
            MFEM NURBS mesh v1.1
            dimension 2
            elements 2  1 3 0 1 4 3  1 3 4 5 2 1
            boundary 2  7 1 0 1  7 1 2 1
            edges 7  0 0 1  0 3 4  0 1 2  0 4 5  1 0 3  1 1 4  1 2 5
            vertices 6
            """;

    private static final String MFEM_GLOBAL = MFEM_TOPOLOGY + """
            knotvectors 2  1 2 0 0 1 1  1 4 0 0 0.25 0.5 1 1
            spacing 1  0 0 1 0 1
            weights 2 2 2 2 2 2 2 2 2 2 2 2
            FiniteElementSpace
            FiniteElementCollection: NURBS1
            VDim: 2
            Ordering: 0
            0 1 3 0 1 3  0 0 1 1 3 3
            0 0 0 1 1 1  0.25 0.5 0.25 0.5 0.25 0.5
            """;

    private static final String MFEM_PATCHES = MFEM_TOPOLOGY + """
            patches
            knotvectors 2  1 2 0 0 1 1  1 2 0 0 1 1 dimension 2
            controlpoints 0 0 2  2 0 2  0 2 2  2 2 2
            knotvectors 2  1 2 0 0 1 1  1 2 0 0 1 1 dimension 2
            controlpoints_cartesian 1 1 5  3 1 5  1 0 5  3 0 5
            """;

    /** The first knot vector is not clamped. */
    private static final String GOTOOLS = """
            200 1 0 0
            3 0
            3 3  -2 -1 0 1 2 3
            2 2  0 0 1 1
            -0.5 0 0  0.5 0 0  1.5 0 0  -0.5 1 0  0.5 1 0  1.5 1 0
            200 1 0 4 255 0 0 255
            2 1
            2 2  0 0 1 1
            2 2  0 0 1 1
            2 2 2  6 2 2  2 0 2  0.6D+01 0 2
            """;

    private static final Map<String, String> SAMPLES = Map.of(
            "geopdes", GEOPDES,
            "geopdes-0.7", GEOPDES.replace("v.2.1\n2 2", "v.0.7\n2"),
            "geopdes-0.6",
                    GEOPDES.replace("v.2.1\n2 2 2 1 1", "v.0.6\n2 2 1").replaceAll("PATCH .\n|SUBDOMAIN 1\n1 2\n", ""),
            "gismo", GISMO,
            "mfem-global", MFEM_GLOBAL,
            "mfem-patches", MFEM_PATCHES,
            "gotools", GOTOOLS);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "geopdes, patch2_umax",
        "geopdes-0.7, patch2_umax",
        "geopdes-0.6, patch2_umax",
        "gismo, patch41_umax",
        "mfem-global, patch1_umax",
        "mfem-patches, patch1_umax",
        "gotools, patch2_umax"
    })
    void everyFormatGivesTheRectangleAsWindowsSavesIt(String format, String outlet) throws IOException {
        Path file = folder.resolve("shape.dat");
        Files.writeString(file, "\uFEFF" + SAMPLES.get(format).replace("\n", "\r\n"), StandardCharsets.UTF_16LE);
        GeometryFile read = GeometryFile.load(file);
        Description description = Description.of(read.mesh(), read.numbers());
        assertThat(description.measure()).isCloseTo(3, within(1e-13));
        assertThat(description.interfaces()).isOne();
        assertThat(read.mesh().joints().get(0).reversed().get(1)).isTrue();
        assertThat(description.boundaries())
                .filteredOn(boundary -> boundary.name().equals(outlet))
                .singleElement()
                .satisfies(boundary -> {
                    assertThat(boundary.min().get(0)).isCloseTo(3, within(1e-13));
                    assertThat(boundary.measure()).isCloseTo(1, within(1e-13));
                });
        if (!format.equals("gotools")) {
            assertThat(read.mesh().boundary("boundary7")).hasSize(2);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"geopdes", "gismo", "mfem-global", "mfem-patches", "gotools"})
    void aDamagedFileIsReadOrRefusedButNeverCrashes(String format) {
        String text = SAMPLES.get(format);
        int refused = 0;
        for (int at = 1; at < text.length(); at++) {
            if (Character.isDigit(text.charAt(at)) && !Character.isDigit(text.charAt(at - 1))) {
                String rest = text.substring(at + 1);
                for (String damage : List.of("", rest, "2000000000" + rest, "-1" + rest, "5" + rest, "0" + rest)) {
                    try {
                        assertThat(Measure.of(GeometryFile.parse("f", text.substring(0, at) + damage)
                                        .mesh()))
                                .isPositive();
                    } catch (BadInputException e) {
                        assertThat(e).hasMessageMatching("f:(\\d+: | .*patch).*");
                        refused++;
                    }
                }
            }
        }
        assertThat(refused).isGreaterThan(100);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            geopdes | 0 0 3 4 4 | 0 0 3,5 4 4 | f:15: expected a knot of patch 2, but found '3,5'
            geopdes | 0 0 3 4 4 | 0 0 5 4 4 | f:15: the knots of patch 2 fall
            geopdes | 0 0 3 4 4 | 0 0 2 4 4 | side umax of patch 1 and side umin of patch 2 are listed as an interface
            geopdes | 1 3 1 3 1 3 | 1 3 1 3 1 3 3 | f:16: a row of 6 coordinates
            geopdes | 2 2 2 1 1 | 2 2 1 0 1 | f:11: 'PATCH 2' is one more
            gismo | 40 3 41 4 | 40 3 42 4 | f:5: there is no patch 42
            gismo | 1 1 3 1 1 0 3 0 | 1 1 3 1 1 0 | f:17: the knots of patch 41 call for 8 coordinates, not 6
            gismo | 1 1 3 1 1 0 3 0 | 1 1 3 0 1 0 3 1 | f: patch 41 is folded
            gismo | TensorNurbs2 | THBSpline2 | f:6: patch 40 is of type 'THBSpline2'
            mfem-global | 7 1 2 1 | 7 1 2 0 | f:4: no element has a side
            mfem-global | NURBS mesh | mesh | f:1: expected 'MFEM NURBS mesh v1.0'
            gotools | 200 1 0 4 | 100 1 0 4 | f:6: patch 2 is of class 100
            """)
    void aFaultIsNamedWithItsPlace(String format, String right, String wrong, String message) {
        assertThatThrownBy(() -> GeometryFile.parse("f", SAMPLES.get(format).replace(right, wrong)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aListedInterfaceBetweenTranslatesIsPeriodic() {
        Mesh mesh = GeometryFile.parse("f", GISMO.replace("</interfaces>", " 40 1 41 2 0 1 1 0</interfaces>"))
                .mesh();
        assertThat(mesh.joints()).extracting(joint -> joint.periodic()).containsExactly(false, true);
        assertThat(mesh.boundaries()).containsOnlyKeys("boundary7", "patch40_vmax", "patch41_vmin");
    }

    @Test
    void namesBecomeBareKeys() {
        Map.of("Wall (top)", "Wall_top", "default", "default_")
                .forEach((name, key) -> assertThat(GeometryFile.parse("f", GISMO.replace("boundary7", name))
                                .mesh()
                                .boundaries())
                        .containsKey(key));
    }

    @Test
    void noEntityIsResolved() throws IOException {
        Path outside = Files.writeString(folder.resolve("outside.txt"), "0 0 1 0 0 1 1 1");
        String text = GISMO.replace("<xml>", "<!DOCTYPE xml [<!ENTITY e SYSTEM '" + outside.toUri() + "'>]><xml>")
                .replace("0 0 1 0 0 1 1 1", "&e;");
        assertThatThrownBy(() -> GeometryFile.parse("f", text)).hasMessageStartingWith("f:2: a DOCTYPE is not allowed");
    }
}

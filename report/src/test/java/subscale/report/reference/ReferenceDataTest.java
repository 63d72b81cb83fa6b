package subscale.report.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.BadInputException;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

class ReferenceDataTest {

    @TempDir
    private Path folder;

    private ReferenceData csv(String text) throws IOException {
        return ReferenceData.read(Files.writeString(folder.resolve("mine.csv"), text));
    }

    private static double[] of(double... values) {
        return values;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y_plus,u_plus\n1.5,2\n30,13.25",
                "\uFEFFY_Plus;U_PLUS\r\n1,5;2\r\n30;13,25\r\n;\r\n",
                "My run, second try\n\n\"y+\", \"U+\", note\n\"30\",\"13,25\",\"a, b\"\n\"1,5\",2,\n",
                "y+ (-),u+ [m/s]\n1.5,2\n30,13.25",
                "y+ [wall units]  U (+)\n1.5 2\n30 13.25",
                "y_plus/(m/s);u_plus, m/s\n1,5;2\n30;13,25",
                "y_plus {1},u_plus in m/s\n1.5,2\n30,13.25",
                "y_plus,u_plus,U,uu\n1.5,2,0.1 m/s,--\n30,13.25,0.7 m/s,7",
                "y_plus,u_plus,U (m/s),U (ft/s)\n1.5,2,0.1,0.33\n30,13.25,0.7,2.3",
                "y_plus,u_plus\n[-],[m/s]\n1.5,2\n30,13.25",
                "# y_plus u_plus\n  1.5   2\n 3.0D1   1.325e+01\n",
                "sep=\t\ny plus\tu plus\t\n1.5\t2\t\n30\t13.25\t\n"
            })
    void readsTablesAsPeopleWriteThem(String text) throws IOException {
        ReferenceData data = csv(text);
        assertThat(data.label()).isEqualTo("mine");
        assertThat(data.tables())
                .isEqualTo(Map.of("profiles", Table.of("y_plus", of(1.5, 30)).with("u_plus", of(2, 13.25))));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,b/1,2 | found no header",
                "y_plus,u_plus | found no header",
                "y_plus,u_plus/1,5,2,5 | mine.csv:2: this line has 4 cells",
                "y_plus,u_plus/1,2/3,fast | mine.csv:3: \"fast\" is not a number",
                "y_plus;u_plus/1,5;2/1.234;3 | one decimal mark",
                "y_plus,u_plus,U_plus/1,2,3 | appears twice"
            })
    void namesWhatIsWrong(String text, String message) {
        assertThatThrownBy(() -> csv(text.replace('/', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y,y+,U,dU/dy,uu,vv,uv\n0.01,1,1,1,0.25,0,0\n1,100,17,0,9,1,-0.5",
                "y,y+,U+,U/Ub,ur_rms,uz_rms,uzur\n0.01,1,1,0.1,0,0.5,0\n1,100,17,1.1,1,3,0.5"
            })
    void knowsWallUnitsByTheirValues(String text) throws IOException {
        Table profiles = csv(text).tables().get("profiles");
        assertThat(profiles.column("u_plus")).containsExactly(1, 17);
        assertThat(profiles.column("u_rms_plus")).containsExactly(0.5, 3);
        assertThat(profiles.column("v_rms_plus")).containsExactly(0, 1);
        assertThat(profiles.column("uv_plus")[1]).isEqualTo(-0.5);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y,y+,U,uu\n0.01,1,0.06,0.001\n1,100,1.1,0.03",
                "y,y+,U,uu\n2e-5,1,0.85,0.1\n2e-3,100,14.4,5",
                "y,y+,U\n0.01,,0.06\n1,,1.1"
            })
    void takesNoOtherUnitsForWallUnits(String text) throws IOException {
        assertThat(csv(text).tables()).containsOnlyKeys("line");
    }

    private void writeSet(String stem, int reTau) throws IOException {
        String header = "# Flows up to Re_tau=590\n# ny = 3,  Re = " + reTau;
        Files.writeString(
                folder.resolve(stem + ".means"),
                header + "\n# y y+ Umean Pmean\n0 0 0 0\n.5 " + reTau / 2 + " 12 0\n1 " + reTau + " 16 0\n");
        Files.writeString(
                folder.resolve(stem + ".reystress"),
                header + "\n# y y+ R_uu R_uv\n0 0 0 0\n.5 " + reTau / 2 + " 9 -.5\n1 " + reTau + " 1 0\n");
        Files.writeString(folder.resolve(stem + ".zspec.10"), header + ", y+ = 9.5\n# k_z E_uu E_pp\n0 1 2\n3 4 5\n");
    }

    @Test
    void choosesAmongTheSetsOfAFolderAlsoFromTheRunsCopy() throws IOException {
        writeSet("low", 100);
        writeSet("high", 400);
        ReferenceData high = ReferenceData.read(folder, 250);
        assertThat(high).isEqualTo(ReferenceData.read(folder.resolve("high")));
        assertThat(high.scalars())
                .isEqualTo(Map.of(
                        "re_tau", 400.0,
                        "bulk_velocity_plus", 10.0,
                        "centre_velocity_plus", 16.0,
                        "skin_friction", 0.02,
                        "u_rms_plus_peak", 3.0,
                        "uv_plus_peak", 0.5,
                        "spectrum_0_y_plus", 9.5));
        assertThat(high.tables().get("spectrum_z_0").column("pp")).containsExactly(2, 5);
        assertThatThrownBy(() -> ReferenceData.read(folder)).hasMessageContaining("several data sets");
        assertThatThrownBy(() -> ReferenceData.read(folder.resolve("hig"))).hasMessageContaining("no such file");

        RunFolder run = RunFolder.at(folder);
        References.of(List.of(folder), ReferenceColumns.OF_A_FLOW).keepIn(run);
        assertThat(References.kept(run).nearest(250)).containsExactly(high);
        References.NONE.keepIn(run);
        assertThat(References.kept(run).sources()).isEmpty();
    }

    @Test
    void tabulatesWhatBothSidesHave() {
        Table ours = Table.of("y_plus", of(10, 100, 1000, 2000))
                .with("u_plus", of(1, 16.5, 21, 30))
                .with("u_plus_error", of(0, 0.1, 0.2, 0.3))
                .with("uv_plus", of(0, -0.9, -0.5, 0));
        Table theirs = Table.of("y_plus", of(10, 1000)).with("u_plus", of(10, 20));
        List<Differences.Row> rows = Differences.of(
                new StatisticsFile(ours, Map.of(), Map.of("skin_friction", 0.019, "skin_friction_error", 0.001)),
                new ReferenceData(
                        "", Map.of("profiles", theirs), Map.of("bulk_velocity_plus", 10.0, "uv_plus_peak", 0.75)));
        assertThat(rows.stream().mapToDouble(Differences.Row::percent).toArray())
                .containsExactly(of(-5, 10, 20), within(1e-9));
        assertThat(rows).extracting(Differences.Row::error).containsExactly(0.001, 0.1, Double.NaN);
    }

    @Test
    void takesTheRowsThatLieOnALine() throws IOException {
        OnLine line = new OnLine(Table.of("distance", of(0, 2))
                .with("x", of(4, 4))
                .with("y", of(1, -1))
                .with("u_mean", of(0, 0))
                .with("u_rms", of(0, 0)));
        Table expected = Table.of("y", of(0.5)).with("u_mean", of(7));
        assertThat(line.rowsOf(csv("x,y,u\n4,0.5,7\n6,0.5,8\n4,3,9").tables().get("line")))
                .contains(expected);
        assertThat(line.rowsOf(csv("distance,u\n0.5,7").tables().get("line"))).contains(expected);
        assertThat(line.rowsOf(csv("x,v\n4,7").tables().get("line"))).isEmpty();
    }

    @Test
    void keepsColumnsThatHaveUnitsAndNamesThoseItLeavesOut() throws IOException {
        Path file = Files.writeString(
                folder.resolve("line.csv"),
                "y,u (m/s),v,u (rms),T [K],station\n0.1,-0.05,1,4,300,A\n0.3,-0.125,2,5,310,B\n");
        List<String> notes = new ArrayList<>();
        Table table = ReferenceData.readAll(file, new ReferenceColumns(List.of("T"), notes::add))
                .get(0)
                .tables()
                .get(ReferenceData.LINE);
        assertThat(table.names()).containsExactly("y", "u", "v", "u_rms", "t");
        assertThat(table.column("u")).containsExactly(-0.05, -0.125);
        assertThat(notes).singleElement().asString().endsWith("left out: \"station\".");
    }

    @Test
    void readsTheNamesOfPublishedTables() throws IOException {
        assertThat(csv("#  y/h  U/Ub  uu/Ub^2  minus_uv\n#\n 1 2 9 4\n")
                        .tables()
                        .get(ReferenceData.LINE))
                .isEqualTo(Table.of(List.of("y", "u", "u_rms", "uv"), new double[][] {{1}, {2}, {3}, {-4}}));
        assertThat(csv("x,tau_w,p\n1,2,3\n").tables())
                .isEqualTo(
                        Map.of(ReferenceData.WALL, Table.of(List.of("x", "cf", "cp"), new double[][] {{1}, {4}, {6}})));
        assertThat(csv("t,torque_inner\n1,2\n")
                        .tables()
                        .get(ReferenceData.HISTORY)
                        .names())
                .containsExactly("time", "torque_z_inner");
        assertThat(csv("quantity,y,value\nvv,1,4\nuv,2,5\n").tables().get(ReferenceData.LINE))
                .isEqualTo(
                        Table.of("y", of(1, 2)).with("v_rms", of(2, Double.NaN)).with("uv", of(Double.NaN, 5)));
        assertThatThrownBy(() -> csv("x/h,y_mm,U\n1,2,3\n")).hasMessageContaining("y_mm has a unit of its own");
    }

    @Test
    void filesThatBeginAlikeAreOneSourceWithStationsFromTheirNames() throws IOException {
        Files.writeString(folder.resolve("dns_re10_x0.5.dat"), "y u\n1 2\n");
        Files.writeString(folder.resolve("dns_re10_x-2.dat"), "y v\n3 4\n");
        Files.writeString(folder.resolve("dns_re100_x2.dat"), "y u\n5 6\n");
        Table line = ReferenceData.read(folder.resolve("dns_re10")).tables().get(ReferenceData.LINE);
        assertThat(line.column("x")).containsExactly(-2, 0.5);
        assertThat(line.column("u")).containsExactly(Double.NaN, 2);
        assertThatThrownBy(() -> ReferenceData.read(folder.resolve("dns")))
                .hasMessageContaining("several Reynolds numbers");
    }

    @Test
    void eachRowOfPublishedFiguresIsASourceAlsoInTheRunsCopy() throws IOException {
        String rows = IntStream.range(0, 12)
                .mapToObj(i -> "A" + i + ",LES,100,,0." + i + "\n")
                .collect(Collectors.joining());
        Path file = Files.writeString(folder.resolve("table.csv"), "source,method,Re,cd,St\n" + rows);
        RunFolder run = RunFolder.at(folder);
        References.of(List.of(file), ReferenceColumns.OF_A_FLOW).keepIn(run);
        assertThat(References.kept(run).nearest(Double.NaN))
                .hasSize(12)
                .endsWith(new ReferenceData("A11, LES, Re 100", Map.of(), Map.of("strouhal", 0.11)));
    }

    @Test
    void crowdedPointsCountForNoMoreInADifference() {
        Gap gap = Gap.between(of(0, 4), of(0, 4), of(0, 0, 0, 0, 2, 4, 9), of(-4, -4, -4, -4, 2, 4, 0));
        assertThat(gap).isEqualTo(new Gap(1, 2, 4));
    }

    @Test
    void aRemarkInBracketsDoesNotRepeatAColumn() throws IOException {
        assertThat(csv("y (m),u (std),u\n0.1,9,1\n0.3,9,2\n").tables().get(ReferenceData.LINE))
                .isEqualTo(Table.of("y", of(0.1, 0.3)).with("u", of(1, 2)));
    }
}

package subscale.report.page;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import subscale.report.figure.Axis;
import subscale.report.figure.Label;
import subscale.report.page.Overlay.Column;
import subscale.report.results.Source;
import subscale.report.results.Subject;

/** The history's energy budget, with related terms in one figure. */
final class EnergyPlots {
    private record Group(String name, String symbol, String caption, List<Column> columns) {
        Group(String name, String symbol, String caption, Column... columns) {
            this(name, symbol, caption, List.of(columns));
        }
    }

    private static final List<Group> GROUPS = List.of(
            new Group(
                    "energy",
                    "Energy",
                    "Kinetic energy: ½|*u*|^{2} of the large scales, and ½|*u* + *u*′|^{2} in total.",
                    Column.of("kinetic_energy", "Large-scale energy"),
                    Column.of("total_energy", "Total energy")),
            new Group(
                    "energy-fine",
                    "Energy",
                    "The rest of the total: small-scale energy ½|*u*′|^{2} and cross energy *u*·*u*′.",
                    Column.of("small_scale_energy", "Small-scale energy"),
                    Column.of("cross_energy", "Cross energy")),
            new Group(
                    "energy-terms",
                    "Rate",
                    "The dissipation and its terms, and the power of the force if there is one.",
                    Column.of("dissipation", "Dissipation"),
                    Column.of("viscous_dissipation", "Viscous dissipation"),
                    Column.of("small_scale_dissipation", "Small-scale dissipation"),
                    Column.of("divergence_dissipation", "Divergence dissipation"),
                    Column.of("power_input", "Power input")),
            new Group(
                    "energy-fraction",
                    "Small-scale fraction",
                    "The share of the dissipation terms that is not viscous.",
                    Column.of("small_scale_fraction", "")),
            new Group(
                    "energy-created",
                    "Rate",
                    "The terms by which the method creates energy, where they are positive.",
                    Column.of("created_by_convection", "Created by convection"),
                    Column.of("created_by_viscosity", "Created by viscosity"),
                    Column.of("created_by_time", "Created in time")),
            new Group(
                    "energy-defect",
                    "Energy defect",
                    "The rate of the total energy, plus the dissipation terms, less the power.",
                    Column.of("energy_defect", "")),
            new Group(
                    "divergence",
                    "max |∇·*u*|",
                    "The largest divergence at a quadrature point.",
                    Column.of("max_divergence", "")),
            new Group("momentum", "Momentum", "The volume mean of *u* + *u*′.", components("momentum", "Momentum")),
            new Group(
                    "momentum-source",
                    "Momentum source",
                    "The volume mean of −½(∇*u*)*u*′, by which GLSDD changes the momentum.",
                    components("momentum_source", "Source")));

    /** A momentum that a symmetry keeps at zero is left out, up to this share of its scale. */
    private static final double ROUND_OFF = 1e-12;

    private EnergyPlots() {}

    private static Column[] components(String name, String label) {
        return Stream.of("x", "y", "z")
                .map(axis -> Column.of(name + "_" + axis, label + " along *" + axis + "*"))
                .toArray(Column[]::new);
    }

    private static boolean appliesTo(Subject subject) {
        return subject.runs().stream().anyMatch(run -> run.history("energy_defect").length > 2);
    }

    /** The columns that other sections can leave out. */
    static Set<String> covered(Subject subject) {
        return GROUPS.stream()
                .filter(group -> appliesTo(subject))
                .flatMap(group -> group.columns().stream())
                .map(Column::name)
                .collect(Collectors.toSet());
    }

    static void addTo(Page page, Subject subject) {
        if (!appliesTo(subject)) {
            return;
        }
        // A reference may go on for longer than the runs.
        Axis x = Axis.linear(Label.of("*t*")).between(Double.NaN, largest(subject, "time"));
        double speed = Math.sqrt(largest(subject, "kinetic_energy"));
        for (Group group : GROUPS) {
            double noise = group.name().startsWith("momentum") ? ROUND_OFF * speed : 0;
            List<Column> shown = group.columns().stream()
                    .filter(column -> largest(subject, column.name()) > noise)
                    .toList();
            boolean alone = shown.size() == 1 && group.columns().size() > 1;
            Axis y = Axis.linear(alone ? shown.get(0).label() : Label.of(group.symbol()));
            new Overlay(group.name(), Label.of(group.caption()), Source.HISTORY, "time", x, y, shown)
                    .addTo(page, subject);
        }
    }

    private static double largest(Subject subject, String column) {
        return subject.runs().stream()
                .mapToDouble(run -> run.largest(column))
                .max()
                .orElse(0);
    }
}

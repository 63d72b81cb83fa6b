package subscale.simulation.observe;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.form.Field;
import subscale.core.physics.Model;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.sections.OutputSection;
import subscale.io.casefile.sections.Sampling;
import subscale.simulation.setup.DerivedQuantity;
import subscale.simulation.setup.Setup;

/**
 * The names in a run's files. Many are made by joining the user's names, so two things can end up with the same one,
 * and one would replace the other.
 */
public record OutputNames(Setup setup, Sampling sampling, OutputSection output, boolean statistics) {
    /** HDF5 and file systems allow 255 bytes, and a checkpoint puts a prefix before a column's name. */
    private static final int LONGEST_BYTES = 240;

    /** Two things with one name in a file, or a name that is too long, and the key at which to mend that. */
    public record Fault(String key, String message) {}

    /** @param key where the user chose a part of it; empty if it is ours alone */
    private record Name(String text, String meaning, String key) {}

    private static final String UNKNOWNS = "physics.unknowns";
    private static final String DERIVED = "output.derived.";

    public List<Fault> faults() {
        List<Fault> faults = new ArrayList<>(faults("history.csv", history()));
        faults.addAll(faults("probes.csv", probes()));
        if (!sampling.lines().isEmpty()) {
            faults.addAll(faults("the files of the lines", lines()));
        }
        if (statistics || sampling.averages().filter(Sampling.Averages::fields).isPresent()) {
            faults.addAll(faults(
                    "the mean fields",
                    withErrors(
                            Stream.concat(fields(), covariances()),
                            name -> statistics && !setup.derived().isEmpty())));
        }
        if (output.fields()) {
            faults.addAll(faults("the field files", Stream.concat(fields(), derived())));
            // Some file systems ignore letter case.
            faults.addAll(faults(
                    "walls/",
                    walls().stream()
                            .map(wall -> ofBoundary(
                                    ConsistentFlux.plain(wall).toLowerCase(Locale.ROOT) + ".csv",
                                    "the stress on",
                                    wall))));
        }
        return faults;
    }

    /** The names of the files in {@code walls/}, without their ending. */
    public List<String> wallFiles() {
        return output.fields() ? walls().stream().map(ConsistentFlux::plain).toList() : List.of();
    }

    private List<String> atPoints() {
        return FieldMoments.names(setup);
    }

    private static List<Fault> faults(String file, Stream<Name> names) {
        Map<String, Name> seen = new HashMap<>();
        List<Fault> faults = new ArrayList<>();
        names.forEach(name -> {
            Name first = seen.putIfAbsent(name.text, name);
            String quoted = TomlText.excerpt(name.text) + " in " + file;
            if (first != null) {
                faults.add(new Fault(
                        name.key.isEmpty() || first.key.startsWith(DERIVED) ? first.key : name.key,
                        quoted + " would name both " + first.meaning + " and " + name.meaning + "."));
            } else if (name.text.getBytes(UTF_8).length > LONGEST_BYTES) {
                faults.add(new Fault(name.key, quoted + " would be longer than " + LONGEST_BYTES + " bytes."));
            }
        });
        return faults;
    }

    private Stream<Name> history() {
        Model model = setup.model();
        List<Name> names = new ArrayList<>();
        for (Field field : model.followed()) {
            Stream.of("mean", "variance", "min", "max")
                    .forEach(what -> names.add(
                            new Name(field.name() + "_" + what, "the " + what + " of " + field.name(), UNKNOWNS)));
        }
        model.fluxes()
                .forEach(flux -> names.add(ofBoundary(
                        BoundaryFluxes.column(flux.field(), flux.boundary()),
                        "the flux of " + flux.field().name() + " through",
                        flux.boundary())));
        walls().forEach(wall -> names.add(ofBoundary("force_x_" + ConsistentFlux.plain(wall), "the force on", wall)));
        return Stream.concat(ours(model.means(true).keySet()), names.stream());
    }

    private Set<String> walls() {
        return Walls.named(setup).keySet();
    }

    private Stream<Name> probes() {
        List<Name> values = values().toList();
        return sampling.probes().keySet().stream().flatMap(probe -> values.stream()
                .map(value -> new Name(probe + "_" + value.text, value.meaning + " at " + probe, "probes." + probe)));
    }

    private Stream<Name> lines() {
        Stream<Name> means =
                values().map(value -> new Name(value.text + "_mean", "the mean of " + value.text, value.key));
        Stream<Name> averages = withErrors(Stream.concat(means, covariances()), name -> true)
                .filter(name -> statistics || sampling.averages().isPresent());
        return Stream.of(ours(List.of("distance", "x", "y", "z")), values(), averages)
                .flatMap(Function.identity());
    }

    private static Stream<Name> withErrors(Stream<Name> names, Predicate<Name> hasError) {
        return names.flatMap(name -> hasError.test(name)
                ? Stream.of(name, new Name(name.text + Batches.ERROR, "the error of " + name.text, name.key))
                : Stream.of(name));
    }

    private Stream<Name> values() {
        List<String> names = atPoints();
        Stream<Name> fields = setup.model().shown().stream()
                .flatMap(field -> names.subList(field.first(), field.first() + field.components()).stream()
                        .map(name -> new Name(name, of(field).meaning, UNKNOWNS)));
        return Stream.concat(fields, formulas("", "the formula "));
    }

    private Stream<Name> formulas(String ending, String meaning) {
        return setup.derived().stream()
                .map(DerivedQuantity::name)
                .map(name -> new Name(name + ending, meaning + name, DERIVED + name));
    }

    private Stream<Name> fields() {
        return Stream.concat(setup.model().shown().stream().map(OutputNames::of), formulas("", "the formula "));
    }

    private Stream<Name> derived() {
        return Stream.concat(
                ours(setup.model().derived().keySet()),
                ours(output.backscatter() ? List.of("backscatter") : List.of()));
    }

    private Stream<Name> covariances() {
        FieldMoments moments = FieldMoments.of(
                setup,
                setup.lesFlow().isPresent() || (statistics && !setup.derived().isEmpty()));
        return Stream.concat(
                moments.pairs().stream()
                        .map(pair -> new Name(
                                moments.name(pair),
                                "a second moment of " + atPoints().get(pair.a()),
                                UNKNOWNS)),
                formulas("_rms", "the rms of "));
    }

    private static Name of(Field field) {
        return new Name(field.name(), "the unknown " + field.name(), UNKNOWNS);
    }

    private static Name ofBoundary(String text, String meaning, String boundary) {
        return new Name(text, meaning + " " + TomlText.excerpt(boundary), TomlText.dotted("boundary", boundary));
    }

    private static Stream<Name> ours(Collection<String> texts) {
        return texts.stream().map(text -> new Name(text, "the built-in " + text, ""));
    }
}

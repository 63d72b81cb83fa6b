package subscale.simulation.setup;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import subscale.core.form.Field;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.PlaneCut;
import subscale.core.geometry.PlaneGrid;
import subscale.core.space.Index;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.schema.Names;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.sections.Interval;
import subscale.io.casefile.sections.SliceSection;
import subscale.io.output.Lattice;

/**
 * A slice of a case, checked against its mesh and its model.
 *
 * @param miss the refusal if none of its points turns out to lie in the domain
 */
public record SlicePlane(
        String name,
        SliceSection settings,
        PlaneCut cut,
        PlaneGrid grid,
        List<String> fields,
        Supplier<BadInputException> miss) {
    public static List<SlicePlane> all(Case input, Setup setup) {
        return input.sampling().slices().keySet().stream()
                .map(name -> of(input, setup, name))
                .toList();
    }

    /** Refuses a slice that misses the domain, or asks for something that the model does not have. */
    public static SlicePlane of(Case input, Setup setup, String name) {
        SliceSection settings = Objects.requireNonNull(input.sampling().slices().get(name));
        Vocabulary known = setup.vocabulary();
        for (String field : settings.fields()) {
            if (known.find(field).isEmpty()) {
                throw input.refusal(
                        "slices." + name + ".fields",
                        TomlText.excerpt(field) + " is not a field or a derived quantity. "
                                + Names.advice(field, known.names()));
            }
        }
        List<String> fields = settings.fields().isEmpty()
                ? Stream.concat(
                                setup.model().shown().stream().map(Field::name),
                                known.derived().stream().map(DerivedQuantity::name))
                        .toList()
                : settings.fields();
        PlaneCut cut =
                new PlaneCut(setup.mesh(), triple(settings.point().stream()), triple(settings.normal().stream()));
        Optional<Bounds> box = Optional.of(settings.box())
                .filter(ranges -> !ranges.isEmpty())
                .map(ranges -> {
                    Bounds bounds = new Bounds();
                    bounds.add(triple(ranges.stream().map(Interval::min)));
                    bounds.add(triple(ranges.stream().map(Interval::max)));
                    return bounds;
                });
        PlaneGrid grid = cut.grid(box, settings.points()).orElseThrow(() -> miss(input, name));
        return new SlicePlane(name, settings, cut, grid, fields, () -> miss(input, name));
    }

    private static BadInputException miss(Case input, String name) {
        boolean boxed = input.settings().containsKey("slices." + name + ".box");
        return input.refusal("slices." + name, "this plane does not cut the domain" + (boxed ? " within its box" : ""));
    }

    private static double[] triple(Stream<Double> coordinates) {
        return Arrays.copyOf(coordinates.mapToDouble(Double::doubleValue).toArray(), 3);
    }

    /** Its points as the files have them. A plane normal to an axis has a single point along that. */
    public Lattice lattice() {
        int thin = grid.normalAxis().orElse(2);
        Index size = Index.of(d -> d == thin ? 1 : d == (thin == 0 ? 1 : 0) ? grid.columns() : grid.rows());
        return new Lattice(size, grid.normalAxis().isPresent() ? 0 : 3, at -> grid.position((int) size.flatten(at)));
    }
}

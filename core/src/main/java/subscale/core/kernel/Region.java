package subscale.core.kernel;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Side;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.space.LocalSpace;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/** Points to work on: some elements of a local block, a rule for each direction, and the side if they lie on one. */
public record Region(LocalBlock block, Block elements, List<Rule> rules, Optional<Side> side) {
    public Region {
        rules = List.copyOf(rules);
    }

    /** The rank's elements, with the Gauss rule of the method. */
    public static List<Region> volume(LocalSpace space) {
        return inBlocks(space, (patch, d) -> Rule.gauss(space.mesh().quadraturePoints(patch.axis(d))));
    }

    public static List<Region> gauss(LocalSpace space, int points) {
        Rule rule = Rule.gauss(points);
        return sampled(space, direction -> rule);
    }

    /** The rank's elements, with a rule for each direction that the mesh has. */
    public static List<Region> sampled(LocalSpace space, IntFunction<Rule> rule) {
        return inBlocks(space, (patch, d) -> rule.apply(d));
    }

    private static List<Region> inBlocks(LocalSpace space, BiFunction<Patch, Integer, Rule> rule) {
        return space.blocks().stream()
                .map(block -> new Region(
                        block,
                        block.block(),
                        IntStream.range(0, 3)
                                .mapToObj(d -> d < space.mesh().dimension() ? rule.apply(block.patch(), d) : Rule.at(0))
                                .toList(),
                        Optional.empty()))
                .toList();
    }

    /** The rank's share of some faces, with the Gauss rule along them. */
    public static List<Region> surface(LocalSpace space, List<Face> faces) {
        List<Region> regions = new ArrayList<>();
        for (Region volume : volume(space)) {
            for (Face face : faces) {
                Block all = volume.elements();
                if (all.touches(space.mesh(), face)) {
                    int d = face.side().direction();
                    int layer = face.side().isUpper() ? all.to().get(d) - 1 : 0;
                    List<Rule> rules = new ArrayList<>(volume.rules());
                    rules.set(d, Rule.end(face.side().isUpper()));
                    regions.add(new Region(
                            volume.block(), all.slice(d, layer, layer + 1), rules, Optional.of(face.side())));
                }
            }
        }
        return regions;
    }

    /** The least box of these elements outside which the functions of some local points are zero; empty if all are. */
    public Optional<Region> around(IntPredicate points) {
        Patch patch = block.patch();
        Index first = elements.firstFunction(patch);
        List<Index> functions = new ArrayList<>();
        elements.functions(patch).forEach(at -> {
            if (points.test(block.point(first.plus(at)))) {
                functions.add(first.plus(at));
            }
        });
        Block box = elements;
        for (int d = 0; d < patch.dimension() && !functions.isEmpty(); d++) {
            int direction = d;
            Basis axis = patch.axis(d);
            IntSummaryStatistics used =
                    functions.stream().mapToInt(at -> at.get(direction)).summaryStatistics();
            IntSummaryStatistics within = IntStream.range(
                            box.from().get(d), box.to().get(d))
                    .filter(e -> axis.end(e) > used.getMin() && axis.first(e) <= used.getMax())
                    .summaryStatistics();
            box = box.slice(d, within.getMin(), within.getMax() + 1);
        }
        return functions.isEmpty() ? Optional.empty() : Optional.of(new Region(block, box, rules, side));
    }

    /** Whether these are all the quadrature points of the block. */
    boolean isVolume() {
        Rule gauss = Rule.gauss(rules.get(0).size());
        return side.isEmpty()
                && gauss.size() > block.patch().highestDegree()
                && rules.stream()
                        .limit(block.patch().dimension())
                        .allMatch(rule -> rule.size() == gauss.size() && rule.point(0) == gauss.point(0));
    }

    AxisTable table(int direction) {
        return new AxisTable(
                block.patch().axis(direction),
                rules.get(direction),
                elements.from().get(direction),
                elements.to().get(direction));
    }
}

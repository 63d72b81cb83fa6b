package subscale.parallel.boundary;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.geometry.Face;
import subscale.core.geometry.Patch;
import subscale.core.physics.InflowTurbulence;
import subscale.core.solve.linear.Vectors;
import subscale.parallel.exchange.Route;
import subscale.parallel.operator.AuxiliaryInput;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * Gives an inflow the velocity that a section downstream had at the last time level, scaled to the given flux. The
 * section is a surface of the same patches, so its coefficients are copied and nothing is smoothed.
 */
public final class RecycledInflow implements AuxiliaryInput {
    /** Below this share of the given flux the section is still starting up, and the given velocity holds. */
    private static final double STARTED = 0.5;

    private final Inlet inlet;
    private final int fields;
    private final Route route;
    private final boolean varies;

    /** For each node, the values at the section of the functions along its line, whose points are fetched in turn. */
    private final List<double[]> weights = new ArrayList<>();

    private final double[] fetched;
    private double wanted = Double.NaN;

    /** Collective. */
    public RecycledInflow(
            DistributedEquations equations,
            List<Face> faces,
            List<Face> walls,
            Vec given,
            InflowTurbulence.Recycled settings) {
        inlet = new Inlet(equations, faces, walls, given, settings.level());
        Domain domain = inlet.domain();
        fields = domain.space().fields();
        varies = inlet.entering().symbols().contains(Coordinate.T);
        Map<Face, Double> sections = new HashMap<>();
        Route.Requests requests = new Route.Requests(domain.ranks());
        int count = 0;
        for (Inlet.Node node : inlet.nodes()) {
            Patch patch = domain.mesh().patch(node.face().patch());
            int d = node.face().side().direction();
            double section = sections.computeIfAbsent(
                    node.face(),
                    face -> patch.parameterAt(
                            face.side(), settings.distance(), domain.mesh().parametersOn(face, 0.5, 0.5)));
            int element = patch.axis(d).elementAt(section);
            weights.add(patch.axis(d).evaluate(element, section, 0, patch.isLowered(node.from(), d)));
            for (int f = patch.axis(d).first(element); f < patch.axis(d).end(element); f++) {
                long number = domain.space()
                        .numbering()
                        .number(node.face().patch(), node.index().with(d, f));
                requests.add(count++, domain.owner(number), number);
            }
        }
        route = new Route(domain.ranks(), requests, domain.space()::find, fields);
        fetched = new double[count * fields];
    }

    @Override
    public void beginStep(Inputs last) {
        evaluate(last.vector(Level.STATE), last.value(Coordinate.T) + last.value(Parameter.DT));
    }

    @Override
    public void addTo(Inputs inputs) {
        inlet.addTo(inputs);
    }

    @Override
    public void impose(double[] x, double time) {
        inlet.impose(x);
    }

    private void evaluate(double[] state, double time) {
        route.forward(state, fetched);
        double[] field = inlet.field();
        for (int i = 0, at = 0; i < weights.size(); at += weights.get(i++).length * fields) {
            Inlet.Node node = inlet.nodes().get(i);
            for (int c = node.from(); c < node.to(); c++) {
                double sum = 0;
                for (int k = 0; k < weights.get(i).length; k++) {
                    sum += weights.get(i)[k] * fetched[at + k * fields + c];
                }
                field[node.point() * fields + c] = sum;
            }
        }
        if (varies || Double.isNaN(wanted)) {
            wanted = inlet.integrate(List.of(inlet.entering()), time)[0];
        }
        double found = inlet.flux(field);
        boolean started = wanted > 0 && found > STARTED * wanted;
        Vectors.scale(field, started ? wanted / found : 0);
        inlet.publish(started ? 1 : 0);
    }
}

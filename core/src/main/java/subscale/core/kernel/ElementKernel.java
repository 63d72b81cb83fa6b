package subscale.core.kernel;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import subscale.core.algebra.Symbol;
import subscale.core.codegen.PointProgram;
import subscale.core.form.Form;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.form.PerElement;
import subscale.core.space.LocalBlock;

/** Works out a {@link PerElement} number for every element of a rank. An evaluation allocates nothing. */
public final class ElementKernel {
    private final PerElement symbol;
    private final Part[] parts;
    private final Map<LocalBlock, double[]> values = new HashMap<>();

    public ElementKernel(Kernels kernels, List<Region> regions, PerElement symbol) {
        this.symbol = symbol;
        parts = regions.stream().map(region -> new Part(kernels, region)).toArray(Part[]::new);
    }

    public void evaluate(Inputs inputs) {
        for (Part part : parts) {
            part.run(inputs);
        }
    }

    /** Lets forms that are evaluated at these inputs see the latest values. */
    public void addTo(Inputs inputs) {
        inputs.with(symbol, values);
    }

    private final class Part implements Consumer<Tile> {
        private final Sweep sweep;
        private final PointProgram definition;
        private final Symbol[] parameters;
        private final double[] uniform;
        private final double[] work;
        private final ElementSum[] sums;
        private final double[] result;

        Part(Kernels kernels, Region region) {
            int capacity = Tile.mostLanes(region);
            definition = new PointProgram(
                    List.of(symbol.definition()), Parameter.class::isInstance, capacity, kernels.backend());
            parameters = definition.uniformInputs().toArray(Symbol[]::new);
            uniform = new double[definition.uniformSize()];
            work = new double[definition.workSize()];
            Pullback pullback = new Pullback(region);
            List<Form> forms = definition.rowInputs().stream()
                    .map(input -> input instanceof PerElement.SquaredNorm norm
                            ? Form.of(pullback.integrand(norm.integrand()))
                            : new Form(
                                    List.of(), List.of(pullback.integrand(((PerElement.Integral) input).integrand()))))
                    .toList();
            sweep = kernels.sweep(
                    region,
                    forms.stream().flatMap(form -> form.factors().stream()).toList());
            Tile tile = sweep.tile();

            sums = new ElementSum[forms.size()];
            for (int k = 0, output = 0;
                    k < sums.length;
                    output += forms.get(k++).factors().size()) {
                int first = output;
                sums[k] = definition.rowInputs().get(k) instanceof PerElement.Integral
                        ? ElementSum.integral(tile, tile.outputAt(first), kernels.backend())
                        : new ElementNorm(
                                tile,
                                Sweep.rowsByField(
                                        forms.get(k).tests(),
                                        Level.TEST,
                                        kernels.space().fields(),
                                        i -> tile.outputAt(first + i)),
                                kernels.backend());
            }
            result = new double[Math.toIntExact(region.block().block().elements())];
            values.put(region.block(), result);
        }

        void run(Inputs inputs) {
            for (int i = 0; i < parameters.length; i++) {
                uniform[i] = inputs.value(parameters[i]);
            }
            definition.prepare(uniform);
            sweep.run(inputs, this);
        }

        @Override
        public void accept(Tile tile) {
            for (int k = 0; k < sums.length; k++) {
                Arrays.fill(work, definition.inputAt(k), definition.inputAt(k) + tile.lanes(), 0);
                sums[k].addTo(work, definition.inputAt(k));
            }
            definition.run(work, uniform, tile.lanes());
            System.arraycopy(work, definition.outputAt(0), result, tile.firstInBlock(), tile.elements());
        }
    }
}

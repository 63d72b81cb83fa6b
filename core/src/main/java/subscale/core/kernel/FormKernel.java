package subscale.core.kernel;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import subscale.core.algebra.Expr;
import subscale.core.form.Form;
import subscale.core.form.Inputs;
import subscale.core.form.Level;

/** Integrates a weak form against every test function of some regions. */
public final class FormKernel implements Load {
    private final Sweep[] sweeps;
    private final Tester[] testers;
    private double[] target = {};

    public FormKernel(Kernels kernels, List<Region> regions, Expr integrand) {
        sweeps = new Sweep[regions.size()];
        testers = new Tester[sweeps.length];
        Map<List<Object>, Tester> ofTwins = new HashMap<>();
        for (int s = 0; s < sweeps.length; s++) {
            Form form = Form.of(new Pullback(regions.get(s)).integrand(integrand));
            sweeps[s] = kernels.sweep(regions.get(s), form.factors());
            Chunk chunk = sweeps[s].chunk();
            List<FieldPass.Rows> tests =
                    Sweep.rowsByField(form.tests(), Level.TEST, kernels.space().fields(), sweeps[s]::outputAt);
            testers[s] = ofTwins.computeIfAbsent(
                    List.of(chunk, tests),
                    key -> new Tester(FieldPass.withSameBasis(chunk.tile(), tests).stream()
                            .map(members -> new Integration(chunk, members, kernels.backend()))
                            .toArray(Integration[]::new)));
        }
    }

    @Override
    public void addTo(double[] vector, Inputs inputs) {
        target = vector;
        for (int s = 0; s < sweeps.length; s++) {
            sweeps[s].run(inputs, testers[s]);
        }
    }

    private final class Tester implements Sweep.Reader {
        private final Integration[] integrations;

        Tester(Integration[] integrations) {
            this.integrations = integrations;
        }

        @Override
        public void take(int start) {
            for (Integration integration : integrations) {
                integration.take(start);
            }
        }

        @Override
        public void finish() {
            for (Integration integration : integrations) {
                integration.finish(target);
            }
        }
    }
}

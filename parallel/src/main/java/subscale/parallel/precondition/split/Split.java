package subscale.parallel.precondition.split;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.geometry.Face;
import subscale.core.kernel.FormKernel;
import subscale.core.kernel.Kernels;
import subscale.core.kernel.LinearKernel;
import subscale.core.kernel.Load;
import subscale.core.kernel.Region;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.linear.Vectors;
import subscale.core.spline.Rule;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * A block factorisation of the tangent of an incompressible flow's step. With the gains α of the state and g of the
 * rate, θ = α/g, and ū the fields' averages around each control point:
 *
 * <pre>
 * v = K⁻¹ (r_u − ū r_p)          K and W: {@link DiagonalBlocks}, by line solves
 * s = r_p − A_pu v
 * φ = L⁻¹ s                      L = (∇q, max(θ, τ_M) ∇φ), by a {@link PressureSolver}
 * z = W⁻¹ A_up φ
 * δu = v − z       δp = φ + α ū·z + ν M⁻¹ s
 * </pre>
 *
 * The Schur complement is near L/(1 + θ u·∇ − θνΔ), and the last two terms are that divisor applied to φ. Fields that
 * the flow carries take only the first line. A {@link WaveCoupling} acts on v and on the result.
 *
 * <p>For cheap steps A_up and W leave out convection, so that A_up depends on the shape alone. A solve to convergence
 * would take a tenth more iterations. A_pu keeps it: without, the drag of a cylinder strays further from converged
 * steps.
 */
final class Split implements Preconditioner {
    private final Domain domain;
    private final boolean convects;
    private final int fields;
    private final int p;
    private final int owned;
    private final FieldLines whole;
    private final FieldLines inertial;
    private final PressureSolver pressure;
    private final NodalAverages material;
    private final NodalAverages flow;
    private final Load flux;
    private final Load gradient;
    private final Load openFlux;
    private final Load openGradient;
    private final Optional<WaveCoupling> waves;
    /** The flux of what the waves add to v, which is not part of r_M. */
    private final Optional<Load> waveFlux;

    private final int[] fixed;
    private final Inputs operand = new Inputs();
    /** The factors of {@link FlowBlocks#flux} and {@link FlowBlocks#gradient}. */
    private final double[] lagged;

    private final double[] work;
    private final double[] load;
    private final double[] potential;
    private double[] conductivity = {};
    private double alpha;
    private double gain;
    private double theta;

    /** Collective. */
    Split(DistributedEquations equations, FlowBlocks blocks, boolean cheap) {
        domain = equations.domain();
        convects = blocks.isStep();
        fields = domain.space().fields();
        p = blocks.pressure();
        owned = domain.space().ownedPoints();
        LineLayout layout = new LineLayout(domain);
        whole = new FieldLines(layout, equations.fixed(), blocks, cheap ? DiagonalBlocks.DAMPED : DiagonalBlocks.WHOLE);
        inertial = new FieldLines(
                layout, equations.fixed(), blocks, cheap ? DiagonalBlocks.SYMMETRIC : DiagonalBlocks.INERTIAL);
        List<Face> open = blocks.open(domain.mesh());
        pressure = PressureSolver.of(domain, new Laplacian(domain.mesh(), open));
        Kernels kernels = domain.kernels();
        List<Region> inside = sparingRegions(domain);
        material = NodalAverages.ofScalars(domain, List.of(blocks.tau(), blocks.viscosity(), blocks.dragShare()));
        flow = new NodalAverages(domain, form -> new LinearKernel(kernels, inside, form), blocks.carried());
        flux = new FormKernel(kernels, inside, blocks.flux());
        gradient = cheap
                ? new LinearKernel(kernels, inside, blocks.plainGradient())
                : new FormKernel(kernels, inside, blocks.gradient());
        List<Region> rim = Region.surface(domain.space(), open);
        openFlux = new FormKernel(kernels, rim, blocks.openFlux());
        openGradient = new FormKernel(kernels, rim, blocks.openGradient());
        waves = WaveCoupling.of(domain, equations.problem());
        waveFlux = waves.map(some -> new LinearKernel(kernels, inside, blocks.plainFlux()));
        fixed = equations.fixed();
        lagged = domain.vectors().create();
        work = domain.vectors().create();
        load = domain.vectors().create();
        potential = new double[owned];
        operand.with(Level.LAGGED, lagged);
    }

    /** As many Gauss points as each direction's degree integrate a function times a derivative exactly. */
    private static List<Region> sparingRegions(Domain domain) {
        return domain.kernels().volume().stream()
                .map(region -> new Region(
                        region.block(),
                        region.elements(),
                        IntStream.range(0, 3)
                                .mapToObj(d -> d < domain.mesh().dimension()
                                        ? Rule.gauss(Math.max(
                                                2,
                                                region.block().patch().axis(d).degree()))
                                        : region.rules().get(d))
                                .toList(),
                        region.side()))
                .toList();
    }

    private double tau(int point) {
        return material.values()[point * fields];
    }

    private double viscosity(int point) {
        return material.values()[point * fields + 1];
    }

    /** g + ασ: a drag adds to the gain of the rate. The mean is harmonic, since fluid goes round a zone of drag. */
    private double gain(int point) {
        return gain / (1 - material.values()[point * fields + 2]);
    }

    @Override
    public void rebuild(Inputs inputs) {
        whole.rebuild(inputs);
        inertial.rebuild(inputs);
        alpha = inputs.value(Parameter.STATE_GAIN);
        gain = inputs.value(Parameter.RATE_GAIN);
        theta = convects ? alpha / gain : alpha;
        operand.stepping(inputs.value(Parameter.DT), alpha, gain);
        material.update(inputs);
        waves.ifPresent(some -> some.update(inputs));
        follow(inputs);
        // While τ_M is the shorter, the pressure's operator is that of the mesh alone, whatever the step.
        double[] overTheta = new double[domain.space().points()];
        Arrays.setAll(overTheta, point -> Math.max(convects ? gain / gain(point) : 1, tau(point) / theta));
        if (domain.ranks().max(Arrays.equals(overTheta, conductivity) ? 0 : 1) > 0) {
            conductivity = overTheta;
            pressure.rebuild(overTheta);
        }
    }

    @Override
    public void follow(Inputs inputs) {
        flow.update(inputs);
        double[] mean = flow.values();
        for (int point = 0; point < domain.space().points(); point++) {
            int at = point * fields;
            for (int f = 0; f < p; f++) {
                lagged[at + f] = tau(point) * mean[at + f];
            }
            lagged[at + p] = alpha - gain(point) * tau(point);
        }
    }

    @Override
    public void apply(double[] residual, double[] correction) {
        predict(residual, correction);
        Arrays.fill(load, 0);
        if (waves.isPresent()) {
            couplePrediction(waves.get(), correction);
        }
        integrate(flux, openFlux, correction);
        for (int point = 0, at = p; point < owned; point++, at += fields) {
            load[at] += residual[at];
            potential[point] = load[at] / theta;
        }
        pressure.solve(potential);
        for (int point = 0; point < owned; point++) {
            work[point * fields + p] = potential[point];
        }
        domain.ghosts().update(work);
        integrate(gradient, openGradient, work);
        inertial.solve(load);
        for (int point = 0; waves.isPresent() && point < domain.space().points(); point++) {
            waves.get().undoDiagonal(load, point, tau(point), alpha / gain(point));
        }
        correct(correction);
        if (waves.isPresent()) {
            couple(waves.get(), correction);
            domain.space().images().fill(correction);
        }
    }

    /** Makes v what it is before the large scales are coupled, and loads the flux of what that will add. */
    private void couplePrediction(WaveCoupling coupling, double[] v) {
        for (int point = 0; point < domain.space().points(); point++) {
            coupling.undoDiagonal(v, point, tau(point), alpha / gain(point));
            coupling.solveFine(v, point, tau(point));
        }
        clearFixed(v);
        Vectors.copy(v, work);
        couple(coupling, work);
        Vectors.add(work, -1, v);
        Vectors.scale(work, alpha);
        waveFlux.orElseThrow().addTo(load, operand.with(Level.STATE, work));
    }

    private void couple(WaveCoupling coupling, double[] v) {
        for (int point = 0; point < domain.space().points(); point++) {
            coupling.solveLarge(v, point, alpha / gain(point));
        }
        clearFixed(v);
    }

    private void clearFixed(double[] v) {
        for (int entry : fixed) {
            v[entry] = 0;
        }
    }

    /** Sets v. */
    private void predict(double[] residual, double[] v) {
        double[] mean = flow.values();
        for (int at = 0; at < owned * fields; at += fields) {
            for (int i = at; i < at + fields; i++) {
                v[i] = residual[i] - mean[i] * residual[at + p];
            }
        }
        Arrays.fill(v, domain.vectors().local(), v.length, 0);
        whole.solve(v);
    }

    private void integrate(Load inside, Load open, double[] state) {
        operand.with(Level.STATE, state);
        inside.addTo(load, operand);
        open.addTo(load, operand);
        domain.ghosts().accumulate(load);
    }

    /** Turns v into the correction. The load holds z and, in the place of the pressure, M⁻¹ s. */
    private void correct(double[] v) {
        double[] mean = flow.values();

        for (int point = 0, at = 0; point < domain.space().points(); point++, at += fields) {
            double convected = 0;
            for (int i = at; i < at + p; i++) {
                v[i] -= load[i];
                convected += mean[i] * load[i];
            }
            v[at + p] = work[at + p] + alpha * convected + viscosity(point) * load[at + p];
        }
    }

    @Override
    public int rebuildCost() {
        return whole.rebuildCost() + inertial.rebuildCost();
    }
}

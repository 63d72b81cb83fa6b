package subscale.parallel.fourier;

import java.util.OptionalInt;
import subscale.core.space.Index;
import subscale.core.space.PeriodicBox;
import subscale.parallel.operator.Domain;

/** This rank's share of the Fourier modes of the spline coefficients of a periodic box. */
public final class BoxModes {
    private final Domain domain;
    private final PeriodicBox box;
    private final Spectrum spectrum;
    private final int[] shells;
    private final int[] places;

    /** The kinetic energy of each mode and component, with its mirror image, per squared size of its transform. */
    private final double[] weights;

    /** Collective. */
    public BoxModes(Domain domain, PeriodicBox box) {
        this.domain = domain;
        this.box = box;
        spectrum = new Spectrum(domain, box.directions().boxed().toList(), OptionalInt.empty());
        shells = new int[spectrum.modes().items(domain.ranks().rank())];
        places = new int[shells.length];
        weights = new double[shells.length * box.dimension()];
        double points = (double) box.extent().volume();
        for (int item = 0; item < shells.length; item++) {
            Index mode = mode(item);
            shells[item] = box.shell(mode);
            places[item] = spectrum.place(spectrum.modes().site(domain.ranks().rank(), item));
            for (int c = 0; c < box.dimension(); c++) {
                weights[item * box.dimension() + c] = 0.5 * copies(mode) * box.mass(c, mode) / (points * points);
            }
        }
    }

    int count() {
        return shells.length;
    }

    Index mode(int item) {
        Index site = spectrum.modes().site(domain.ranks().rank(), item);
        return Index.of(d -> box.axis(d).signed(site.get(d)));
    }

    /** Only half of the modes along x are held, so most stand for their mirror image too. */
    int copies(Index mode) {
        return mode.x() == 0 || 2 * mode.x() == box.axis(0).size() ? 1 : 2;
    }

    /** Sets the first fields of a mode in the spectrum's workspace, from [field][re, im]. */
    void set(int item, double[] wave) {
        for (int i = 0; i < wave.length; i++) {
            spectrum.workspace()[places[item] + i / 2 + i % 2 * spectrum.imaginaryOffset()] = wave[i];
        }
    }

    Spectrum spectrum() {
        return spectrum;
    }

    /**
     * This rank's part of the kinetic energy in each shell, for a velocity in the first fields. A mode's aliases count
     * in the mode's own shell, so the shells add up to the exact volume mean of ½u·u. Collective.
     */
    public double[] shellEnergies(double[] vector) {
        double[] values = spectrum.forward(vector);
        int imaginary = spectrum.imaginaryOffset();
        double[] energies = new double[box.shells()];
        for (int item = 0; item < shells.length; item++) {
            for (int c = 0; c < box.dimension(); c++) {
                double re = values[places[item] + c];
                double im = values[places[item] + c + imaginary];
                energies[shells[item]] += weights[item * box.dimension() + c] * (re * re + im * im);
            }
        }
        return energies;
    }
}

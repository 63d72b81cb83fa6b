package subscale.core.kernel;

import subscale.core.form.Inputs;

/** The integrals of a weak form against every test function. */
public interface Load {
    /** Adds this rank's integrals to a vector, ghost entries included. */
    void addTo(double[] vector, Inputs inputs);
}

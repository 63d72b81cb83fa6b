package subscale.report.picture;

/** A value on a lattice of points in the plane of a picture, stored row after row. */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
record PlaneValues(int columns, int rows, double[] across, double[] up, double[] values) {
    /** The same with a point between each two, by cubic interpolation, which hides the edges of coarse cells. */
    PlaneValues refined() {
        return turnedAndDoubled().turnedAndDoubled();
    }

    private PlaneValues turnedAndDoubled() {
        return new PlaneValues(rows, 2 * columns - 1, doubled(across), doubled(up), doubled(values));
    }

    private double[] doubled(double[] old) {
        double[] fine = new double[rows * (2 * columns - 1)];
        for (int row = 0; row < rows; row++) {
            for (int i = 0; i < columns; i++) {
                int at = row * columns + i;
                fine[2 * i * rows + row] = old[at];
                if (i + 1 < columns) {
                    double bend = i > 0 && i + 2 < columns ? old[at] + old[at + 1] - old[at - 1] - old[at + 2] : 0;
                    fine[(2 * i + 1) * rows + row] = (old[at] + old[at + 1]) / 2 + bend / 16;
                }
            }
        }
        return fine;
    }
}

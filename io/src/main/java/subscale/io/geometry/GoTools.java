package subscale.io.geometry;

import java.util.ArrayList;
import java.util.List;
import subscale.core.spline.Basis;

/** Reads GoTools files: surfaces or volumes, one after another, which we number from 1. */
final class GoTools {
    private static final int SURFACE = 200;
    private static final int VOLUME = 700;

    private GoTools() {}

    static Contents read(Words words) {
        Contents contents = new Contents();
        for (int number = 1; words.hasNext(); number++) {
            String patch = "patch " + number;
            int type = words.integer("the class of " + patch, 0, Integer.MAX_VALUE);
            if (type != SURFACE && type != VOLUME) {
                throw words.error(patch + " is of class " + type
                        + ", but only spline surfaces (200) and volumes (700) can be read.");
            }
            words.numbers(2, "the version of " + patch);
            words.numbers(words.count("the number of extra header values", 0), "a header value of " + patch);
            int dimension = type == SURFACE ? 2 : 3;
            int width = words.integer("the number of coordinates of " + patch, dimension, 3);
            boolean rational = words.integer("whether " + patch + " is rational", 0, 1) == 1;
            List<Basis> axes = new ArrayList<>();
            while (axes.size() < dimension) {
                int points = words.count("the number of control points of " + patch, 2);
                int order = words.integer("the order of " + patch, 2, Splines.HIGHEST_DEGREE + 1);
                axes.add(Splines.basis(words, order - 1, points, patch));
            }
            contents.add(number, Splines.pointByPoint(words, axes, width, rational, true, patch));
        }
        return contents;
    }
}

package subscale.io.casefile.sections;

/** The extent of a box along one direction. */
public record Interval(double min, double max) {
    public double length() {
        return max - min;
    }
}

package subscale.report.verdict;

import subscale.report.figure.Label;

/**
 * One line of the verdict.
 *
 * @param topic what was judged
 * @param answer the judgement in a few words
 * @param reason the numbers behind it
 */
public record Finding(String topic, Grade grade, String answer, Label reason) {
    /** In rising order of concern. A note neither speaks for the run nor against it. */
    public enum Grade {
        GOOD,
        NOTE,
        UNCHECKED,
        DOUBTFUL,
        BAD
    }

    /** The topic of a comparison with outside data. */
    public static final String REFERENCE = "Reference";

    static final String FLOW = "Flow";
    static final String TOO_SHORT = "Too short to tell";

    public Finding(String topic, Grade grade, String answer, String markup) {
        this(topic, grade, answer, Label.of(markup));
    }
}

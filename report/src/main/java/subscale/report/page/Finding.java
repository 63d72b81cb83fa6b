package subscale.report.page;

import subscale.report.figure.Label;

/**
 * One line of the verdict.
 *
 * @param topic what was judged
 * @param answer the judgement in a few words
 * @param reason the numbers behind it
 */
record Finding(String topic, Grade grade, String answer, Label reason) {
    /** A note neither speaks for the run nor against it. */
    enum Grade {
        GOOD,
        NOTE,
        DOUBTFUL,
        BAD
    }

    Finding(String topic, Grade grade, String answer, String markup) {
        this(topic, grade, answer, Label.of(markup));
    }
}

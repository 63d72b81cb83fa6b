package subscale.io.report;

import java.util.List;

/** What a report is about: one run or several, and the data to compare them with. */
record Subject(List<Run> runs, List<Source> references) {
    boolean isComparison() {
        return runs.size() > 1;
    }

    List<Source> results() {
        return runs.stream().map(Run::data).toList();
    }
}

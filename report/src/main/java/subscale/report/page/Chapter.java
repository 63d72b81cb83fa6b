package subscale.report.page;

import subscale.report.results.Subject;

/** A part of the report, listed in {@link Report}. One that adds nothing to the page is left out. */
record Chapter(String title, Content content) {
    /** Adds whatever applies to the subject. */
    @FunctionalInterface
    interface Content {
        void addTo(Page page, Subject subject);
    }
}

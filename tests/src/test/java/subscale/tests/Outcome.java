package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

/** How a process ended. {@code stderr} leaves out the JVM's own start-up notices. */
public record Outcome(int status, String stdout, String stderr) {
    /** Asserts the exit status, showing both streams if it differs. */
    public Outcome expect(int expected) {
        assertThat(status).as("exit status of %s", this).isEqualTo(expected);
        return this;
    }

    public Outcome succeeded() {
        return expect(0);
    }

    /** Asserts status 2 and no stack trace, and returns the message. */
    public String refusal() {
        assertThat(expect(2).stderr).isNotBlank().doesNotContain("\tat ", "Exception");
        return stderr;
    }
}

package subscale.launcher.ranks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailureTest {
    @Test
    void aFileErrorSaysWhatWentWrong() {
        Throwable thrown = new UncheckedIOException("cannot write the summary", new AccessDeniedException("runs/a"));
        assertThat(Failure.of(thrown)).isEqualTo(new Failure(3, "cannot write the summary (runs/a: access denied)"));
    }

    @Test
    void aMissingMpjSaysWhatToInstall(@TempDir Path empty) {
        Failure failure = Failure.of(catchThrowable(() -> MpjHome.firstOf(List.of(empty))));
        assertThat(failure.status()).isEqualTo(2);
        assertThat(failure.message()).contains(empty.toString(), "libmpj-java", "MPJ_HOME");
    }
}

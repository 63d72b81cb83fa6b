package subscale.io.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.BadInputException;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.comm.ThreadRanks;

class FolderLockTest {
    @TempDir
    private Path folder;

    private static FolderLock lock(Path path) {
        return FolderLock.acquire(new SerialCommunicator(), path, Assertions::fail);
    }

    @Test
    void everyRankRefusesAHeldFolderUnderAnyName() throws IOException {
        Path run = folder.resolve("run");
        FolderLock held = lock(run);
        for (Path name : new Path[] {run, Files.createSymbolicLink(folder.resolve("link"), run)}) {
            ThreadRanks.run(2, ranks -> assertThatThrownBy(() -> FolderLock.acquire(ranks, name, Assertions::fail))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("Another job"));
        }
        held.close();
        lock(run).close();
    }

    @Test
    void leavesNothingBehindAndIgnoresAKilledJobsFile() throws IOException {
        Files.createFile(folder.resolve("run.lock"));
        lock(folder).close();
        lock(folder.resolve("new/deep")).close();
        assertThat(folder).isEmptyDirectory();
    }
}

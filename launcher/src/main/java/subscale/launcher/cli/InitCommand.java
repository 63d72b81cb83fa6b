package subscale.launcher.cli;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import subscale.io.BadInputException;
import subscale.io.hdf5.StorageException;

@Command(name = "init", description = "Lists the shipped cases, or writes one out to edit.")
final class InitCommand implements Runnable {
    private final Launch launch;

    @Parameters(
            paramLabel = "NAME",
            arity = "0..1",
            completionCandidates = ShippedCases.Candidates.class,
            description = "The case to write to ./NAME.toml.")
    private @Nullable String name;

    InitCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        if (launch.isRoot()) {
            launch.console().message(name == null ? listing() : write(ShippedCases.withoutSuffix(name)));
        }
    }

    private static String listing() {
        List<String> names = ShippedCases.names();
        int width = names.stream().mapToInt(String::length).max().orElse(0);
        StringBuilder text = new StringBuilder("Shipped cases; subscale init NAME writes one out:");
        for (String each : names) {
            text.append("\n  ").append(each).append(" ".repeat(width + 2 - each.length()));
            text.append(ShippedCases.title(each));
        }
        return text.toString();
    }

    private static String write(String caseName) {
        if (!ShippedCases.names().contains(caseName)) {
            throw new BadInputException("There is no shipped case \"" + caseName + "\".\n" + listing());
        }
        Path file = Path.of(caseName + ShippedCases.SUFFIX);
        try {
            Files.createFile(file);
        } catch (FileAlreadyExistsException e) {
            throw new BadInputException(file + " already exists and was left as it is. Move it away first.", e);
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
        try {
            Files.writeString(file, ShippedCases.text(caseName));
        } catch (IOException e) {
            // Half a case would block the next try.
            throw StorageException.writing(
                    file, file.toFile().delete() ? e : new IOException(e.getMessage() + "; remove it", e));
        }
        return "Wrote " + file + ". Edit it, then: subscale run " + file;
    }
}

package subscale.launcher.cli;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "completion", description = "Prints a script for bash or zsh. Use: eval \"$(subscale completion)\"")
final class CompletionCommand implements Runnable {
    private final Launch launch;

    @Spec
    private @Nullable CommandSpec spec;

    CompletionCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        CommandSpec root = Objects.requireNonNull(spec).root();
        launch.console().message(AutoComplete.bash(root.name(), root.commandLine()));
    }
}

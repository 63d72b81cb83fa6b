package subscale.launcher.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import subscale.io.BadInputException;
import subscale.launcher.cluster.Hosts;

/** The options that spread a run over several JVMs. The properties are how bin/mpjrun.sh passes its own. */
final class HostOptions {
    @Option(
            names = "--hosts",
            paramLabel = "FILE",
            defaultValue = "${sys:subscale.hosts}",
            description = "Spreads the ranks over the hosts in this file, one per line.")
    private @Nullable Path file;

    @Option(
            names = "--device",
            paramLabel = "NAME",
            defaultValue = "${sys:subscale.device}",
            description = "multicore (default on one machine) or threads, which needs no MPJ; hybdev, a JVM per host"
                    + " (default with --hosts); or niodev, a JVM per rank.")
    private @Nullable DeviceName device;

    @Option(
            names = "--remote-shell",
            paramLabel = "COMMAND",
            description = "What starts a program on {host} (default: ssh).")
    private @Nullable String remoteShell;

    @Option(
            names = "--address",
            paramLabel = "NAME",
            description = "This machine's name, address or interface on the network to use (default: its host name).")
    private @Nullable String address;

    @Option(
            names = "--threads",
            paramLabel = "K",
            description = "The ranks in each task of mpirun or srun, which share one JVM (default: 1).")
    private @Nullable Integer threads;

    private enum DeviceName {
        MULTICORE,
        THREADS,
        HYBDEV,
        NIODEV
    }

    boolean plainThreads() {
        return device == DeviceName.THREADS || threads != null;
    }

    /** Without a starter there is one task, whose ranks are the job. */
    Optional<Integer> threads() {
        if (threads != null && threads < 1) {
            throw new BadInputException("--threads must be at least 1, not " + threads + ".");
        }
        if (threads != null && (file != null || (device != null && device != DeviceName.THREADS))) {
            throw new BadInputException("--threads goes with mpirun or srun. With --hosts or --device, give --ranks.");
        }
        return Optional.ofNullable(threads);
    }

    boolean choosesTransport() {
        return file != null || device != null || remoteShell != null || address != null;
    }

    static String checkedAddress(String address) {
        if (!address.matches("\\S+")) {
            throw new BadInputException(
                    "--address \"" + address + "\" is not a host name, an address or an interface.");
        }
        return address;
    }

    /** Empty if the ranks are to be threads of this JVM. */
    Optional<Hosts> hosts() {
        if (file == null && (remoteShell != null || address != null)) {
            throw new BadInputException("--remote-shell and --address need --hosts.");
        }

        boolean oneJvm = device == DeviceName.THREADS || device == DeviceName.MULTICORE;
        if (oneJvm && file != null) {
            throw new BadInputException(
                    "The devices threads and multicore stay on one machine. Leave out --device or --hosts.");
        }
        if (oneJvm || (file == null && device == null)) {
            return Optional.empty();
        }
        return Optional.of(new Hosts(
                file == null ? List.of(Hosts.LOCAL) : Hosts.read(file),
                device == DeviceName.NIODEV ? Hosts.Device.NIODEV : Hosts.Device.HYBDEV,
                remoteShell,
                address == null ? null : checkedAddress(address)));
    }
}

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
            description = "Spreads the ranks over the hosts in this file, one name per line.")
    private @Nullable Path file;

    @Option(
            names = "--device",
            paramLabel = "NAME",
            defaultValue = "${sys:subscale.device}",
            description = "hybdev, a JVM per host (default), or niodev, a JVM per rank.")
    private Hosts.@Nullable Device device;

    @Option(
            names = "--remote-shell",
            paramLabel = "COMMAND",
            description = "What starts a program on {host} (default: ssh).")
    private @Nullable String remoteShell;

    @Option(
            names = "--address",
            paramLabel = "NAME",
            description = "This machine's name or address on the network to use (default: its host name).")
    private @Nullable String address;

    /** Empty if the ranks are to be threads of this JVM. */
    Optional<Hosts> hosts() {
        if (file == null && (remoteShell != null || address != null)) {
            throw new BadInputException("--remote-shell and --address need --hosts.");
        }
        if (address != null && !address.matches("\\S+")) {
            throw new BadInputException("--address \"" + address + "\" is not a host name or an address.");
        }
        if (file == null && device == null) {
            return Optional.empty();
        }
        return Optional.of(new Hosts(
                file == null ? List.of(Hosts.LOCAL) : Hosts.read(file),
                device == null ? Hosts.Device.HYBDEV : device,
                remoteShell,
                address));
    }
}

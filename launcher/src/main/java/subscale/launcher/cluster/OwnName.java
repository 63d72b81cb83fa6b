package subscale.launcher.cluster;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import subscale.io.BadInputException;

/** This machine's name, which on laptops and in containers often does not resolve. */
final class OwnName {
    private OwnName() {}

    /** By what other hosts may reach this one: its name or, failing that, the address of a network interface. */
    static String orAddress() throws IOException {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            return NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
                    .map(InetAddress::getHostAddress)
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            "This machine's name does not resolve (" + e.getMessage() + "). Give --address.", e));
        }
    }

    /**
     * MPJ looks the name up for its log, and gives up if that fails. A JVM that has the starter's address as a number
     * needs no other name, so it gets a hosts file of its own, which is returned. Call this before any other look-up.
     */
    static Optional<Path> provide(String starter) {
        if (!starter.matches("[0-9.]+|.*:.*")) {
            return Optional.empty();
        }
        try {
            Path file = Files.createTempFile("subscale", ".hosts");
            System.setProperty("jdk.net.hosts.file", file.toString());
            Optional<String> name = unresolved();
            Files.writeString(file, "127.0.0.1 localhost " + name.orElse("") + "\n");
            return Optional.of(file);
        } catch (IOException noTemporaryFolder) {
            return Optional.empty();
        }
    }

    /** The name, if it does not resolve. Java tells it only at the start of the exception's message. */
    static Optional<String> unresolved() {
        try {
            InetAddress.getLocalHost();
            return Optional.empty();
        } catch (UnknownHostException e) {
            return Optional.of(String.valueOf(e.getMessage()).split(":", 2)[0]);
        }
    }
}

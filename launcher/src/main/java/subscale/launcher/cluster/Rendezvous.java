package subscale.launcher.cluster;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjIntConsumer;
import subscale.launcher.ranks.Rank;

/** The starter's port. It admits each JVM of the job once, on proof of the job's secret, and then closes. */
final class Rendezvous implements AutoCloseable {
    private static final int SECRET_BYTES = 32;
    private static final int BACKLOG = 4096;
    private static final int GREETING_MILLISECONDS = 15_000;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final ServerSocket server;
    private final String secret;
    private final int jvms;
    private final Set<Integer> admitted = ConcurrentHashMap.newKeySet();

    Rendezvous(InetSocketAddress address, int jvms) throws IOException {
        this.jvms = jvms;
        byte[] bytes = new byte[SECRET_BYTES];
        RANDOM.nextBytes(bytes);
        secret = HexFormat.of().formatHex(bytes);
        server = new ServerSocket();
        server.bind(address, BACKLOG);
    }

    /** The JVM's side. */
    static Link join(Ticket ticket) throws IOException {
        Socket socket = new Socket();
        socket.connect(
                new InetSocketAddress(InetAddress.getByName(ticket.address()), ticket.port()), GREETING_MILLISECONDS);
        DataOutputStream out = new DataOutputStream(socket.getOutputStream());
        out.write(ticket.secret().getBytes(StandardCharsets.US_ASCII));
        out.writeInt(ticket.jvm());
        return new Link(socket);
    }

    int port() {
        return server.getLocalPort();
    }

    String secret() {
        return secret;
    }

    /** Calls {@code arrival} with each JVM's link and number, on a thread that it may keep. */
    void open(ObjIntConsumer<Link> arrival) {
        Link.background("rendezvous", () -> {
            while (!server.isClosed()) {
                try {
                    Socket socket = server.accept();
                    // A caller that says nothing must not hold up the others.
                    Link.background("link", () -> admit(socket, arrival));
                } catch (IOException closedOrBusy) {
                    Rank.pause(100);
                }
            }
        });
    }

    private void admit(Socket socket, ObjIntConsumer<Link> arrival) {
        try (socket) {
            socket.setSoTimeout(GREETING_MILLISECONDS);
            DataInputStream in = new DataInputStream(socket.getInputStream());
            byte[] expected = secret.getBytes(StandardCharsets.US_ASCII);
            if (!MessageDigest.isEqual(expected, in.readNBytes(expected.length))) {
                return;
            }
            int jvm = in.readInt();
            if (jvm >= 0 && jvm < jvms && admitted.add(jvm)) {
                if (admitted.size() == jvms) {
                    close();
                }
                arrival.accept(new Link(socket), jvm);
            }
        } catch (IOException stranger) {
            // A JVM of ours that fails here ends, and the starter reports that.
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}

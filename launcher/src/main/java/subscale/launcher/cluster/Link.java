package subscale.launcher.cluster;

import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import subscale.launcher.ranks.Rank;

/** The connection between the starter and one JVM. It lasts as long as the job, so each notices the other's end. */
final class Link {
    /** The other end counts as dead after this many silent seconds. */
    static final int PATIENCE = Integer.getInteger("subscale.patience", 20);

    private static final List<Kind> KINDS = List.of(Kind.values());
    private static final int SECOND = 1000;
    private static final int LONGEST_TEXT = 1 << 20;

    private final Socket socket;
    private final DataInputStream in;
    private final DataOutputStream out;

    enum Kind {
        ALIVE,
        /** To the starter: MPJ's two ports. */
        PORTS,
        /** From the starter: every JVM's address and ports. */
        PEERS,
        /** From the starter: checkpoint and stop. */
        STOP,
        /** To the starter: where this JVM's ranks have long been waiting, or nothing if they move. */
        WAITING,
        /** To the starter: the status and message with which this JVM's ranks ended. */
        RESULT,
        /** From the starter: the job's status and message. */
        END,
        /** Never sent: stands for a JVM that is gone. */
        LOST
    }

    record Message(Kind kind, int status, String text) {}

    Link(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(SECOND);
        socket.setTcpNoDelay(true);
        in = new DataInputStream(socket.getInputStream());
        out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
        background("heartbeat", () -> {
            while (send(Kind.ALIVE, 0, "")) {
                Rank.pause(SECOND);
            }
        });
    }

    Socket socket() {
        return socket;
    }

    /** Returns whether it could. Callers need not care, because {@link #receive} reports a broken link. */
    synchronized boolean send(Kind kind, int status, String text) {
        try {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            out.writeByte(KINDS.indexOf(kind));
            out.writeInt(status);
            out.writeInt(bytes.length);
            out.write(bytes);
            out.flush();
            return true;
        } catch (IOException broken) {
            return false;
        }
    }

    /** The next message that is not a heartbeat. */
    Message receive() throws IOException {
        while (true) {
            int kind = awaitByte();
            socket.setSoTimeout(PATIENCE * SECOND);
            int status = in.readInt();
            int length = in.readInt();
            if (kind >= KINDS.size() || length < 0 || length > LONGEST_TEXT) {
                throw new IOException("it sent a damaged message");
            }
            String text = new String(in.readNBytes(length), StandardCharsets.UTF_8);
            if (KINDS.get(kind) != Kind.ALIVE) {
                return new Message(KINDS.get(kind), status, text);
            }
        }
    }

    /** Counts waits rather than reading a clock, so that a job which was suspended as a whole goes on. */
    private int awaitByte() throws IOException {
        socket.setSoTimeout(SECOND);
        for (int waits = 1; ; waits++) {
            try {
                int value = in.read();
                if (value < 0) {
                    throw new EOFException("its connection closed");
                }
                return value;
            } catch (SocketTimeoutException e) {
                if (waits >= PATIENCE) {
                    throw new SocketTimeoutException("it has not answered for " + PATIENCE + " s");
                }
            }
        }
    }

    static Thread background(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}

package subscale.launcher.cluster;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import subscale.launcher.cluster.Link.Kind;
import subscale.launcher.cluster.Link.Message;
import subscale.launcher.ranks.Failure;
import subscale.launcher.ranks.Rank;
import subscale.launcher.ranks.RankThreads;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.MpiSession;
import subscale.parallel.comm.StallWatch;
import subscale.simulation.run.Console;
import subscale.simulation.run.Signals;

/** One JVM of a job on several hosts. It runs its ranks, reports to the {@link Starter}, and halts on its word. */
public final class Worker {
    /** Longer messages wait until the receiver is ready. This is MPJ's default, and ours are all shorter. */
    private static final int EAGER_BYTES = 131072;

    private final Ticket ticket;
    private final Link link;
    private final Console console;
    private final CompletableFuture<String> peers = new CompletableFuture<>();
    private final CountDownLatch connecting;
    private final AtomicInteger working;
    private final StallWatch watch;

    private Worker(Ticket ticket, Link link, Console console) {
        this.ticket = ticket;
        this.link = link;
        this.console = console;
        connecting = new CountDownLatch(ticket.localRanks());
        working = new AtomicInteger(ticket.localRanks());
        watch = new StallWatch(ticket.localRanks(), report -> link.send(Kind.WAITING, 0, report));
    }

    /** Whether a starter started this JVM. */
    public static boolean isThisJvm() {
        return System.getenv(Ticket.VARIABLE) != null;
    }

    /** Runs {@code work} on this JVM's ranks. Never returns. */
    public static void run(BiConsumer<Communicator, Console> work) {
        Ticket ticket = Ticket.parse(System.getenv(Ticket.VARIABLE));
        Optional<Path> hostsFile = OwnName.provide(ticket.address());
        // A batch system signals every JVM, and the starter speaks for all.
        Signals.install(Console.silent());
        PrintStream errors = System.err;
        // The starter shows the one cause of a failure; MPJ would add stack traces from every JVM.
        System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        Console console = Console.standard();
        int status = Failure.RUN_FAILED;
        try {
            Worker worker = new Worker(ticket, Rendezvous.join(ticket), console);
            Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> worker.report(Failure.of(thrown)));
            Link.background("network", () -> worker.start(work));
            Message end = worker.obey();
            if (end.status() != 0) {
                console.failure(end.text());
            }
            // The starter has the job's status. Any other than 0 here would only draw a remark from srun.
            status = 0;
        } catch (IOException e) {
            String text = "The starter at " + ticket.address() + ":" + ticket.port() + " is out of reach of " + ticket
                    + ": " + e.getMessage();
            console.failure(text);
            errors.println(text);
        } finally {
            hostsFile.ifPresent(file -> file.toFile().delete());
            Runtime.getRuntime().halt(status);
        }
    }

    private Message obey() throws IOException {
        while (true) {
            Message message = link.receive();
            switch (message.kind()) {
                case PEERS -> peers.complete(message.text());
                case STOP -> Signals.receiveForwarded();
                default -> {
                    return message;
                }
            }
        }
    }

    private void start(BiConsumer<Communicator, Console> work) {
        try {
            Optional<String> unknown = ticket.jvms() == 1 ? Optional.empty() : OwnName.unresolved();
            if (unknown.isPresent()) {
                throw new IOException("The host " + unknown.get() + " cannot resolve its own name. Add it to /etc/hosts"
                        + " there, or give --address with this machine's address as a number.");
            }
            ServerSocket relay = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
            RankThreads.start(ticket.localRanks(), thread -> live(thread, relay, work));
            if (ticket.jvms() == 1) {
                relay.close();
            } else {
                introduce(relay);
                watchNetwork();
            }
        } catch (Throwable thrown) {
            report(Failure.of(thrown));
        }
    }

    /** MPJ's own greeting has no room for a secret, so it goes to a loopback port and from there over our link. */
    private void introduce(ServerSocket relay) throws IOException {
        try (Socket device = relay.accept()) {
            relay.close();
            DataInputStream in = new DataInputStream(device.getInputStream());
            in.readUTF();
            int writePort = in.readInt();
            int readPort = in.readInt();
            in.readInt();
            link.send(Kind.PORTS, 0, readPort + "@" + writePort);
            new DataOutputStream(device.getOutputStream()).writeUTF(peers.join());
        }
    }

    /** MPJ retries a refused connection for ever, and when one breaks its selector thread ends without a word. */
    private void watchNetwork() throws IOException, InterruptedException {
        if (!connecting.await(Starter.START_SECONDS, TimeUnit.SECONDS)) {
            throw new IOException("MPJ could not connect the hosts in " + Starter.START_SECONDS
                    + " s. They must reach each other on TCP ports 25000 to 40000.");
        }
        for (var entry : Thread.getAllStackTraces().entrySet()) {
            if (Stream.of(entry.getValue()).anyMatch(at -> at.getClassName().startsWith("xdev.niodev.NIODevice$"))) {
                entry.getKey().join();
                throw new IOException("MPJ's connection to another host broke.");
            }
        }
    }

    /** MPI is not finalized: no JVM halts until the starter has heard from all. */
    private void live(int thread, ServerSocket relay, BiConsumer<Communicator, Console> work) {
        try {
            MpiSession rank = Rank.connect(deviceArguments(thread, relay).toArray(String[]::new));
            connecting.countDown();
            if (Rank.work(rank, watch, console, work, thrown -> report(Failure.of(thrown)))
                    && working.decrementAndGet() == 0) {
                link.send(Kind.RESULT, 0, "");
            }
        } catch (Throwable thrown) {
            report(Failure.of(thrown));
        }
    }

    private List<String> deviceArguments(int thread, ServerSocket relay) {
        String local = Integer.toString(thread);
        String threads = Integer.toString(ticket.localRanks());
        String jvm = Integer.toString(ticket.jvm());
        String jvms = Integer.toString(ticket.jvms());
        if (ticket.jvms() == 1) {
            return List.of(local, threads, "smpdev");
        }
        String network = "#Number of Processes;" + jvms + ";#Protocol Switch Limit;" + EAGER_BYTES + ";#Server Name;"
                + relay.getInetAddress().getHostAddress() + ";#Server Port;" + relay.getLocalPort();
        return ticket.device() == Hosts.Device.NIODEV
                ? List.of(jvm, network, "niodev")
                : List.of(local, threads, "hybdev", Integer.toString(ticket.ranks()), jvms, jvm, network, "niodev");
    }

    private void report(Failure failure) {
        link.send(Kind.RESULT, failure.status(), failure.message());
    }
}

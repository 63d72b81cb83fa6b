package subscale.launcher.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import subscale.io.BadInputException;
import subscale.launcher.cluster.Link.Kind;
import subscale.launcher.cluster.Link.Message;
import subscale.launcher.ranks.Failure;
import subscale.launcher.ranks.Rank;
import subscale.launcher.ranks.RankThreads;
import subscale.parallel.comm.StallException;
import subscale.simulation.run.Console;
import subscale.simulation.run.Signals;

/** Starts a job's JVMs, introduces them to each other, and ends them all as soon as one fails. It runs no rank. */
public final class Starter {
    /** How long JVMs may take to start, and again to connect to each other. */
    static final int START_SECONDS = 120;

    private static final int END_SECONDS = 4;

    /** A death upsets the other JVMs, and their complaints may arrive just before the news of it. */
    private static final int CAUSE_MILLISECONDS = 300;

    private final Hosts hosts;
    private final Console console;
    private final List<RemoteJvm> jvms = new ArrayList<>();
    private final Map<Integer, Link> links = new ConcurrentHashMap<>();
    private final Map<Integer, String> ports = new TreeMap<>();
    private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
    private volatile boolean stopping;

    private record Event(int jvm, Message message) {}

    public Starter(Hosts hosts, Console console) {
        this.hosts = hosts;
        this.console = console;
    }

    private void stop() {
        stopping = true;
        links.values().forEach(link -> link.send(Kind.STOP, 0, ""));
    }

    /**
     * Runs {@code main}, which must call {@link Worker#run}, in each JVM.
     *
     * @throws Failure.Reported unless all ranks finish
     */
    public void run(int ranks, Class<?> main, List<String> arguments) {
        RankThreads.obstacleToMpj().ifPresent(obstacle -> {
            throw new BadInputException(
                    obstacle + ", and --hosts, hybdev and niodev need it. Start the job with mpirun or srun instead.");
        });
        Signals.forwardTo(this::stop);
        Message end;
        try {
            end = supervise(ranks, Shell.java(List.of(), main, arguments));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot start the job's JVMs", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
        if (end.status() != 0) {
            throw new Failure.Reported(end.status(), end.text());
        }
    }

    private Message supervise(int ranks, List<String> command) throws IOException, InterruptedException {
        List<String> places = hosts.place(ranks);
        InetAddress loopback = InetAddress.getLoopbackAddress();
        String address = hosts.address();
        if (address == null) {
            address = hosts.allLocal() ? loopback.getHostAddress() : OwnName.orAddress();
        }
        boolean local = hosts.allLocal() && hosts.address() == null;
        Message end = failed("The starter failed.");
        try (Rendezvous rendezvous =
                new Rendezvous(local ? new InetSocketAddress(loopback, 0) : new InetSocketAddress(0), places.size())) {
            rendezvous.open(this::listen);
            for (int i = 0; i < places.size(); i++) {
                Ticket ticket = new Ticket(
                        address, rendezvous.port(), rendezvous.secret(), hosts.device(), i, places.size(), ranks);
                RemoteJvm jvm = new RemoteJvm(hosts, places.get(i), ticket, command, console::failure);
                jvms.add(jvm);
                jvm.whenEnded(() -> links.containsKey(ticket.jvm()), () -> lose(ticket.jvm(), ""));
            }
            Link.background("start", this::loseTheAbsent);
            end = awaitEnd();
            return end;
        } finally {
            for (Link link : links.values()) {
                link.send(Kind.END, end.status(), end.text());
            }
            long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(END_SECONDS);
            for (RemoteJvm jvm : jvms) {
                jvm.end(deadline);
            }
        }
    }

    private void listen(Link link, int jvm) {
        links.put(jvm, link);
        if (stopping) {
            link.send(Kind.STOP, 0, "");
        }
        try {
            while (true) {
                events.add(new Event(jvm, link.receive()));
            }
        } catch (IOException e) {
            lose(jvm, String.valueOf(e.getMessage()));
        }
    }

    private void loseTheAbsent() {
        Rank.pause(TimeUnit.SECONDS.toMillis(START_SECONDS));
        IntStream.range(0, jvms.size())
                .filter(jvm -> !links.containsKey(jvm))
                .forEach(jvm -> lose(jvm, "there was no word from it in " + START_SECONDS + " s"));
    }

    private void lose(int jvm, String symptom) {
        events.add(new Event(jvm, new Message(Kind.LOST, Failure.RUN_FAILED, symptom)));
    }

    private Message awaitEnd() throws InterruptedException {
        Set<Integer> finished = new HashSet<>();
        Map<Integer, String> waiting = new TreeMap<>();

        while (finished.size() < jvms.size()) {
            Event event = events.take();
            if (event.message().kind() == Kind.PORTS) {
                ports.put(event.jvm(), event.message().text());
                if (ports.size() == jvms.size()) {
                    links.values().forEach(link -> link.send(Kind.PEERS, 0, peersFor(link)));
                }
            } else if (event.message().kind() == Kind.WAITING) {
                waiting.put(event.jvm(), event.message().text());
                if (waiting.size() == jvms.size() && !waiting.containsValue("")) {
                    return failed(
                            Failure.of(new StallException(waiting.values())).message());
                }
            } else if (event.message().status() == 0) {
                finished.add(event.jvm());
            } else {
                return cause(event);
            }
        }
        return new Message(Kind.END, 0, "");
    }

    private Message cause(Event first) throws InterruptedException {
        Event event = first;
        if (first.message().kind() != Kind.LOST && first.message().status() == Failure.RUN_FAILED) {
            Thread.sleep(CAUSE_MILLISECONDS);
            event = events.stream()
                    .filter(later -> later.message().kind() == Kind.LOST)
                    .findFirst()
                    .orElse(first);
        }
        RemoteJvm jvm = jvms.get(event.jvm());
        Message message = event.message();
        if (message.kind() == Kind.LOST) {
            String verb = links.containsKey(event.jvm()) ? "Lost " : "Could not start ";
            return failed(verb + jvm.name() + ": " + jvm.fate(message.text()) + ".");
        }
        return event.jvm() == 0
                ? message
                : new Message(Kind.END, message.status(), message.text() + "\nReported by " + jvm.name() + ".");
    }

    /** The table that niodev expects. A JVM that came by loopback is where the reader found the starter. */
    private String peersFor(Link reader) {
        StringBuilder table = new StringBuilder("#Peer Information");
        ports.forEach((jvm, pair) -> {
            InetAddress seen = Objects.requireNonNull(links.get(jvm)).socket().getInetAddress();
            InetAddress address = seen.isLoopbackAddress() ? reader.socket().getLocalAddress() : seen;
            table.append(';').append(String.join("@", address.getHostAddress(), pair, jvm.toString(), "0"));
        });
        return table.toString();
    }

    private static Message failed(String text) {
        return new Message(Kind.END, Failure.RUN_FAILED, text);
    }
}

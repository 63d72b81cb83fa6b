package subscale.launcher.ranks;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import subscale.io.BadInputException;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.MpiCommunicator;
import subscale.parallel.comm.MpiLibrary;
import subscale.parallel.comm.MpiNotes;
import subscale.parallel.comm.MpiNotes.Note;
import subscale.parallel.comm.MpiNotes.Topic;
import subscale.parallel.comm.MpiWorld;
import subscale.parallel.comm.StallException;
import subscale.parallel.comm.StallWatch;
import subscale.simulation.run.Console;
import subscale.simulation.run.Signals;

/**
 * One process of a job on the native MPI. Its ranks are threads. Its main thread reports to process 0, which tells of
 * the first failure, ends all processes, and alone exits with the job's status.
 */
public final class MpiJob {
    private static final long SILENT_SECONDS = Math.max(20, (long) StallWatch.SECONDS);

    /** A process that keeps its core busy is seldom interrupted; one that has finished is quick to notice the end. */
    private static final long BUSY_MILLISECONDS = 100;

    private static final long IDLE_MILLISECONDS = 2;
    private static final long END_MILLISECONDS = 5000;

    private final MpiWorld world;
    private final MpiNotes notes;
    private final int threads;
    private final Console console;
    private final BlockingQueue<Note> own = new LinkedBlockingQueue<>();
    private final Map<Integer, String> waiting = new TreeMap<>();
    private final long[] heardAt;

    /** Milliseconds, counted and not read from a clock, so that a job which was suspended as a whole goes on. */
    private long now;

    private int finished;
    private boolean idle;

    private MpiJob(MpiWorld world, int threads, Console console) {
        this.world = world;
        this.threads = threads;
        this.console = console;
        notes = new MpiNotes(world);
        heardAt = new long[world.processes()];
    }

    /** Runs {@code work} on this task's ranks. Never returns. */
    public static void run(MpiTask task, int threads, Console console, BiConsumer<Communicator, Console> work) {
        // The starter passes a signal to every task, and the first speaks for all.
        Signals.install(task.number() == 0 ? console : Console.silent());
        try {
            RankThreads.requireRoomFor(threads);
            new MpiJob(join(task, threads, console), threads, console).live(task, work);
        } catch (Throwable thrown) {
            // Most of these strike every task. A starter that ends the job with task 0 then shows just one message.
            Rank.pause(task.number() == 0 ? 0 : END_MILLISECONDS);
            Rank.halt(
                    thrown,
                    task.firstOnNode() || !(thrown instanceof BadInputException) ? console : Console.silent(),
                    0);
        }
    }

    private static MpiWorld join(MpiTask task, int threads, Console console) {
        MpiLibrary library = NativeMpi.libraryFor(task);
        MpiWorld world = library.start();
        String name = library.version() + " (" + library.path() + ")";
        if (world.processes() < Math.max(task.count(), task.number() + 1)) {
            world.finish();
            throw new BadInputException("This is one of " + (task.count() == 0 ? "several" : task.count())
                    + " tasks of "
                    + task.starter() + ", but " + name + " sees " + world.processes() + ", so the two do not match."
                    + "\nUse the library's own starter, or set " + NativeMpi.VARIABLE + " to the starter's library."
                    + NativeMpi.advice(task));
        }
        if (world.process() == 0) {
            console.message(name + ", started by " + task.starter() + ": " + world.processes() + " processes with "
                    + threads + (threads == 1 ? " rank" : " ranks") + " each.");
            int cores = Runtime.getRuntime().availableProcessors();
            if (cores < threads) {
                console.message("These " + threads + " ranks may use only " + cores + " of the node's cores. If it has"
                        + " more, give mpirun --bind-to none, or srun --cpus-per-task=" + threads + ".");
            }
        }
        return world;
    }

    private void live(MpiTask task, BiConsumer<Communicator, Console> work) throws InterruptedException {
        StallWatch watch = new StallWatch(threads, report -> tell(Topic.WAITING, 0, report));
        AtomicInteger working = new AtomicInteger(threads);
        for (MpiCommunicator rank : MpiCommunicator.team(world, threads, task.hasCoresFor(threads))) {
            RankThreads.start(rank.rank(), () -> {
                if (Rank.work(rank, watch, console, work, this::fail) && working.decrementAndGet() == 0) {
                    tell(Topic.RESULT, 0, "");
                }
            });
        }
        while (true) {
            long milliseconds = idle ? IDLE_MILLISECONDS : BUSY_MILLISECONDS;
            Note note = own.poll(milliseconds, TimeUnit.MILLISECONDS);
            if (note == null) {
                now += milliseconds;
            } else {
                idle |= note.topic() == Topic.RESULT;
                report(note);
            }
            for (Optional<Note> next = notes.receive(); next.isPresent(); next = notes.receive()) {
                hear(next.get());
            }
            requireSignsOfLife();
        }
    }

    private void fail(Throwable thrown) {
        Failure failure = Failure.of(thrown);
        tell(Topic.RESULT, failure.status(), failure.message());
    }

    private void tell(Topic topic, int status, String text) {
        own.add(new Note(world.process(), topic, status, text));
    }

    private void report(Note note) {
        if (world.process() == 0) {
            judge(note);
        } else {
            notes.send(0, note.topic(), note.status(), note.text());
        }
    }

    private void hear(Note note) {
        heardAt[note.process()] = now;
        if (world.process() == 0) {
            notes.send(note.process(), Topic.WAITING, 0, "");
            judge(note);
        } else if (note.topic() == Topic.END) {
            haltSoon(note.status());
            notes.send(0, Topic.END, 0, "");
            finish(note.status());
            // Any other status would draw a remark from the starter, or replace the job's.
            Runtime.getRuntime().halt(0);
        }
    }

    private void judge(Note note) {
        if (note.topic() == Topic.WAITING) {
            waiting.put(note.process(), note.text());
            if (waiting.size() == world.processes() && !waiting.containsValue("")) {
                end(Failure.of(new StallException(waiting.values())));
            }
        } else if (note.status() != 0) {
            String source = note.process() == 0 ? "" : "\nReported by " + ranksOf(note.process()) + ".";
            end(new Failure(note.status(), note.text() + source));
        } else if (++finished == world.processes()) {
            end(new Failure(0, ""));
        }
    }

    /** MPI_Abort would lose the status under srun, and add a complaint for every process. */
    private void end(Failure outcome) {
        if (outcome.status() != 0) {
            console.failure(outcome.message());
        }
        haltSoon(outcome.status());
        for (int process = 1; process < world.processes(); process++) {
            notes.send(process, Topic.END, outcome.status(), "");
        }
        for (int ended = 1; ended < world.processes(); ) {
            Optional<Note> note = notes.receive();
            ended += note.isPresent() && note.get().topic() == Topic.END ? 1 : 0;
            Rank.pause(note.isPresent() ? 0 : IDLE_MILLISECONDS);
        }
        finish(outcome.status());
        Runtime.getRuntime().halt(outcome.status());
    }

    private void finish(int status) {
        if (status != 0) {
            // The cause has been told. UCX would go on to list every message that was left unread.
            System.out.close();
        }
        world.finish();
    }

    /** Messages that a failure has left under way may keep MPI from ending. */
    private void haltSoon(int status) {
        new Thread(() -> {
                    Rank.pause(status == 0 ? TimeUnit.SECONDS.toMillis(SILENT_SECONDS) : END_MILLISECONDS);
                    Runtime.getRuntime().halt(status);
                })
                .start();
    }

    /** Process 0 watches the others and they watch it, since srun may leave a job running when a task has died. */
    private void requireSignsOfLife() {
        int me = world.process();
        long limit = TimeUnit.SECONDS.toMillis(SILENT_SECONDS) + (me > 1 ? 4 * END_MILLISECONDS : 0);
        for (int process = me == 0 ? 1 : 0; process < (me == 0 ? world.processes() : 1); process++) {
            if (now - heardAt[process] > limit) {
                console.failure("Lost " + ranksOf(process) + ": its process has not answered for " + limit / 1000
                        + " s. If it only paused, as to collect a very large heap, raise -Dsubscale.stall=SECONDS.");
                haltSoon(Failure.RUN_FAILED);
                world.abort(Failure.RUN_FAILED);
            }
        }
    }

    private String ranksOf(int process) {
        return RankThreads.inWords(process * threads, threads);
    }
}

package subscale.tests;

import java.util.List;
import subscale.launcher.cluster.Hosts;
import subscale.launcher.cluster.Starter;
import subscale.launcher.cluster.Worker;
import subscale.launcher.ranks.Failure;
import subscale.simulation.run.Console;

/** Acts out a scene of {@link RankProbe} in separate JVMs on loopback: {@code SCENE RANKS DEVICE}. */
public final class HostProbe {
    private HostProbe() {}

    public static void main(String[] args) {
        if (Worker.isThisJvm()) {
            Worker.run((comm, console) -> RankProbe.act(args[0], comm, console));
            return;
        }
        Console console = Console.standard();
        Hosts hosts = new Hosts(List.of(Hosts.LOCAL, Hosts.LOCAL), Hosts.Device.valueOf(args[2]), null, null);
        try {
            new Starter(hosts, console).run(Integer.parseInt(args[1]), HostProbe.class, List.of(args));
        } catch (RuntimeException thrown) {
            Failure failure = Failure.of(thrown);
            console.failure(failure.message());
            System.exit(failure.status());
        }
    }
}

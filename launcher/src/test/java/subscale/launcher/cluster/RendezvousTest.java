package subscale.launcher.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.Test;

class RendezvousTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @Test
    void eachJvmOfTheJobIsAdmittedOnceAndNobodyElse() throws IOException {
        try (Rendezvous job = new Rendezvous(new InetSocketAddress(LOOPBACK, 0), 2);
                Rendezvous other = new Rendezvous(new InetSocketAddress(LOOPBACK, 0), 2)) {
            job.open((link, jvm) -> link.send(Link.Kind.END, jvm, "welcome"));
            assertThatIOException().isThrownBy(() -> greet(job, other.secret(), 0));
            assertThatIOException().isThrownBy(() -> greet(job, job.secret(), 2));
            assertThat(greet(job, job.secret(), 1).status()).isEqualTo(1);
            assertThatIOException().isThrownBy(() -> greet(job, job.secret(), 1));
            assertThat(greet(job, job.secret(), 0).text()).isEqualTo("welcome");
        }
    }

    @Test
    void ranksFillTheHostsInBlocks() {
        List<String> names = List.of("a", "b", "c");
        assertThat(new Hosts(names, Hosts.Device.NIODEV, null, null).place(5)).containsExactly("a", "a", "b", "b", "c");
        assertThat(new Hosts(names, Hosts.Device.HYBDEV, null, null).place(2)).containsExactly("a", "b");
    }

    private static Link.Message greet(Rendezvous job, String secret, int jvm) throws IOException {
        Link link = Rendezvous.join(
                new Ticket(LOOPBACK.getHostAddress(), job.port(), secret, Hosts.Device.NIODEV, jvm, 2, 2));
        try {
            return link.receive();
        } finally {
            link.socket().close();
        }
    }
}

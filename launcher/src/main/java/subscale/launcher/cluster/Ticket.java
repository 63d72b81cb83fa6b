package subscale.launcher.cluster;

import subscale.launcher.ranks.RankThreads;

/** What the starter gives a JVM, through its environment: its place in the job, and the job's secret. */
record Ticket(String address, int port, String secret, Hosts.Device device, int jvm, int jvms, int ranks) {
    static final String VARIABLE = "SUBSCALE_TICKET";

    static Ticket parse(String text) {
        String[] words = text.split(" ", -1);
        return new Ticket(
                words[0],
                Integer.parseInt(words[1]),
                words[2],
                Hosts.Device.valueOf(words[3]),
                Integer.parseInt(words[4]),
                Integer.parseInt(words[5]),
                Integer.parseInt(words[6]));
    }

    String text() {
        return address + " " + port + " " + secret + " " + device + " " + jvm + " " + jvms + " " + ranks;
    }

    int firstRank() {
        return Hosts.firstRank(jvm, jvms, ranks);
    }

    int localRanks() {
        return Hosts.firstRank(jvm + 1, jvms, ranks) - firstRank();
    }

    /** The ranks of this JVM, in words. */
    @Override
    public String toString() {
        return RankThreads.inWords(firstRank(), localRanks());
    }
}

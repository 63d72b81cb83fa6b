package subscale.simulation.run;

/** Why a run is to stop early. When several hold at once, the last of them here is the one reported. */
enum StopReason {
    WALL_TIME("the wall-time limit is near"),
    FORWARDED("got a signal"),
    SIGUSR1("got SIGUSR1"),
    SIGXCPU("got SIGXCPU"),
    SIGHUP("got SIGHUP"),
    SIGTERM("got SIGTERM"),
    SIGINT("got SIGINT"),
    STOP_FILE("found the STOP file");

    private final String text;

    StopReason(String text) {
        this.text = text;
    }

    String text() {
        return text;
    }
}

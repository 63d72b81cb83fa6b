package subscale.launcher.cli;

import java.lang.management.ManagementFactory;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import subscale.io.BadInputException;

/** The value of {@code --wall-time}. */
record WallTime(long seconds) {
    /** Shorter forms are refused, since schedulers disagree on whether 10:00 is minutes or hours. */
    private static final Pattern FORMAT = Pattern.compile("(?:(\\d{1,4})-)?(\\d{1,6}):([0-5]\\d):([0-5]\\d)");

    static WallTime parse(String text) {
        return parse("--wall-time", text);
    }

    static WallTime parse(String option, String text) {
        Matcher parts = FORMAT.matcher(text);
        long seconds = 0;
        if (parts.matches()) {
            long days = parts.group(1) == null ? 0 : Long.parseLong(parts.group(1));
            long hours = 24 * days + Long.parseLong(parts.group(2));
            seconds = 3600 * hours + 60 * Long.parseLong(parts.group(3)) + Long.parseLong(parts.group(4));
        }
        if (seconds == 0) {
            throw new BadInputException(option + " must be a time above zero as HH:MM:SS or DAYS-HH:MM:SS, such as"
                    + " 12:00:00, not \"" + text + "\".");
        }
        return new WallTime(seconds);
    }

    String text() {
        return String.format(Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }

    /** The limit counts from the start of the JVM. */
    double secondsLeft() {
        return (double) seconds - (double) ManagementFactory.getRuntimeMXBean().getUptime() / 1e3;
    }
}

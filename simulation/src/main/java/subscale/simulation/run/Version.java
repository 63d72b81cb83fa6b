package subscale.simulation.run;

import java.util.Objects;

/** The version of the program, from the manifest of its jar. */
public final class Version {
    public static final String NUMBER =
            Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "(not packaged)");

    private Version() {}
}

# shellcheck shell=bash
# Shared by the scripts in bin/, which set $root to the checkout or the unpacked release first.

jar=$root/launcher/target/launcher.jar
# A release has its jar at the top, and no sources to build it from.
[ -f "$root/pom.xml" ] || jar=$root/launcher.jar
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
unfinished_build=$root/.build/unfinished

say() { printf 'subscale: %s\n' "$*" >&2; }

die() {
    say "$@"
    exit 3
}

# Runs a command while no other script sets up or builds this checkout. The kernel frees the lock of a killed script.
locked() {
    mkdir -p "$root/.build" 2>/dev/null && [ -w "$root/.build" ] ||
        die "cannot write to $root. Run bin/subscale --version once as its owner, or work in a copy."
    (
        if command -v flock >/dev/null && ! flock -n 9; then
            say "waiting for another set-up of this checkout"
            flock 9
        fi
        "$@" 9>&-
    ) 9>"$root/.build/lock"
}

require_java() {
    command -v "$java" >/dev/null ||
        die "cannot find $java. Install a JDK, version 17 or later (Debian, Ubuntu: apt-get install default-jdk-headless)."
}

require_java_17() {
    require_java
    local version
    version=$("$java" -version 2>&1 | sed -n 's/.* version "\([0-9]*\).*/\1/p')
    [ "${version:-0}" -ge 17 ] || die "$java is older than Java 17. Point JAVA_HOME at a JDK, version 17 or later."
}

require_build_tools() {
    require_java_17
    command -v mvn >/dev/null || die "cannot find mvn. Install Maven 3.8 or later (Debian, Ubuntu: apt-get install maven)."
}

# Exports MPJ_HOME.
require_mpj() {
    MPJ_HOME=$("$root/bin/setup-mpj") || exit
    export MPJ_HOME
}

jar_is_current() {
    [ -f "$jar" ] || return 1
    local newer
    # Folders count too: removing a source changes only its folder.
    newer=$(find "$root"/pom.xml "$root"/{cases,mpi-configs} \
        "$root"/{core,parallel,io,simulation,report,launcher}/{pom.xml,src/main} -newer "$jar" -print 2>/dev/null) || true
    [ -z "$newer" ] && [ ! -e "$unfinished_build" ]
}

build_jar() {
    if jar_is_current; then return; fi
    require_build_tools
    say "building launcher.jar (the first build also downloads its libraries)"
    touch "$unfinished_build"
    # Unlinking the jar leaves it intact for jobs that are running from it. Maven would keep removed cases.
    rm -rf "$jar" "$root/launcher/target/classes/cases"
    if ! (cd "$root" && mvn -B -q -pl launcher -am -Dmaven.test.skip package) </dev/null >"$root/.build/log" 2>&1; then
        cat "$root/.build/log" >&2
        die "the build failed"
    fi
    # A source saved during the build must count as newer.
    touch -r "$unfinished_build" "$jar"
    rm "$unfinished_build"
}

require_jar() {
    if [ ! -f "$root/pom.xml" ]; then
        [ -f "$jar" ] || die "$jar is missing. Unpack the release again."
        require_java_17
    elif ! jar_is_current; then
        require_mpj
        locked build_jar
    fi
}

# Replaces the shell, so that signals reach the JVM and its exit status is the script's.
exec_java() {
    require_java
    local options
    read -r -a options <<<"${SUBSCALE_JAVA_OPTS:-}"
    # In the C locale, which batch jobs often get, the JVM cannot open a file whose name is not ASCII.
    case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
        C | POSIX) { export LC_ALL=C.UTF-8; } 2>/dev/null ;;
    esac
    # The JVM has no switch for this warning. Only a terminal is filtered: the filter may outlive the JVM by a moment,
    # and a log must be complete when the job ends.
    if [ -t 2 ]; then
        exec 2> >(trap '' HUP INT TERM && exec grep --line-buffered -av '^WARNING: Using incubator modules' >&2)
    fi
    # The JVM refuses two collectors, so ours is switched off if the user has chosen one.
    local chosen=" ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-} ${SUBSCALE_JAVA_OPTS:-} $* "
    if [[ $chosen =~ [[:space:]]-XX:\+Use(Parallel|G1|Z|Shenandoah|Epsilon)GC[[:space:]] ]]; then
        options=(-XX:-UseSerialGC ${options[@]+"${options[@]}"})
    fi
    exec "$java" "@$root/config/jvm.options" ${options[@]+"${options[@]}"} "$@"
}

# shellcheck shell=bash
# Shared by the scripts in bin/. They must run on macOS too: bash 3.2, and no GNU options. ScriptsTest checks that.

root=$(CDPATH='' cd -P -- "${BASH_SOURCE[0]%/*}/../.." && pwd)
jar=$root/launcher/target/launcher.jar
# A release has its jar at the top, and no sources to build it from.
[ -f "$root/pom.xml" ] || jar=$root/launcher.jar
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
unfinished_build=$root/.build/unfinished

# What is typed into the shell of srun --pty, or submitted from a step, has that step's variables and is none of its
# tasks. The processes from here up to Slurm's daemon show the truth. MpiTask.java does the same.
only_inherits_step() {
    local pid=$PPID title word shell='^-?([^ ]*/)?[a-z]*sh( -[-a-z]+)* *$' script='[.](batch|interactive)'
    while [ -r "/proc/$pid/cmdline" ]; do
        title=
        while IFS= read -r -d '' word || [ -n "$word" ]; do title="$title$word "; done <"/proc/$pid/cmdline"
        if [[ $title == slurmstepd* ]]; then [[ $title =~ $script ]] && return || return 1; fi
        if [[ -n ${SLURM_PTY_PORT:-} && $title =~ $shell ]]; then return; fi
        while read -r word pid && [ "$word" != PPid: ]; do :; done <"/proc/$pid/status" || return 1
    done
    return 1
}

if [[ ${SLURM_STEP_NUM_TASKS:-1} != 1 && -z ${OMPI_COMM_WORLD_SIZE:-}${MPI_LOCALNRANKS:-} ]] && only_inherits_step; then
    unset SLURM_STEP_NUM_TASKS SLURM_STEP_TASKS_PER_NODE PMI_RANK PMI_SIZE PMI_LOCAL_SIZE PMIX_RANK
fi

# mpirun and srun start a script many times at once, and number the copies from 0. Empty for a lone start.
task=${OMPI_COMM_WORLD_RANK:-${PMI_RANK:-${PMIX_RANK:-${SLURM_STEP_NUM_TASKS:+${SLURM_PROCID:-}}}}}
[ "${OMPI_COMM_WORLD_SIZE:-${PMI_SIZE:-${SLURM_STEP_NUM_TASKS:-}}}" != 1 ] || task=

say() { printf 'subscale: %s\n' "$*" >&2; }

die() {
    say "$@"
    exit 3
}

has() { command -v "$1" >/dev/null; }

is_first_task() { [ "${task:-0}" = 0 ]; }

# shellcheck source=lock.sh
. "$root/bin/lib/lock.sh"
# shellcheck source=mpj.sh
. "$root/bin/lib/mpj.sh"

require_java() {
    has "$java" ||
        die "cannot find $java. Install a JDK, version 17 or later (Debian, Ubuntu: apt-get install default-jdk-headless)."
}

require_java_17() {
    require_java
    local pattern='version "([0-9]+)'
    [[ $("$java" -version 2>&1) =~ $pattern && ${BASH_REMATCH[1]} -ge 17 ]] ||
        die "$java is not Java 17 or later. Point JAVA_HOME at a JDK, version 17 or later."
}

require_build_tools() {
    require_java_17
    has mvn || die "cannot find mvn. Install Maven 3.8 or later (Debian, Ubuntu: apt-get install maven)."
}

jar_is_whole() { [ -f "$jar" ] && [ ! -e "$unfinished_build" ]; }

sources_have_changed() {
    # Folders count too: removing a source changes only its folder.
    [ -n "$(find "$root"/pom.xml "$root"/{cases,mpi-configs} \
        "$root"/{core,parallel,io,simulation,report,launcher}/{pom.xml,src/main} -newer "$jar" -print 2>/dev/null)" ]
}

jar_is_current() {
    jar_is_whole && ! sources_have_changed || return 1
    # A jar that was built without MPJ cannot use one that has come since.
    [ -z "${MPJ_HOME:-}" ] || [ -f "$root/parallel/target/classes/subscale/parallel/comm/MpjCommunicator.class" ]
}

build_jar() {
    # Other tasks of this job may be running from the jar already.
    if [ -n "$task" ] && jar_is_whole; then return; fi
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

# Sets up MPJ and builds, as far as that is needed.
require_jar() {
    if [ ! -f "$root/pom.xml" ]; then
        [ -f "$jar" ] || die "$jar is missing. Unpack the release again."
        if is_first_task; then require_java_17; fi
        find_mpj || true
    elif [ -n "$task" ] && jar_is_whole; then
        # All tasks must run the same jar, and a thousand must not search the sources on a shared disk.
        find_mpj || true
        if is_first_task && sources_have_changed; then
            say "sources have changed since launcher.jar was built. To build it again: bin/subscale --version"
        fi
    else
        require_mpj
        jar_is_current || locked build_jar
    fi
}

without_incubator_warning() {
    local line
    trap '' HUP INT TERM USR1
    while IFS= read -r line; do
        [[ $line == 'WARNING: Using incubator modules'* ]] || printf '%s\n' "$line"
    done
    printf %s "$line"
}

# Sets $tasks to the number of tasks that mpirun, mpiexec or srun has started on this node, or on the fullest.
count_tasks_on_node() {
    local counts=${OMPI_COMM_WORLD_LOCAL_SIZE:-${MPI_LOCALNRANKS:-${SLURM_STEP_TASKS_PER_NODE:-${PMI_LOCAL_SIZE:-1}}}}
    local count
    tasks=1
    [ "${SUBSCALE_MPI_LIBRARY:-}" != none ] || return 0
    # Slurm's list looks like 32(x3),31.
    for count in ${counts//,/ }; do
        count=${count%%(*}
        if [[ $count =~ ^[1-9][0-9]*$ ]] && [ "$count" -gt "$tasks" ]; then tasks=$count; fi
    done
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
    # The JVMs of a node share the memory that one would get: at most 75 %, and at first 1/64.
    local tasks most first
    count_tasks_on_node
    if [ "$tasks" -gt 1 ]; then
        printf -v most '%d.%04d' $((75 / tasks)) $((750000 / tasks % 10000))
        printf -v first '0.%04d' $((15625 / tasks))
        options=("-XX:MaxRAMPercentage=$most" "-XX:InitialRAMPercentage=$first" ${options[@]+"${options[@]}"})
    fi
    # The JVM has no switch for this warning. Only a terminal is filtered, and all MPI tasks but the first: the filter
    # may outlive the JVM by a moment, and a log must be complete when the job ends.
    if [ -t 2 ] || [ "${OMPI_COMM_WORLD_RANK:-${PMI_RANK:-${PMIX_RANK:-0}}}" != 0 ]; then
        exec 2> >(without_incubator_warning >&2)
    fi
    # The JVM refuses two collectors, so ours is switched off if the user has chosen one.
    local chosen=" ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-} ${SUBSCALE_JAVA_OPTS:-} ${*:-} "
    local collector='[[:space:]]-XX:[+]Use(Parallel|G1|Z|Shenandoah|Epsilon)GC[[:space:]]'
    if [[ $chosen =~ $collector ]]; then
        options=(-XX:-UseSerialGC ${options[@]+"${options[@]}"})
    fi
    exec "$java" "@$root/config/jvm.options" ${options[@]+"${options[@]}"} "$@"
}

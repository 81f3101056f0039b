# shellcheck shell=sh disable=SC2015,SC2034,SC2030,SC2031,SC2086,SC2154,SC3013,SC3067
# The launcher's start-up cache. It needs $java, $jar and $options, and every sh in use has test's -ef, -nt and -O.
#
# There is a folder for each pair of JVM and jar, with a class-data archive, SQLite's native library and a table of the
# options. A pair's first run only makes the folder and its second fills it, so a home that lasts for a single run
# never pays for a cache.

# Sets $cache to a filled folder and $archive_option to the JVM option for its archive, or fails.
# With a filled folder this starts no process.
find_cache() {
  caches=${ROWKEEP_CACHE-${XDG_CACHE_HOME:-${HOME:+$HOME/.cache}}}
  [ -n "$caches" ] || return
  caches=$caches/rowkeep
  case $caches in /*) ;; *) caches=$PWD/$caches ;; esac
  case $caches$jar in *:*) return 1 ;; esac # To the JVM, a colon separates two paths.
  jvm=$java
  [ -n "${JAVA_HOME:-}" ] || find_java_on_path || return

  for cache in "$caches"/v1-*; do
    if [ -O "$caches" ] && [ -O "$cache" ] && is_same java "$jvm" && is_same jar "$jar"; then
      find_archive || { fill_cache && find_archive; }
      return
    fi
  done
  add_cache
  return 1
}

find_archive() {
  archive_option=-XX:AOTCache=$cache/classes.aot native_access=--enable-native-access=ALL-UNNAMED
  [ -f "$cache/classes.aot" ] || archive_option=-XX:SharedArchiveFile=$cache/classes.jsa native_access=''
  [ -f "${archive_option#*=}" ]
}

find_java_on_path() {
  rest=$PATH:
  while [ -n "$rest" ]; do
    jvm=${rest%%:*}/java rest=${rest#*:}
    [ ! -x "$jvm" ] || return 0
  done
  return 1
}

# Whether the folder was made for this very file, as it is now.
is_same() {
  [ "$cache/$1" -ef "$2" ] && [ ! "$cache/$1.time" -nt "$2" ] && [ ! "$cache/$1.time" -ot "$2" ] && [ -f "$cache/$1.time" ]
}

# Also clears away the folders of files that have changed or gone.
add_cache() (
  umask 077
  mkdir -p "$caches" && [ -O "$caches" ] || exit
  for cache in "$caches"/v1-*; do
    is_same java "$cache/java" && is_same jar "$cache/jar" || rm -rf "$cache"
  done
  cache=$(mktemp -d "$caches/new-XXXXXX") || exit
  ln -s "$jvm" "$cache/java" && touch -r "$jvm" "$cache/java.time" &&
    ln -s "$jar" "$cache/jar" && touch -r "$jar" "$cache/jar.time" &&
    mv "$cache" "$caches/v1-${cache##*-}" || rm -rf "$cache"
)

# Only the run that makes the scratch folder does this, and only once. The archive is put in place last.
fill_cache() (
  umask 077
  scratch=$cache/scratch
  mkdir "$scratch" || exit
  if "$java" -XX:+PrintFlagsFinal -version | grep -q AOTMode; then
    # Java 24 and later, which also warn about native code unless it is allowed.
    allow=--enable-native-access=ALL-UNNAMED
    warm_up $allow -XX:AOTMode=record -XX:AOTConfiguration="$scratch/classes" &&
      "$java" $options $allow -XX:AOTMode=create -XX:AOTConfiguration="$scratch/classes" \
        -XX:AOTCache="$scratch/classes.aot" -cp "$jar" &&
      mv "$scratch/classes.aot" "$cache"
  else
    warm_up -XX:DumpLoadedClassList="$scratch/classes" &&
      "$java" $options -Xshare:dump -XX:SharedClassListFile="$scratch/classes" \
        -XX:SharedArchiveFile="$scratch/classes.jsa" -cp "$jar" &&
      mv "$scratch/classes.jsa" "$cache"
  fi
  rm -f "$scratch"/*
) </dev/null >/dev/null

warm_up() {
  "$java" $options "$@" -cp "$jar" dev.rowkeep.cli.WarmUp "$cache"
}

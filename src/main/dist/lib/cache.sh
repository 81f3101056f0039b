# shellcheck shell=sh disable=SC2015,SC2034,SC2030,SC2031,SC2154,SC3013,SC3067
# Finds the launcher's start-up cache, which the class CacheFiller fills. There is a folder for each pair of JVM and jar.
# This needs $java, $jar and $own_options, and every sh in use has test's -ef, -nt and -O.

# Sets $cache to the folder, or fails. If the folder exists, this starts no process.
find_cache() {
  caches=${ROWKEEP_CACHE-${XDG_CACHE_HOME:-${HOME:+$HOME/.cache}}}
  [ -n "$caches" ] || return
  caches=$caches/rowkeep
  case $caches in /*) ;; *) caches=$PWD/$caches ;; esac
  case $caches$jar in *:*) return 1 ;; esac # To the JVM, a colon separates two paths.
  jvm=$java
  [ "$java" != java ] || find_java_on_path || return

  for cache in "$caches"/v2-*; do
    if [ -O "$caches" ] && [ -O "$cache" ] && is_same java "$jvm" && is_same jar "$jar"; then return 0; fi
  done
  cache=$(add_cache)
}

# Sets $archive to the JVM option for the class-data archive, or to nothing. The JVM may crash on one that has changed.
find_archive() {
  archive='' filled=''
  [ -n "$cache" ] && [ -f "$cache/contents" ] || return 0
  for option in "-XX:AOTCache=$cache/classes.aot" "-XX:SharedArchiveFile=$cache/classes.jsa"; do
    if [ -f "${option#*=}" ] && [ ! "${option#*=}" -nt "$cache/contents" ]; then archive=$option filled=yes; fi
  done
  # Java refuses to start with both its ahead-of-time cache and a user's own setting for class sharing.
  case $archive:$own_options in -XX:AOTCache=*-Xshare* | -XX:AOTCache=*SharedArchiveFile*) archive='' ;; esac
}

has_started_with() {
  [ -n "$filled" ] && [ -f "$cache/started" ] && read -r started <"$cache/started" && [ "$started" = "$*" ]
}

note_start_with() {
  [ -z "$cache" ] || (printf '%s\n' "$*" >"$cache/started") 2>/dev/null || true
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

# Prints the new folder. Also clears away the folders of files that have changed or gone.
add_cache() {
  umask 077
  mkdir -p "$caches" && [ -O "$caches" ] || exit
  for cache in "$caches"/v[12]-*; do
    is_same java "$cache/java" && is_same jar "$cache/jar" || rm -rf "$cache"
  done
  cache=$(mktemp -d "$caches/new-XXXXXX") || exit
  ln -s "$jvm" "$cache/java" && touch -r "$jvm" "$cache/java.time" &&
    ln -s "$jar" "$cache/jar" && touch -r "$jar" "$cache/jar.time" &&
    mv "$cache" "$caches/v2-${cache##*-}" && printf %s "$caches/v2-${cache##*-}" || { rm -rf "$cache" && exit 1; }
}

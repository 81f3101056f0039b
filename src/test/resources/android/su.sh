# Magisk's su or AOSP's, each of which refuses the other's syntax.
case $SU:$1 in
  magisk:-c) shift; CALLER=0 exec sh -c "$*" ;;
  aosp:0) shift; CALLER=0 exec "$@" ;;
  aosp:*) echo "su: invalid uid/gid '$1'" >&2; exit 1 ;;
  *) echo 'Permission denied' >&2; exit 13 ;;
esac

# Enters an app's folder, with the error texts of the device's Android version.
package=$1 user=0
shift
if [ "$1" = --user ]; then user=$2; shift 2; fi
refuse() {
  if [ "$API" -ge 26 ]; then echo "run-as: $1: $package"; else echo "run-as: Package '$package' is $2"; fi >&2
  exit 1
}
cd "$PHONE/data/user/$user/$package" 2>/dev/null || refuse 'unknown package' unknown
case $package in *.release) refuse 'package not debuggable' 'not debuggable' ;; esac
CALLER=10123 exec "$@"

#!/bin/sh
# Runs a batch on the files that have arrived in a folder, and files them away by what happened.
#
#   examples/nightly-import.sh DB BATCH INBOX [NAME]
#
# DB and BATCH lie outside INBOX. BATCH names its files relative to INBOX, as in "import part parts.csv". If they went in,
# wholly or in part, they move to INBOX/done/NAME with the report and the undo file. Otherwise they move to
# INBOX/failed/NAME. NAME defaults to the time. The exit status is rowkeep's.
set -eu

[ $# = 3 ] || [ $# = 4 ] || { echo "usage: $0 DB BATCH INBOX [NAME]" >&2 && exit 2; }
case $1 in /* | adb:*) database=$1 ;; *) database=$PWD/$1 ;; esac
case $2 in /*) batch=$2 ;; *) batch=$PWD/$2 ;; esac
name=${4:-$(date +%Y%m%d-%H%M%S)}
cd "$3"
for file in "$database" "$batch"; do
  # shellcheck disable=SC3013 # Every sh in use has test's -ef.
  [ ! "${file%/*}" -ef . ] || { echo "$file lies in the inbox, whose files are moved away" >&2 && exit 2; }
done

status=0
"${ROWKEEP:-rowkeep}" batch "$database" "$batch" --strict --timeout 60 --undo undo.jsonl \
  --quiet --format json >report.json || status=$?

case $status in
  0) folder='done' ;;
  3) folder='done' && echo "$name: imported in part; see the rejects" >&2 ;;
  1) folder='failed' && echo "$name: conflicts or warnings, so nothing was written" >&2 ;;
  2 | 4) folder='failed' && echo "$name: an input is unreadable, too short or unexpected, so nothing was written" >&2 ;;
  *)
    # The trouble is the database's (5, 6) or rowkeep's own. The files stay where they are for the next run.
    rm -f report.json
    exit "$status"
    ;;
esac

mkdir -p "$folder/$name"
for file in *; do
  [ ! -f "$file" ] || mv -- "$file" "$folder/$name"
done
exit "$status"

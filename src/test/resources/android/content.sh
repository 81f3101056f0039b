# Hands its arguments to the simulated provider. Like the real command, it always exits with 0.
printf '%s\0' "$@" >"$PROVIDER/request"
read -r _ <"$PROVIDER/done"
cat "$PROVIDER/stdout"
cat "$PROVIDER/stderr" >&2

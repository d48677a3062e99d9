#!/bin/sh
# Runs the kernel command in its arguments so that Jupyter's stop button does not kill it.
# The button sends SIGINT to the process group. A background job ignores that, and this script
# passes the request on as SIGWINCH, which ends the current run and leaves the kernel alive.
BLOB_STOP_SIGNAL=WINCH "$@" &
kernel=$!
trap 'kill -WINCH "$kernel"' INT
trap 'kill -TERM "$kernel"' TERM HUP

# Each trapped signal cuts `wait` short.
while :; do
    wait "$kernel"
    status=$?
    kill -0 "$kernel" 2>/dev/null || exit "$status"
done

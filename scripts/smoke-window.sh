#!/usr/bin/env bash
# Opens the real window under Xvfb and checks, by its pixels, that it draws a navmesh and that two
# clicks give a path. Usage: scripts/smoke-window.sh PATH_TO_NAVSCOPE
binary=${1:?usage: smoke-window.sh PATH_TO_NAVSCOPE}
# shellcheck source=scripts/xvfb-window.sh
source "$(dirname "$0")/xvfb-window.sh"

status=0
env -u DISPLAY "$binary" 2>"$scratch/errors" || status=$?
((status == 1)) && grep -q 'no display' "$scratch/errors" ||
    fail "without a display it must exit 1 and say so"

open_window "$binary"
wait_for "the built-in level's navmesh" shows "$BOUNDARY" 200
close_window

# On a bare floor, any two clicks near the middle of the view are on the navmesh.
printf 'v 0 0 0\nv 0 0 20\nv 20 0 20\nv 20 0 0\nf 1 2 3 4\n' >"$scratch/floor.obj"
open_window "$binary" "$scratch/floor.obj"
wait_for "the floor's navmesh" shows "$BOUNDARY" 200
! shows "$PATH_LINE" 1 || fail "a path is drawn before any click"
click 400 260
wait_for "the start pin" shows "$START" 100
click 620 260
wait_for "the path" shows "$PATH_LINE" 200
close_window

echo "ok: the window drew its navmesh, and two clicks gave a path"

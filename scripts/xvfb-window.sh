# shellcheck shell=bash
# Shared by the scripts that drive the real window. Source it first: it runs the calling script
# again under an X server of its own. Needs xvfb, xauth, xdotool and imagemagick.
set -euo pipefail

if [[ -z ${NAVSCOPE_IN_XVFB:-} ]]; then
    # Without -noreset the server restarts whenever its last client leaves, and turns the next away.
    NAVSCOPE_IN_XVFB=1 exec env -u WAYLAND_DISPLAY \
        xvfb-run -a -s '-screen 0 1280x720x24 -nolisten tcp -noreset' bash "$0" "$@"
fi

readonly PATIENCE_SECONDS=180
scratch=$(mktemp -d)
app=
# The window must neither read nor change the user's own settings.
export XDG_DATA_HOME=$scratch/data WINIT_X11_SCALE_FACTOR=1
trap '[[ -z $app ]] || kill "$app" 2>/dev/null || true; rm -rf "$scratch"' EXIT

fail() {
    echo "error: $*" >&2
    exit 1
}

# wait_for WHAT COMMAND...: runs the command until it succeeds.
wait_for() {
    local what=$1 deadline=$((SECONDS + PATIENCE_SECONDS))
    shift
    until "$@"; do
        kill -0 "$app" 2>/dev/null || fail "the window closed while waiting for $what"
        ((SECONDS < deadline)) || fail "gave up waiting for $what"
        sleep 0.2
    done
}

# The title names the level once that is open.
focus_window() {
    xdotool search --onlyvisible --name ' - navscope$' windowfocus 2>/dev/null
}

# open_window BINARY [ARGUMENT...]: as on a first run.
open_window() {
    rm -rf "$XDG_DATA_HOME"
    "$@" &
    app=$!
    wait_for "the window to open" focus_window
}

has_quit() {
    ! kill -0 "$app" 2>/dev/null
}

# N answers the question about unsaved work, if it comes.
close_window() {
    local deadline=$((SECONDS + PATIENCE_SECONDS))
    xdotool key ctrl+q
    until has_quit; do
        ((SECONDS < deadline)) || fail "Ctrl+Q did not close the window"
        sleep 0.2
        xdotool key n
    done
    wait "$app" || fail "the window exited with status $?"
    app=
}

capture() {
    import -silent -window root "$1"
}

# shows COLOUR COUNT [GEOMETRY]: whether at least so many pixels of the 3D view have that colour.
shows() {
    local count
    count=$(capture miff:- | convert miff:- -crop "${3:-920x400+50+80}" +repage -fuzz 2% \
        -fill black +opaque "$1" -fill white -opaque "$1" -format '%[fx:round(mean*w*h)]' info:)
    ((count >= $2))
}

# Whether the screen stays the same for a second.
is_still() {
    local before
    before=$(capture rgb:- | cksum)
    sleep 1
    [[ $before == "$(capture rgb:- | cksum)" ]]
}

# click X Y
click() {
    xdotool mousemove "$1" "$2" click 1
}

settle() {
    wait_for "the window to come to rest" is_still
}

press() {
    # shellcheck disable=SC2086 # It is two numbers.
    click $1
    settle
}

keys() {
    for key; do
        xdotool key "$key"
        settle
    done
}

# zoom X Y NOTCHES
zoom() {
    xdotool mousemove "$1" "$2"
    settle
    xdotool click --repeat "$3" 4
    settle
}

# stroke 'X Y'...
stroke() {
    # shellcheck disable=SC2086 # Each is two numbers.
    xdotool mousemove $1 sleep 0.5 mousedown 1
    for spot in "${@:2}"; do
        settle
        # shellcheck disable=SC2086
        xdotool mousemove $spot
    done
    settle
    xdotool mouseup 1
    settle
}

# The Path tool's button that places an example.
# shellcheck disable=SC2034
readonly EXAMPLE='1199 76'

# Colours from src/app/picture/palette.rs.
# shellcheck disable=SC2034
readonly BOUNDARY='rgb(6,44,92)' START='rgb(44,214,160)' PATH_LINE='rgb(255,222,56)'

#!/usr/bin/env bash
# Makes screenshots/tour.gif again: the real window, a frame at a time. Also needs gifsicle.
# Usage: scripts/animate.sh PATH_TO_NAVSCOPE
binary=${1:?usage: animate.sh PATH_TO_NAVSCOPE}
# shellcheck source=scripts/xvfb-window.sh
source "$(dirname "$0")/xvfb-window.sh"
frames=()

# frame HUNDREDTHS: adds the screen, to be shown for that long.
frame() {
    settle
    local file=$scratch/${#frames[@]}.png
    capture "$file"
    frames+=(-delay "$1" "$file")
}

# steps FRAMES STEPS_IN_EACH
steps() {
    for ((count = 0; count < $1; count++)); do
        xdotool key --repeat "$2" --delay 5 Right
        frame 12
    done
    frame 80
}

open_window "$binary"
wait_for "the navmesh" shows "$BOUNDARY" 200
press "$EXAMPLE"
zoom 520 150 1
frame 120

xdotool mousemove 302 418 sleep 0.5 mousedown 1
for spot in '330 410' '440 352' '410 330' '330 305' '280 270' '330 200' '420 140' '480 280' '560 345'; do
    # shellcheck disable=SC2086 # It is two numbers.
    xdotool mousemove $spot
    frame 35
done
xdotool mouseup 1

keys b Home
steps 16 60

keys Escape u space
stroke '425 312' '450 300'
stroke '545 345' '550 325'
keys m
press '645 295'
frame 60
steps 32 25
close_window

convert "${frames[@]}" +dither gif:- |
    gifsicle --optimize=3 --colors 200 --lossy=30 --loopcount >"$(dirname "$0")/../screenshots/tour.gif"

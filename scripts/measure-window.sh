#!/usr/bin/env bash
# Prints what a frame of the real window costs on the 500 m city with 1,000 agents, as
# docs/benchmarks.md describes. It needs perf, nm and python3, and a binary with its symbols.
# Usage: scripts/measure-window.sh PATH_TO_NAVSCOPE CITY.obj [SECONDS_A_ROW]
usage='usage: measure-window.sh PATH_TO_NAVSCOPE CITY.obj [SECONDS_A_ROW]'
binary=$(realpath "${1:?$usage}") city=${2:?$usage} seconds=${3:-30}
# shellcheck source=scripts/xvfb-window.sh
source "$(dirname "$0")/xvfb-window.sh"

# Where things are in a window of 1280 by 720. The path runs from corner to corner of the city.
readonly PATH_START='228 262' PATH_END='790 200' OPEN_GROUND='500 300'

# address_of PATTERN: where a function of the running window starts.
address_of() {
    local base offset
    base=$(awk -F- -v file="$binary" 'index($0, file) { print $1; exit }' "/proc/$app/maps")
    offset=$(nm --demangle "$binary" | awk -v name="$1" '$0 ~ name && !seen++ { print $1 }')
    [[ -n $offset ]] || fail "$binary has no symbol like $1"
    printf '%#x' $((16#$base + 16#$offset))
}

# measure NAME [MOTION...]: a row of the table, while MOTION is repeated.
measure() {
    local recorder
    perf record --quiet --tid "$app" --output "$scratch/samples" --event cpu-clock/period=100000/ \
        --event "mem:$frame_start:x" --event "mem:$simulation_start:x" --count 1 -- sleep "$seconds" &
    recorder=$!
    while (($# > 1)) && kill -0 "$recorder" 2>/dev/null; do "${@:2}"; done
    wait "$recorder"
    perf script --input "$scratch/samples" --fields event,ip,sym,dso |
        python3 "$(dirname "$0")/frame_costs.py" "$1" "$binary" "$frame_start"
}

# shake X Y: the pointer goes somewhere else near there.
shake() {
    xdotool mousemove $(($1 + RANDOM % 21 - 10)) $(($2 + RANDOM % 11 - 5)) sleep 0.1
}

# hold BUTTON NAME X Y
hold() {
    xdotool mousemove "$3" "$4" sleep 3 mousedown "$1" sleep 3
    measure "$2" shake "$3" "$4"
    xdotool mouseup "$1" sleep 3
}

cp "$city" "$scratch/city.obj"
{
    printf '[[piece]]\nfile = "city.obj"\n'
    for ((agent = 0; agent < 1000; agent++)); do
        printf '[[crowd.agent]]\nposition = [%d, 0, %d]\nwander = 30\n' \
            $((agent % 9 * 50 + 50)) $((agent / 9 * 4 + 25))
    done
} >"$scratch/city.toml"

open_window "$binary" "$scratch/city.toml"
wait_for "the navmesh" shows "$BOUNDARY" 200
frame_start=$(address_of 'App as eframe.*::ui$')
simulation_start=$(address_of 'Simulation>?::pass_time$')

echo '| doing | frames | median, ms | worst, ms | simulation, ms | driver, ms |'
echo '| --- | ---: | ---: | ---: | ---: | ---: |'
# shellcheck disable=SC2086 # Each place is two numbers.
{
    # Frames are quick while the crowd stands still, and these fill the profiler's graph.
    xdotool key space sleep 3
    for ((frame = 0; frame < 240; frame++)); do shake 1100 30; done
    measure 'the Path tool and the profiler, with the crowd paused' shake $OPEN_GROUND
    xdotool key space sleep 3
    measure 'the same, with the crowd running from here on' shake $OPEN_GROUND
    for spot in "$PATH_START" "$PATH_END"; do xdotool mousemove $spot sleep 3 click 1 sleep 3; done
    wait_for "the path" shows "$PATH_LINE" 200
    hold 1 "dragging the end of a path across the city" $PATH_END
    xdotool key b sleep 3
    hold 1 'the same in the Search tool' $PATH_END
    xdotool key u sleep 3 key ctrl+a sleep 3
    measure 'the Crowd tool and the timeline, all selected' shake $OPEN_GROUND
    xdotool key m sleep 3 mousemove $OPEN_GROUND sleep 3 click 1 sleep 3
    hold 3 'all sent to one target, turning the camera' $OPEN_GROUND
}

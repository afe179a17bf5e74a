#!/usr/bin/env bash
# Makes the pictures in screenshots/ again, from the real window on the built-in levels.
# Usage: scripts/screenshots.sh PATH_TO_NAVSCOPE
binary=${1:?usage: screenshots.sh PATH_TO_NAVSCOPE}
# shellcheck source=scripts/xvfb-window.sh
source "$(dirname "$0")/xvfb-window.sh"
folder=$(dirname "$0")/../screenshots

# Where things are in a window of 1280 by 720 with the path tool active.
readonly THEME='1260 16' WALKABLE_LAYER='1128 391'
readonly FILE_MENU='128 16' BUILT_IN_LEVELS='180 117' SECOND_LEVEL='380 141'
readonly DOCK_EDGE='500 539' TALL_DOCK_EDGE='500 440' BUILD_SCOPE='790 516'

readonly FEW_COLOURS=(+dither -colors 255 -define png:format=png8)

# [POINTER='X Y'] save NAME [IMAGEMAGICK_OPTION...]
save() {
    # On the empty part of the menu bar the pointer lights nothing up.
    # shellcheck disable=SC2086 # It is two numbers.
    xdotool mousemove ${POINTER:-400 16}
    settle
    capture miff:- | convert miff:- "${@:2}" -alpha off -strip -quality 90 "$folder/$1.png"
}

mkdir -p "$folder"
open_window "$binary"
wait_for "the navmesh" shows "$BOUNDARY" 200
press "$EXAMPLE"
wait_for "the path" shows "$PATH_LINE" 200
zoom 520 150 1
save window

keys Escape F3
press "$THEME"
press "$WALKABLE_LAYER"
zoom 540 170 2
save layers "${FEW_COLOURS[@]}"
close_window

open_window "$binary"
press "$FILE_MENU"
press "$BUILT_IN_LEVELS"
press "$SECOND_LEVEL"
wait_for "the second level" xdotool search --name '^Highlands' >/dev/null
wait_for "its navmesh" shows "$BOUNDARY" 200
press "$EXAMPLE"
# shellcheck disable=SC2086 # Each is two numbers.
for step in "mousemove $DOCK_EDGE" "mousedown 1" "mousemove $TALL_DOCK_EDGE" "mouseup 1" \
    "mousemove $BUILD_SCOPE" "click 3"; do
    xdotool $step
    settle
done
save profiler "${FEW_COLOURS[@]}"
close_window

# The menu of examples, over one of them.
readonly EXAMPLES_MENU='272 16' PIECES_EXAMPLE='300 358'

open_window "$binary"
keys F2
press "$EXAMPLES_MENU"
press "$PIECES_EXAMPLE"
wait_for "the example" xdotool search --name '^Pieces example' >/dev/null
wait_for "its navmesh" shows "$BOUNDARY" 200
press "$EXAMPLES_MENU"
POINTER=$PIECES_EXAMPLE save examples "${FEW_COLOURS[@]}"
keys Escape
close_window

# The query and neighbourhood tools, with the dock shut.
readonly CIRCLE_QUERY='1036 102' CIRCLE_RADIUS='1218 128' NEIGHBOURHOOD_RADIUS='1218 76'

# set_field 'X Y' TEXT
set_field() {
    press "$1"
    xdotool key ctrl+a type "$2"
    keys Return
}

open_window "$binary"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys F2 r
zoom 560 290 3
press "$CIRCLE_QUERY"
set_field "$CIRCLE_RADIUS" 9
press '480 385'
save query "${FEW_COLOURS[@]}"
close_window

open_window "$binary"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys F2 n
zoom 760 350 4
set_field "$NEIGHBOURHOOD_RADIUS" 11
press '610 400'
save neighbourhood "${FEW_COLOURS[@]}"
close_window

# The editing tools, on the example scene.
readonly DELETE_THIRD_LINK='1255 154' DELETE_THIRD_AREA='1255 270'
open_window "$binary" "$(dirname "$0")/../meshes/citadel.toml"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys F2
zoom 450 340 2
keys l
for spot in '330 540' '414 408'; do press "$spot"; done
save link "${FEW_COLOURS[@]}"

press "$DELETE_THIRD_LINK"
keys p
for spot in '110 450' '480 575'; do press "$spot"; done
keys g
for spot in '345 490' '385 555' '330 585' '250 520'; do press "$spot"; done
keys Return
save area "${FEW_COLOURS[@]}"

press "$DELETE_THIRD_AREA"
keys p
for spot in '455 385' '590 165'; do press "$spot"; done
keys x
press '570 250'
save toggle "${FEW_COLOURS[@]}"

keys i
press '480 320'
save inspect "${FEW_COLOURS[@]}"
close_window

# The crowd debugger, on a crowd at a door.
readonly DOORWAY='1198 177' FIRST_STUCK_AGENT='690 602' GRID_AVOIDANCE='1132 453'
readonly CROWD_TICKS='885 557' A_SAMPLE='150 260'

open_window "$binary" "$(dirname "$0")/../meshes/concourse.obj"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys u
press "$DOORWAY"
keys Home
xdotool key --repeat 480 --delay 5 Right
settle
save timeline "${FEW_COLOURS[@]}"
keys F2
press "$CROWD_TICKS"
save crowd-profiler -crop 930x156+47+538 +repage "${FEW_COLOURS[@]}"
keys F4 t
press "$FIRST_STUCK_AGENT"
save agent-orca "${FEW_COLOURS[@]}"
press "$GRID_AVOIDANCE"
POINTER=$A_SAMPLE save agent-samples -crop 760x400+47+78 +repage "${FEW_COLOURS[@]}"
close_window

# The search and skeleton tools, on the example path.
readonly EARLY_IN_THE_PLOT='290 600'

open_window "$binary"
wait_for "the navmesh" shows "$BOUNDARY" 200
press "$EXAMPLE"
keys b
press "$EARLY_IN_THE_PLOT"
zoom 490 250 2
save search "${FEW_COLOURS[@]}"
keys k F2 f
zoom 520 200 1
save skeleton "${FEW_COLOURS[@]}"
close_window

# The crowd tools. Each picture is of a given tick, so it is always the same.
readonly CIRCLE_SWAP='1058 177'

# go_to_tick TICK
go_to_tick() {
    keys Home
    xdotool key --repeat "$1" --delay 5 Right
    settle
}

open_window "$binary" "$(dirname "$0")/../meshes/concourse.obj"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys u
press "$CIRCLE_SWAP"
go_to_tick 420
zoom 500 140 2
keys 2
stroke '200 480' '300 400' '380 290'
save crowd
close_window

open_window "$binary"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys u space
zoom 520 150 1
stroke '425 312' '450 300'
stroke '545 345' '550 325'
keys m
press '645 295'
go_to_tick 100
zoom 570 230 2
save target "${FEW_COLOURS[@]}"
close_window

open_window "$binary" "$(dirname "$0")/../meshes/terraces.toml"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys F2 o
press '660 405'
save pieces
close_window

# The stitcher and flight tools, on the space station.
readonly STITCH='rgb(44,214,160)' HEAVY_LOAD='rgb(250,60,96)' COMPARE_METHODS='700 548'
readonly FLIGHT_EXAMPLE='1199 102' MANY_FLIGHTS='1198 76' TWO_STITCHES='645 640' HIDE_GRAPH='1024 286'

open_window "$binary" "$(dirname "$0")/../meshes/station.toml"
keys j
wait_for "the stitches" shows "$STITCH" 100
xdotool mousemove 600 470 click 5
settle
press "$COMPARE_METHODS"
keys Left Left Left
save stitcher "${FEW_COLOURS[@]}"
keys y
press "$FLIGHT_EXAMPLE"
save flight "${FEW_COLOURS[@]}"
press "$MANY_FLIGHTS"
wait_for "the chart" shows "$HEAVY_LOAD" 500 450x140+515+545
press "$TWO_STITCHES"
press "$HIDE_GRAPH"
save flight-loads "${FEW_COLOURS[@]}"
close_window

# The obstacle tool. The crowd runs and the flash fades, so nothing here waits for rest.
open_window "$binary" "$(dirname "$0")/../meshes/roadworks.toml"
wait_for "the navmesh" shows "$BOUNDARY" 200
xdotool key z sleep 1 key F2 sleep 1 mousemove 330 260 sleep 1 click --repeat 4 4 sleep 2
xdotool mousemove 610 330 sleep 0.3 mousedown 1
for x in 600 590 584 583 582 581 580; do
    xdotool sleep 0.4 mousemove "$x" 360
done
xdotool sleep 0.3
capture miff:- | convert miff:- -alpha off -strip -quality 90 "$folder/obstacles.png"
xdotool mouseup 1
close_window

# The Mesh and Impassable tools.
readonly VERTEX_LABELS='997 128' NEIGHBOUR_LABELS='997 154' FIRST_FAULT='1100 244'
readonly BRUSH_RADIUS='1218 76' CLEAR_MARKS='1150 125'

open_window "$binary" "$(dirname "$0")/../meshes/uplands.toml"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys F2
for spot in '450 480' '790 330'; do press "$spot"; done
keys slash
set_field "$BRUSH_RADIUS" 2.5
stroke '590 350' '640 390' '720 400'
zoom 620 400 2
save impassable
press "$CLEAR_MARKS"
keys h
for switch in "$VERTEX_LABELS" "$NEIGHBOUR_LABELS"; do press "$switch"; done
zoom 520 380 3
save adjacency
close_window

open_window "$binary" "$(dirname "$0")/../meshes/citadel.obj" --builder as-is
wait_for "the navmesh" shows "$BOUNDARY" 200
keys F2 h
press "$FIRST_FAULT"
save mesh-check "${FEW_COLOURS[@]}"
close_window

# The Why and Checks tools, and their layers.
readonly UNWALKABLE_LAYER='1035 495' CHANGE_LAYER='1180 495' AGENT_RADIUS='1218 248'
readonly SECOND_CHECK='1060 102' WHY_NOT='1216 102' A_SPOT='1058 76'

open_window "$binary" "$(dirname "$0")/../meshes/depot.toml"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys F2
press "$UNWALKABLE_LAYER"
save unwalkable "${FEW_COLOURS[@]}"
press "$UNWALKABLE_LAYER"
keys semicolon
press "$SECOND_CHECK"
save checks "${FEW_COLOURS[@]}"
press "$WHY_NOT"
zoom 560 230 3
save why-path "${FEW_COLOURS[@]}"
keys f Escape
press "$A_SPOT"
press '381 373'
zoom 385 350 7
save why-spot "${FEW_COLOURS[@]}"
keys f p
set_field "$AGENT_RADIUS" 0.3
press "$CHANGE_LAYER"
save ground-change "${FEW_COLOURS[@]}"
close_window

# The list of objects, at the foot of the inspector.
readonly CURTAIN_WALL='998 357' ROTUNDA='998 511'

open_window "$binary" "$(dirname "$0")/../meshes/citadel.obj"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys F2
xdotool mousemove 1100 500 click --repeat 30 5
settle
for tick in "$CURTAIN_WALL" "$ROTUNDA"; do
    press "$tick"
    sleep 2
done
save objects
close_window

# A Detour set in RecastDemo's tiles, over its level.
"$binary" build "$(dirname "$0")/../meshes/citadel.obj" -o "$scratch/citadel.bin" --bin-tile-size 9.6
open_window "$binary" "$scratch/citadel.bin" --level "$(dirname "$0")/../meshes/citadel.obj"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys F2
for spot in '400 455' '690 335'; do press "$spot"; done
save detour
close_window

open_window "$binary" "$(dirname "$0")/../meshes/citadel.toml"
wait_for "the navmesh" shows "$BOUNDARY" 200
keys F2 z
press '520 480'
keys l
press '420 440'
press '600 330'
keys ctrl+q
save unsaved
keys Escape
close_window

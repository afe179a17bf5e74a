// Widens each line into a rectangle on the screen, in which the fragment shader rounds its ends.
uniform float near;
uniform float pixels_per_point;
// Added to the width, in points.
uniform float casing;
// Which end (0 or 1) and which side (-1 or 1).
in vec2 corner;
in vec3 start;
in vec3 end;
in uvec4 colour;
in float width;
flat out vec4 paint;
flat out float radius;
flat out float extent;
// Pixels along and across the line, times w to undo the correction for perspective; and w.
out vec3 place;

// Cuts off the part of the line where a measure, linear along it, is negative.
bool trim(inout vec3 a, inout vec3 b, float at_a, float at_b) {
    if (at_a < 0.0 && at_b < 0.0) return false;
    if (at_a < 0.0) a = mix(a, b, at_a / (at_a - at_b));
    else if (at_b < 0.0) b = mix(b, a, at_b / (at_b - at_a));
    return true;
}

float depth(vec3 local) {
    return (clip_from_local * vec4(local, 1.0)).w;
}

void main() {
    paint = vec4(colour) / 255.0;
    radius = (width + casing) * pixels_per_point / 2.0;
    vec3 a = start - origin;
    vec3 b = end - origin;
    // Lifting at most halves a depth, so what is left stays beyond the near plane.
    if (!trim(a, b, ceiling - a.y, ceiling - b.y) || !trim(a, b, depth(a) - 2.1 * near, depth(b) - 2.1 * near)) {
        gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
        return;
    }
    vec4 clip_a = clip_from_local * vec4(lifted(a, radius + 2.0), 1.0);
    vec4 clip_b = clip_from_local * vec4(lifted(b, radius + 2.0), 1.0);
    vec2 run = (clip_b.xy / clip_b.w - clip_a.xy / clip_a.w) * view_size / 2.0;
    extent = length(run);
    vec2 along = extent > 1e-3 ? run / extent : vec2(1.0, 0.0);
    vec2 outward = vec2(corner.x * 2.0 - 1.0, corner.y) * (radius + 1.0);
    vec4 clip = corner.x == 0.0 ? clip_a : clip_b;
    clip.xy += (along * outward.x + vec2(-along.y, along.x) * outward.y) / view_size * 2.0 * clip.w;
    place = vec3(corner.x * extent + outward.x, outward.y, 1.0) * clip.w;
    gl_Position = clip;
}

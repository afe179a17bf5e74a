// Positions are measured from `origin`, a point by the eye. Subtracting it first keeps every digit
// that they have, however far the level lies from the world's origin.
uniform vec3 origin;
uniform mat4 clip_from_local;
uniform vec2 view_size;
// The height of a pixel at a depth of one metre.
uniform float pixel_angle;
// The height cut, above `origin`.
uniform float ceiling;
// How far a shape may lie behind the level and still show: in plan (x) and in height (y).
uniform vec2 sink;

// Slides a point toward the eye: it keeps its place on the screen but wins against the floor.
vec3 lifted(vec3 local, float pixels) {
    float range = max(length(local), 1e-6);
    vec3 ray = local / range;
    float through_floor = min(sink.y / max(abs(ray.y), 1e-3), sink.x / max(length(ray.xz), 1e-3));
    float across_pixels = pixels * pixel_angle * range / max(abs(ray.y), 0.35);
    return local * max(1.0 - (through_floor + across_pixels) / range, 0.5);
}

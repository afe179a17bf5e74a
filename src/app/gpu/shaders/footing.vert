// From 0 to 1 along the heading, and from -1 to 1 across it.
in vec2 corner;
// In radii from the foot, with the heading along x.
out vec2 place;

void main() {
    paint = vec4(colour) / 255.0;
    place = vec2(mix(-1.5, 1.8, corner.x), corner.y * 1.5);
    vec3 local = foot - origin + turned(vec3(place.x, 0.0, place.y) * build.z);
    gl_Position = unless_cut(lifted(local, 1.0));
}

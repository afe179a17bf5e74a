in vec3 foot;
// The heading's x and z, the radius and the height.
in vec4 build;
// Its last channel says whether the figure is selected.
in uvec4 colour;
flat out vec4 paint;

// From the model, which faces +X, to the figure's heading.
vec3 turned(vec3 v) {
    return vec3(v.x * build.x - v.z * build.y, v.y, v.x * build.y + v.z * build.x);
}

// The height cut hides a figure whole, or not at all.
vec4 unless_cut(vec3 local) {
    return foot.y - origin.y > ceiling ? vec4(2.0, 2.0, 2.0, 1.0) : clip_from_local * vec4(local, 1.0);
}

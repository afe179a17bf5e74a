in vec3 position;
in vec3 face_normal;
out vec3 local;
flat out vec3 normal;

void main() {
    local = position - origin;
    normal = face_normal;
    // A back face yields to a front face in the same plane, as in a two-sided floor.
    float yielding = dot(normal, local) > 0.0 ? 1.0 + 0.3 * pixel_angle : 1.0;
    gl_Position = clip_from_local * vec4(local * yielding, 1.0);
}

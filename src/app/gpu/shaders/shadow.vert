in vec3 position;
out float height;

void main() {
    vec3 local = position - origin;
    height = local.y;
    gl_Position = clip_from_local * vec4(local, 1.0);
}

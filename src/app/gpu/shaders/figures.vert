in vec3 position;
in vec3 model_normal;
out vec3 model;
out vec3 local;
out vec3 normal;

void main() {
    paint = vec4(colour) / 255.0;
    model = position;
    local = foot - origin + turned(position * build.zwz);
    normal = turned(model_normal * build.wzw);
    gl_Position = unless_cut(local);
}

uniform float lift_pixels;
in vec3 position;
in uvec4 colour;
out float height;
flat out vec4 paint;

void main() {
    vec3 local = position - origin;
    height = local.y;
    paint = vec4(colour) / 255.0;
    gl_Position = clip_from_local * vec4(lifted(local, lift_pixels), 1.0);
}

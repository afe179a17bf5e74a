// Multiplies the colour.
uniform vec4 tint;
flat in vec4 paint;
flat in float radius;
flat in float extent;
in vec3 place;
out vec4 pixel;

void main() {
    vec2 at = place.xy / place.z;
    float from_line = distance(at, vec2(clamp(at.x, 0.0, extent), 0.0));
    pixel = paint * tint;
    pixel.a *= clamp(radius + 0.5 - from_line, 0.0, 1.0);
}

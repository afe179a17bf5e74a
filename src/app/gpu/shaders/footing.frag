// The ground under a figure: its shadow, an arrowhead for its heading, and a ring if it is selected.
flat in vec4 paint;
in vec2 place;
out vec4 pixel;

const vec3 SHADE = vec3(0.02, 0.04, 0.1);

void main() {
    float range = length(place);
    float blur = max(length(fwidth(place)) * 0.7, 1e-4);
    float arrow = min((1.72 - place.x - 1.1 * abs(place.y)) * 0.67, min(range - 1.1, place.x));
    float ring = paint.a > 0.5 ? 0.11 - abs(range - 1.24) : -9.0;
    float mark = clamp(max(arrow, ring) / blur + 0.5, 0.0, 1.0);
    float shadow = 0.5 * (1.0 - smoothstep(0.9, 1.45, range));
    float alpha = mix(shadow, 1.0, mark);
    pixel = vec4(mix(SHADE, paint.a > 0.5 ? vec3(1.0) : SHADE + paint.rgb * 0.25, mark / max(alpha, 1e-4)), alpha);
}

uniform vec3 to_sun;
flat in vec4 paint;
in vec3 model;
in vec3 local;
in vec3 normal;
out vec4 pixel;

const float GAMMA = 2.2;
const vec3 VISOR = vec3(0.07, 0.09, 0.15);

// How much of this pixel lies where `depth` is positive.
float inside(float depth) {
    return clamp(depth / max(fwidth(depth), 1e-5) + 0.5, 0.0, 1.0);
}

void main() {
    vec3 facing = normalize(normal);
    vec3 to_eye = -normalize(local);
    // The visor shows the heading from the side, and the pale wedge on the chest from above.
    float visor = inside(1.0 - length(vec2(model.z / 0.5, (model.y - 0.86) / 0.068))) * step(0.0, model.x);
    float wedge = inside(0.62 * (1.0 - model.x) - abs(model.z)) * step(0.0, model.x) * step(model.y, 0.64);
    // A selected figure has a white head, which shows where the crowd hides its ring.
    float pale = max(0.85 * wedge, paint.a * step(0.655, model.y));
    vec3 colour = mix(mix(paint.rgb, vec3(1.0), pale), VISOR, visor);

    vec3 sky = mix(vec3(0.17, 0.18, 0.22), vec3(0.42, 0.45, 0.52), facing.y * 0.5 + 0.5);
    vec3 sun = vec3(0.62, 0.59, 0.52) * max(dot(facing, to_sun), 0.0) * mix(0.3, 1.0, sunlight(local, facing));
    float toward_eye = max(dot(facing, to_eye), 0.0);
    colour *= pow(sky + sun + 0.3 * toward_eye, vec3(1.0 / GAMMA));
    colour += 0.22 * pow(max(dot(facing, normalize(to_sun + to_eye)), 0.0), 40.0);
    // A rim parts each figure from the next: dark, or white on one that is selected.
    // From above the whole body is seen at a slant, and must not turn into rim.
    float rim = (1.0 - smoothstep(0.1, 0.5 + 0.1 * paint.a, toward_eye)) * (1.0 - 0.85 * pow(abs(to_eye.y), 6.0));
    pixel = vec4(mix(colour, mix(colour * 0.55, vec3(1.0), paint.a), rim), 1.0);
}

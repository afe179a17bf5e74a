uniform vec3 level_colour;
uniform vec3 steep_colour;
// Faces whose normal rises less than this are tinted.
uniform float min_normal_y;
uniform vec3 to_sun;
in vec3 local;
flat in vec3 normal;
out vec4 pixel;

const float GAMMA = 2.2;

void main() {
    float lines = max(0.07 * grid_lines(local.xz, grid_spacing), 0.12 * grid_lines(local.xz, grid_spacing * 10.0));
    if (local.y > ceiling) discard;
    vec3 facing = gl_FrontFacing ? normal : -normal;
    vec3 colour = level_colour;
    if (!gl_FrontFacing) {
        colour *= 0.5;
    } else if (normal.y < min_normal_y) {
        // Nobody expects to walk up a wall, so it gets only a trace of what a slope gets.
        colour = mix(colour, steep_colour, mix(0.09, 1.0, smoothstep(0.03, 0.2, normal.y)));
    } else if (normal.y > 0.2) {
        colour *= 1.0 - lines;
    }
    vec3 sky = mix(vec3(0.16, 0.17, 0.2), vec3(0.33, 0.365, 0.44), facing.y * 0.5 + 0.5);
    vec3 sun = vec3(0.8, 0.76, 0.68) * max(dot(facing, to_sun), 0.0) * sunlight(local, facing);
    float headlamp = 0.13 * abs(dot(facing, normalize(local)));
    pixel = vec4(colour * pow(sky + sun + headlamp, vec3(1.0 / GAMMA)), 1.0);
}

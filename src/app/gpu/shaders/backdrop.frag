uniform vec3 top_colour;
uniform vec3 bottom_colour;
uniform vec3 grid_colour;
uniform mat3 camera_axes;
// The point of the ground under the camera's focus, and the radius around it that has a grid.
uniform vec3 grid_centre;
uniform float grid_radius;
in vec2 screen;
out vec4 pixel;

void main() {
    vec3 colour = mix(bottom_colour, top_colour, screen.y * 0.5 + 0.5);
    vec3 ray = camera_axes * vec3(screen * view_size * 0.5 * pixel_angle, -1.0);
    float range = grid_centre.y / (abs(ray.y) < 1e-6 ? 1e-6 : ray.y);
    vec3 ground = ray * range;
    float lines = max(0.22 * grid_lines(ground.xz, grid_spacing), 0.5 * grid_lines(ground.xz, grid_spacing * 10.0));
    if (range > 0.0) {
        float fade = 1.0 - smoothstep(0.15, 1.0, distance(ground.xz, grid_centre.xz) / grid_radius);
        colour = mix(colour, grid_colour, lines * fade);
        colour *= mix(0.86, 1.0, sunlight(ground, vec3(0.0, 1.0, 0.0)));
    }
    pixel = vec4(colour, 1.0);
}

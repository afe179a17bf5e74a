uniform sampler2D shadow_map;
uniform mat4 shadow_from_local;
// The side of a texel of the shadow map in metres; 0 with shadows off.
uniform float shadow_texel;

// From 0 in shadow to 1 in the sun, with a soft edge.
float sunlight(vec3 local, vec3 normal) {
    if (shadow_texel == 0.0) return 1.0;
    vec3 spot = (shadow_from_local * vec4(local + normal * shadow_texel * 2.5, 1.0)).xyz * 0.5 + 0.5;
    if (min(spot.x, spot.y) < 0.0 || max(spot.x, spot.y) > 1.0) return 1.0;
    vec2 size = vec2(textureSize(shadow_map, 0));
    vec2 texels = spot.xy * size - 0.5;
    vec2 corner = (floor(texels) + 0.5) / size;
    vec4 nearest = vec4(
        textureLod(shadow_map, corner, 0.0).r,
        textureLod(shadow_map, corner + vec2(1.0, 0.0) / size, 0.0).r,
        textureLod(shadow_map, corner + vec2(0.0, 1.0) / size, 0.0).r,
        textureLod(shadow_map, corner + 1.0 / size, 0.0).r);
    vec4 lit = step(min(spot.z, 1.0) - 2e-4, nearest);
    vec2 rows = mix(lit.xz, lit.yw, fract(texels.x));
    return mix(rows.x, rows.y, fract(texels.y));
}

uniform float grid_spacing;
uniform float grid_strength;
// Where `origin` lies within a square of the coarsest grid.
uniform vec2 grid_phase;

// How much of this pixel is on a line of the grid. Lines fade before they crowd into a pattern.
float grid_lines(vec2 local, float spacing) {
    vec2 cells = (local + grid_phase) / spacing;
    vec2 per_pixel = max(fwidth(cells), 1e-7);
    vec2 line = 1.0 - min(abs(fract(cells - 0.5) - 0.5) / per_pixel, 1.0);
    line *= 1.0 - smoothstep(0.03, 0.22, per_pixel);
    return max(line.x, line.y) * grid_strength;
}

// A back face as a faint veil: a sealed room can be looked into, and a flipped floor still shows.
uniform vec3 veil_colour;
in vec3 local;
flat in vec3 normal;
out vec4 pixel;

void main() {
    if (local.y > ceiling) discard;
    float edge_on = 1.0 - abs(dot(normal, normalize(local)));
    pixel = vec4(veil_colour, mix(0.1, 0.24, edge_on));
}

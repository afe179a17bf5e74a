in float height;
flat in vec4 paint;
out vec4 pixel;

void main() {
    if (height > ceiling) discard;
    pixel = paint;
}

uniform sampler2D image;
in vec2 screen;
out vec4 pixel;

void main() {
    pixel = vec4(texture(image, screen * 0.5 + 0.5).rgb, 1.0);
}

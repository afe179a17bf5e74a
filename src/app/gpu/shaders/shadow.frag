in float height;

void main() {
    if (height > ceiling) discard;
}

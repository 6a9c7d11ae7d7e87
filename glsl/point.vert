#include "point.glsl"

void main() {
    placePoint();
}

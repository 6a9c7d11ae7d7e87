// A slice's tile in which a parabola is the boundary. The payload has the bearing of its inward normal,
// the centre's distance inside it, half its curvature, and whether the region is hatched.

#include "point.glsl"

#define VERTEX
#define HANDED out
#include "tint.glsl"

layout(location = 3) flat out vec4 line; // the normal, the distance, and half the curvature
layout(location = 4) flat out vec2 centre;

void main() {
    centre = placePoint();
    float x = 1.0 - abs(payload.x);
    line = vec4(normalize(vec2(x, sign(payload.x) * (1.0 - abs(x)))), payload.yz);
    handOn(payload.w);
}

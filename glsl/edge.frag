// The tiles of a slice in which the host has found the boundary.

#include "generated/view.glsl"
#include "ray.glsl"
#include "paint.glsl"

#define HANDED in
#include "tint.glsl"

layout(location = 3) flat in vec4 line;
layout(location = 4) flat in vec2 centre;

void main() {
    vec2 offset = gl_FragCoord.xy - centre;
    float along = line.x * offset.y - line.y * offset.x;
    paintKnown(line.z + dot(line.xy, offset) + line.w * along * along);
}

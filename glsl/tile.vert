// One instance for each rectangle of pixels that has to be shaded.

#include "generated/view.glsl"

layout(location = 0) in vec4 rectangle; // left, top, right, bottom
layout(location = 1) in vec4 payload;

#if FILL
#define VERTEX
#define HANDED out
#include "tint.glsl"
#endif

void main() {
    vec2 corner = mix(rectangle.xy, rectangle.zw, vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1));
    gl_Position = vec4(2.0 * corner / view.viewport.xy - 1.0, 0.0, 1.0);
#if FILL
    handOn(payload.z);
#endif
}

// One point for each square tile that has to be shaded. Two triangles would shade the pixels along
// their diagonal twice, which for so small a tile is half as much work again.

layout(location = 0) in vec4 rectangle; // left, top, right, bottom
layout(location = 1) in vec4 payload;
#if PAYLOAD
layout(location = 0) flat out vec4 tile;
#endif

#include "generated/view.glsl"

void main() {
    gl_PointSize = rectangle.z - rectangle.x;
    // The viewport is rounded up to whole tiles, so that no point's centre is clipped.
    vec2 viewport = ceil(view.viewport.xy / gl_PointSize) * gl_PointSize;
    gl_Position = vec4((rectangle.xy + rectangle.zw) / viewport - 1.0, 0.0, 1.0);
#if PAYLOAD
    tile = payload;
#endif
}

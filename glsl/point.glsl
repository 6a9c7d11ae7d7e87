// One point for each square tile that has to be shaded. Two triangles would shade the pixels along
// their diagonal twice, which for so small a tile is half as much work again.

#include "generated/view.glsl"

layout(location = 0) in vec4 rectangle; // left, top, right, bottom
layout(location = 1) in vec4 payload;

// Returns the tile's centre.
vec2 placePoint() {
    vec2 centre = 0.5 * (rectangle.xy + rectangle.zw);
    float side = rectangle.z - rectangle.x;
    gl_PointSize = side;
    // The viewport is rounded up to whole tiles, so that no point's centre is clipped.
    gl_Position = vec4(2.0 * centre / (ceil(view.viewport.xy / side) * side) - 1.0, 0.0, 1.0);
    return centre;
}

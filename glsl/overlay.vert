// One quad for each line, dot, box or glyph. Wide lines are not portable, so none are used.

#include "generated/view.glsl"

layout(location = 0) in vec4 inEnds;
layout(location = 1) in vec4 inColour;
layout(location = 2) in vec4 inStyle;

layout(location = 0) flat out vec4 ends;
layout(location = 1) flat out vec4 colour;
layout(location = 2) flat out vec4 style;

void main() {
    ends = inEnds, colour = inColour, style = inStyle;
    vec2 side = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    vec2 corner = mix(ends.xy, ends.zw, side);
    if (int(style.x) == SHAPE_LINE) {
        vec2 along = ends.zw == ends.xy ? vec2(1.0, 0.0) : normalize(ends.zw - ends.xy);
        vec2 reach = (2.0 * side - 1.0) * (style.y + 1.0);
        corner = mix(ends.xy, ends.zw, side.x) + reach.x * along + reach.y * vec2(-along.y, along.x);
    } else if (int(style.x) == SHAPE_BOX) {
        corner += 2.0 * side - 1.0;
    }
    gl_Position = vec4(2.0 * corner / view.viewport.xy - 1.0, 0.0, 1.0);
}

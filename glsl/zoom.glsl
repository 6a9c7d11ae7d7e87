// One block of a deep zoom. The host has expanded the rows that bound the region about the block's own
// cell, which is [−1, 1]³. A point is inside where the rows of each span all have one sign.

#include "generated/view.glsl"
#include "ray.glsl"
#include "paint.glsl"
#include "budget.glsl"
#include "row.glsl"

layout(set = 0, binding = 1, std140) uniform Table {
    vec4 block; // its centre, one over the cell's reach in pixels, and a count of rows or of slabs
    vec4 entries[ZOOM_TABLE - 1];
};

const int ROW_SIZE = 9;

Row rowAt(int place) {
    Row row;
#unroll i 0 9
    row.c[i] = entries[place + i];
#end
    row.centre = vec4(0.0);
    return row;
}

bool endsItsSpan(Row row) {
    return row.c[8].w != 0.0;
}

// A count from the table, as the bound of a loop.
int counted(float count) {
    return min(boundOf(count), ZOOM_TABLE / ROW_SIZE);
}

vec2 inBlock() {
    return (gl_FragCoord.xy - block.xy) * block.z;
}

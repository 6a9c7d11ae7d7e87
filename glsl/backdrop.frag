// Lays the regions' layer under the overlay. A layer of twice the size is averaged by the filter.

#include "generated/view.glsl"

layout(set = 1, binding = 0) uniform sampler2D layer;

layout(location = 0) out vec4 result;

void main() {
    result = textureLod(layer, gl_FragCoord.xy / view.origin.xy, 0.0);
}

// Shading alone: each pixel reads what its ray found. No method could draw the picture for less.

#include "generated/view.glsl"
#include "ray.glsl"
#include "paint.glsl"

layout(set = 1, binding = 0) uniform sampler2D hits;

void main() {
    vec4 hit = texelFetch(hits, ivec2(gl_FragCoord.xy), 0);
    int flags = int(max(hit.w, 0.0));
    bool inside = (flags & 1) != 0, rising = (flags & 2) != 0;
#if SLICE
    result = inside ? sliceColour(view.colour, view.viewport.z, rising, HUGE) : vec4(0.0);
#else
    vec3 normal = cross(dFdx(hit.xyz), dFdy(hit.xyz));
    if (hit.w < 0.0) discard;
    result = solidColour(finishOf(inside, rising), hit.x, normal, rayThrough(fromCentre()).direction);
#endif
}

// The tiles of a slice that the host has proved inside.

#include "generated/view.glsl"
#include "ray.glsl"
#include "paint.glsl"

layout(location = 0) flat in vec4 tile; // z: whether to hatch it

void main() {
    paintSlice(onPlane(fromCentre()), true, tile.z > 0.0, HUGE, HUGE);
}

// The tiles of a slice that are proved inside.

#include "generated/view.glsl"
#include "ray.glsl"
#include "paint.glsl"

#define HANDED in
#include "tint.glsl"

void main() {
    paintKnown(HUGE);
}

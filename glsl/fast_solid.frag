// The fast method's solid: the ray's first crossing and the exact normal there, in one pass.

#include "generated/view.glsl"
#include "ray.glsl"
#include "paint.glsl"
#include "budget.glsl"
#include "cross.glsl"

layout(location = 0) flat in vec4 tile;
layout(location = 1) flat in vec2 likely;

vec3 gradientAt(Hit hit, vec3 point) {
    int span = SPANS > 1 ? hit.span : 0;
    vec3 gradient = vec3(0.0);
#if ROWS > 0
    Row row = spans[span].rows[max(hit.row, 0)];
#unroll axis 0 3
    gradient[axis] = along(row, point, mat3(1.0)[axis]).low.y;
#end
#endif
#if KNOTS > 0
    useSpan(span);
    Jet jet = jetAt(curveAt(point), hit.t);
#unroll axis 0 3
    if (ROWS == 0 || hit.row < 0) gradient[axis] = along(jet, mat3(1.0)[axis]).low.y;
#end
#endif
    return gradient;
}

void main() {
    Ray ray = rayThrough(fromCentre());
    vec2 bounds = withinBounds(ray);
    float far = min(bounds.y, tile.y);
    if (max(bounds.x, tile.x) >= far) discard;

    Crossing first = firstCrossing(ray, bounds, tile, likely);
    reportSpentBudget();
    vec3 gradient = gradientAt(first.hit, at(ray, min(first.hit.s, far)));
    paintSolid(ray, first.hit.s, gradient, first.enters, (first.rising & 1u) != 0u && ONE_SIDED == 0);
}

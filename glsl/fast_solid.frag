// The fast method's solid: the ray's first crossing and the exact normal there, in one pass.

#include "generated/view.glsl"
#include "ray.glsl"
#include "paint.glsl"
#include "budget.glsl"
#include "field.glsl"
#if KNOTS > 0
#include "dip.glsl"
#endif
#include "enter.glsl"
#if LEAVE
#include "leave.glsl"
#endif

// The stretch of the ray that meets surviving cells, and the spans that may rise and fall there.
layout(location = 0) flat in vec4 tile;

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
    Ray ray = pixelRay();
    vec2 bounds = withinBounds(ray);
    vec2 range = vec2(max(bounds.x, tile.x), min(bounds.y, tile.y));
    if (range.x >= range.y) discard;
    if (SPANS == 1) loadSpan(0);
    vec2 lengths = view.march.xy * inversesqrt(dot(ray.direction, ray.direction));

    // Each span that may both rise and fall doubles the number of separate regions.
    uint either = uint(tile.z) & uint(tile.w), only = uint(tile.z) & ~either, choice = 0u;
    Hit first = Hit(HUGE, 0, 0, 0.5);
    uint rising = only;
    do {
        Hit hit = enter(ray, only | choice, vec2(range.x, min(range.y, first.s)), lengths.x, lengths.y);
        if (hit.s < first.s) first = hit, rising = only | choice;
        choice = (choice - either) & either;
    } while (choice != 0u && first.s > bounds.x);

    bool enters = first.s > bounds.x;
#if LEAVE
    if (!enters) first = leave(ray, rising, range, lengths.x, lengths.y);
#endif
    reportSpentBudget();
    vec3 gradient = gradientAt(first, at(ray, min(first.s, range.y)));
    paintSolid(ray, first.s, gradient, enters, (rising & 1u) != 0u && ONE_SIDED == 0);
}

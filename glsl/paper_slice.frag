// Algorithm 1: the control point is put at each pixel of its plane, and the curve is tested.

#include "generated/view.glsl"
#include "ray.glsl"
#include "paint.glsl"
#include "budget.glsl"
#include "paper_test.glsl"

void main() {
    vec4 onSlice = onPlane(fromCentre());
    vec3 point = onSlice.xyz / max(onSlice.w, 1e-7);
    if (SPANS == 1) loadSpan(0);
    int state = classify(point);
    float toCurve = HUGE;
#if !SUBDIVIDE
    for (int span = 0; span < SPANS; span++) {
        useSpan(span);
        float xi[XI] = coefficients(point);
#unroll j 0 XI
        toCurve = min(toCurve, pixelsToZero(xi[j]));
#end
    }
#endif
    reportSpentBudget();
    paintSlice(onSlice, state != OUTSIDE, state == RISING, HUGE, toCurve);
}

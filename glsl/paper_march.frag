// Algorithm 2: equal steps through the bounds, to the first change of monotonicity.
//
// The step that holds the change is marched again in 10, as published. That leaves the hit up to
// 3e-4 of the box from the boundary, so the last interval is quartered as well.

#include "generated/view.glsl"
#include "ray.glsl"
#include "paint.glsl"
#include "budget.glsl"
#include "paper_test.glsl"

#if !SUBDIVIDE
// Zero on the surface: the coefficient that is nearest to changing its sign.
float nearestCoefficient(vec3 displacement) {
    float nearest = HUGE;
    for (int span = 0; span < SPANS; span++) {
        useSpan(span);
        float xi[XI] = coefficients(displacement), least = HUGE, most = -HUGE;
#unroll j 0 XI
        if (FACTOR(j) != 0.0) least = min(least, xi[j]), most = max(most, xi[j]);
#end
        nearest = min(nearest, ONE_SIDED != 0 ? least : max(least, -most));
    }
    return nearest;
}

// Divided differences over the corners of a tetrahedron.
vec3 gradientAt(vec3 displacement) {
    vec3 gradient = vec3(0.0);
    for (int i = 0; i < 2 * boundOf(view.march.w); i++) {
        vec3 corner = 2.0 * vec3(i & 1, i >> 1, (i ^ i >> 1) & 1) - 1.0;
        gradient += corner * nearestCoefficient(displacement + 0.2 * view.march.y * corner);
    }
    return gradient;
}
#endif

void main() {
    Ray ray = rayThrough(fromCentre());
    vec2 bounds = withinBounds(ray);
    if (bounds.x >= bounds.y) discard;
    if (SPANS == 1) loadSpan(0);

    int count = boundOf(view.march.z), i = 0, refinements = 0, start = OUTSIDE, found = OUTSIDE;
    float from = bounds.x, step = (bounds.y - bounds.x) / float(count), hit = HUGE;
    do {
#if SPANS == 1
        // Samples that a glance shows to be as the first was pass in a loop of their own. Where every
        // branch is run, as on lavapipe, that keeps the subdivision out of most steps.
        float xi[XI], sense;
        bool passes;
        do {
            work++;
            xi = coefficients(at(ray, from + float(i) * step));
            int seen = glance(xi, sense);
            passes = seen == start && i > 0 && i < count - 1;
            i += int(passes);
        } while (passes);
        int state = classify(xi);
#else
        int state = classify(at(ray, from + float(i) * step));
#endif
        start = i == 0 ? state : start;
        bool changed = (state == OUTSIDE) != (start == OUTSIDE);
        found = changed ? state : found;
        // A refinement's last sample is known to have changed.
        bool isLast = !changed && refinements > 0 && i == count - 1;
        if (changed || isLast) {
            from += float(isLast ? i : i - 1) * step;
            hit = from + 0.5 * step;
            count = ++refinements == 1 ? 10 : 4;
            step /= float(count);
            i = 0;
        }
    } while (++i <= count && refinements < 3);

    vec3 gradient = vec3(0.0);
#if !SUBDIVIDE && OUTPUT == OUTPUT_COLOUR
    if (hit < HUGE) gradient = gradientAt(at(ray, hit));
#endif
    reportSpentBudget();
    paintSolid(hit < HUGE, inBounds(ray, hit), gradient, ray.direction, start == OUTSIDE, max(start, found) == RISING);
}

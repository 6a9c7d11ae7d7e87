// Where a ray that starts inside leaves the region: the first s at which any t fails.
//
// The first roots of the rows and of the curve's ends are found directly. For the values of t between, a witness at the far end
// pulls that end back to its own first root, until the end is inside. Then the stretch before it
// is cleared by its Bernstein coefficients in s, and halved where they are in doubt.

// How far a constraint keeps its sense. `ALONG` expands it anew near the root, where that matters.
#define HOLDS_UNTIL(ALONG)                                                   \
    float s = range.x, step;                                                 \
    int rounds = 0;                                                          \
    do {                                                                     \
        step = negativeUntil(scaled(ALONG, -sense), range.y - s, 0.5 * slack); \
        s = step >= range.y - s ? range.y : s + step;                        \
    } while (step > slack && s < range.y && ++rounds < 8);                   \
    return s;

float holdsUntil(Row row, float sense, Ray ray, vec2 range, float slack) {
    HOLDS_UNTIL(along(row, at(ray, s), ray.direction))
}

#if KNOTS > 0

// The jet is that of the ray's point at `range.y`.
float holdsUntil(Jet jet, float sense, Ray ray, vec2 range, float slack) {
    HOLDS_UNTIL(along(displaced(jet, (s - range.y) * ray.direction), ray.direction))
}

// The three inner Bernstein coefficients of λ, from `reach` behind the jet's point to `reach` ahead.
vec3 innerCoefficients(Jet jet, vec3 reach) {
    Quartic q = along(jet, reach);
    float even = q.low.x - q.top, odd = 0.5 * (q.low.y - q.low.w);
    return vec3(even - odd, q.low.x - q.low.z / 3.0 + q.top, even + odd) / normaliser(jet);
}

// Whether a stretch with both ends inside is inside all along.
bool isClear(vec3 middle, vec3 reach, float sense) {
    work++;
    Curve curve = curveAt(middle);
    vec3 before, here = vec3(0.0), after = vec3(0.0), least = vec3(0.0);
    for (int k = 0; k < KNOTS; k++) {
        before = here, here = after, after = sense * innerCoefficients(jetAt(curve, knot(k)), reach);
        // Where the parabola through three knots has its vertex near the middle one, that must be
        // positive too, with a tenth to spare.
        vec3 bend = before - 2.0 * here + after, slope = after - before;
        vec3 lowest = mix(here, 7.2 * here * bend - slope * slope, lessThan(abs(slope), 1.2 * bend));
        least = k < 2 ? least : min(least, lowest);
    }
    return all(greaterThanEqual(least, vec3(0.0)));
}

#endif

Hit leave(Ray ray, uint rising, vec2 range, float slack, float stride) {
    Hit hit = Hit(HUGE, 0, 0, 0.5);
    float far = range.y;
    for (int span = 0; span < SPANS; span++) {
        useSpan(span);
        float sense = senseOf(rising, span);
#if ROWS > 0
        for (int row = 0; row < ROWS; row++) {
            work += KNOTS > 0 ? 0 : 1;
            float s = holdsUntil(spans[span].rows[row], sense, ray, vec2(range.x, far), slack);
            if (s < far) hit = Hit(far = s, span, row, 0.5);
        }
#endif
#if KNOTS > 0
#unroll last 0 2
        float s = holdsUntil(endJet(curveAt(at(ray, far)), last != 0), sense, ray, vec2(range.x, far), slack);
        if (s < far) hit = Hit(far = s, span, -1, float(last));
#end
        float near = range.x, step = far - near;
        int pulls = 0;
        do {
            float end;
            Dip dip;
            do {
                end = max(near, min(near + step, far - slack));
                Curve curve = curveAt(at(ray, end));
                dip = lowestDip(curve, sense);
                if (dip.value < 0.0) {
                    far = holdsUntil(jetAt(curve, dip.t), sense, ray, vec2(near, end), slack);
                    hit = Hit(far, span, -1, dip.t);
                    step = ++pulls > PATIENCE / 4 ? 0.5 * (far - near) : step;
                }
            } while (dip.value < 0.0 && end > near);
            bool clear = end - near <= stride || isClear(at(ray, 0.5 * (near + end)), 0.5 * (end - near) * ray.direction, sense);
            step = (clear ? 2.0 : 0.5) * (end - near);
            near = clear ? end : near;
        } while (far - near > 2.0 * slack && step > 0.0);
#endif
    }
    return hit;
}

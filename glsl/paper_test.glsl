// The paper's test of one position: every ξⱼ by scaled-Bernstein products, then their signs.

struct Span {
    vec4 points[DEGREE + 1]; // x, y, z and the weight
    vec4 shares[DEGREE + 1]; // x: the point's multiple of the displacement
    vec4 factors[(XI + 3) / 4];
};

layout(set = 0, binding = 1, std140) uniform Table {
    Span spans[SPANS];
};

// The span in use, loaded outside the march: on some devices a uniform costs more than a product.
Span own;
vec3 normal;

void loadSpan(int span) {
    own = spans[span];
    normal = view.normal.xyz;
}

// With one span, main loads it once.
void useSpan(int span) {
    if (SPANS > 1) loadSpan(span);
}

// Undoes the scaling of the basis. It is zero for a coefficient that is zero at every position, and
// for one that the region does not depend on.
#define FACTOR(j) own.factors[(j) / 4][(j) % 4]

#include "generated/xi.glsl"

const int OUTSIDE = 0, FALLING = 1, RISING = 2;

// Whether the polynomial with these coefficients is nowhere negative, by subdivision from t = 0 on.
bool isNonNegative(float rest[XI]) {
    float share = 0.5;
    int splits = 0;
    do {
        float after[XI] = rest, leastBefore = rest[0];
#unroll level 1 XI
#unroll j 0 XI-level
        after[j] += share * (after[j + 1] - after[j]);
#end
        leastBefore = min(leastBefore, after[0]);
#end
        float leastAfter = after[0];
#unroll j 1 XI
        leastAfter = min(leastAfter, after[j]);
#end
        // On a piece this short, the coefficients are the polynomial's values to rounding.
        bool advances = leastBefore >= 0.0 || share < 1.0 / 4096.0;
        if (after[0] < 0.0) return false;
        if (advances && leastAfter >= 0.0) return true;
        if (advances) rest = after;
        share = advances ? min(2.0 * share, 0.5) : 0.5 * share;
    } while (++splits < 100);
    return true;
}

int classify(float xi[XI]) {
    float least = xi[0], most = xi[0], sum = xi[0];
#unroll j 1 XI
    least = min(least, xi[j]), most = max(most, xi[j]), sum += xi[j];
#end
    if (most <= 0.0 && ONE_SIDED == 0) return FALLING;
    if (least >= 0.0) return ONE_SIDED != 0 ? FALLING : RISING;
#if SUBDIVIDE
    float first = xi[0], last = xi[XI - 1];
    if (min(first, last) < 0.0 && max(first, last) > 0.0) return OUTSIDE;
    float sense = (first + last != 0.0 ? first + last : sum) > 0.0 ? 1.0 : -1.0;
#unroll j 0 XI
    xi[j] *= sense;
#end
    if (isNonNegative(xi)) return sense > 0.0 ? RISING : FALLING;
#endif
    return OUTSIDE;
}

// The first span's state, or OUTSIDE if any span is not monotone.
int classify(vec3 displacement) {
    work++;
    int state = OUTSIDE;
    for (int span = 0; span < SPANS; span++) {
        useSpan(span);
        int next = classify(coefficients(displacement));
        state = span == 0 || next == OUTSIDE ? next : state;
    }
    return state;
}

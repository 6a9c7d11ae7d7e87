// The constraints that bound a region, from the table that the host prepares. Along a ray, each is
// a quartic.
//
// A *row* is one Bernstein coefficient of λ, as a quartic in x, y and z. Rows bound a sufficient
// region. An exact region is bounded by λ(t) for every t, which a *jet* gives from three derivatives
// that are affine in the displacement. In that factored form λ stays accurate where it vanishes to
// high order, and the table is small enough to load once and keep in registers. Only where λ is
// always zero at an end of the curve does an exact region have rows too: the first and the last that
// are not.

#include "quartic.glsl"
#include "generated/horner.glsl"

struct Row {
    vec4 c[9];   // 35 coefficients
    vec4 centre; // the point that they are expanded about
};

struct Span {
#if ROWS > 0
    Row rows[ROWS];
#endif
#if KNOTS > 0
    // The Bernstein coefficients of a + α δ, which is the velocity times W², and of the weight W.
    vec4 velocity[ORDER + 1];
    vec4 weights[ORDER / 4 + 1];
#endif
};

layout(set = 0, binding = 1, std140) uniform Table {
    Span spans[SPANS];
};

#define COEFFICIENT(i) row.c[(i) / 4][(i) % 4]

float valueOf(Row row, vec3 point) {
    vec3 p = point - row.centre.xyz;
    return HORNER(p.x, p.y, p.z);
}

Quartic along(Row row, vec3 point, vec3 direction) {
    vec3 p = point - row.centre.xyz;
    vec2 x = vec2(p.x, direction.x), y = vec2(p.y, direction.y), z = vec2(p.z, direction.z);
    return HORNER(x, y, z);
}

#if KNOTS > 0

#include "generated/binomials.glsl"

// The span in use. Reading uniforms inside the search loops would cost more than the arithmetic.
vec4 velocity[ORDER + 1];
float weights[ORDER + 1];
vec3 normal;

void loadSpan(int span) {
#unroll i 0 ORDER+1
    velocity[i] = spans[span].velocity[i];
    weights[i] = spans[span].weights[i / 4][i % 4];
#end
    normal = view.normal.xyz;
}

// The velocity and its two derivatives with the point displaced, as scaled Bernstein coefficients.
// Each w is how that coefficient follows a further displacement.
struct Curve {
    vec4 first[ORDER + 1];
    vec4 second[ORDER + 1];
    vec4 third[ORDER + 1];
};

Curve curveAt(vec3 point) {
    Curve curve;
    vec4 legs[ORDER + 3];
    legs[ORDER + 1] = legs[ORDER + 2] = vec4(0.0);
#unroll i 0 ORDER+1
    legs[i] = vec4(velocity[i].xyz + velocity[i].w * point, velocity[i].w);
#end
#unroll i 0 ORDER+1
    curve.first[i] = BINOMIALS[i].x * legs[i];
    curve.second[i] = BINOMIALS[i].y * (legs[i + 1] - legs[i]);
    curve.third[i] = BINOMIALS[i].z * ((legs[i + 2] - legs[i + 1]) - (legs[i + 1] - legs[i]));
#end
    return curve;
}

struct Jet {
    vec4 first;
    vec4 second;
    vec4 third;
    float weight;
    float growth; // 2 W′ / W
};

Jet jetAt(Curve curve, float t) {
    float rising[ORDER + 1], falling[ORDER + 1];
    rising[0] = falling[0] = 1.0;
#unroll i 0 ORDER
    rising[i + 1] = rising[i] * t, falling[i + 1] = falling[i] * (1.0 - t);
#end
    Jet jet = Jet(vec4(0.0), vec4(0.0), vec4(0.0), 0.0, 0.0);
#unroll i 0 ORDER+1
    jet.first += rising[i] * falling[ORDER - i] * curve.first[i];
    jet.weight += rising[i] * falling[ORDER - i] * (BINOMIALS[i].x * weights[i]);
#end
#unroll i 0 ORDER
    jet.second += rising[i] * falling[ORDER - 1 - i] * curve.second[i];
    jet.growth += rising[i] * falling[ORDER - 1 - i] * (2.0 * BINOMIALS[i].y * (weights[i + 1] - weights[i]));
#end
#unroll i 0 ORDER-1
    jet.third += rising[i] * falling[ORDER - 2 - i] * curve.third[i];
#end
    jet.growth = RATIONAL != 0 ? jet.growth / jet.weight : 0.0;
    jet.weight = RATIONAL != 0 ? jet.weight : 1.0;
    return jet;
}

// The jet at t = 1 or t = 0.
Jet endJet(Curve curve, bool last) {
    Jet start = jetAt(curve, 0.0), end = jetAt(curve, 1.0);
    bvec4 pick = bvec4(last);
    return Jet(mix(start.first, end.first, pick), mix(start.second, end.second, pick),
               mix(start.third, end.third, pick), last ? end.weight : start.weight,
               last ? end.growth : start.growth);
}

Jet displaced(Jet jet, vec3 step) {
    jet.first.xyz += jet.first.w * step, jet.second.xyz += jet.second.w * step, jet.third.xyz += jet.third.w * step;
    return jet;
}

// What λ is divided by, so that it varies far less along the curve: the speed's fourth power.
float normaliser(Jet jet) {
    float speed = dot(jet.first.xyz, jet.first.xyz) * jet.weight * jet.weight;
    return speed * speed + TINY;
}

// The two terms whose difference is λ (Eq. 6, and for a rational curve the term in W′).
vec2 termsOf(Jet jet) {
    vec3 a = jet.first.xyz;
    vec3 c = cross(a, jet.second.xyz), dc = cross(a, jet.third.xyz + jet.growth * jet.second.xyz);
    vec3 axis = SIGNED != 0 ? normal : c;
    return vec2(dot(axis, dc) * dot(a, a), 3.0 * dot(axis, c) * dot(a, jet.second.xyz));
}

float valueOf(Jet jet) {
    vec2 terms = termsOf(jet);
    return (terms.x - terms.y) / normaliser(jet);
}

// The dot product of two vectors that are linear in s.
vec3 dotAlong(vec3 p, vec3 dp, vec3 q, vec3 dq) {
    return vec3(dot(p, q), dot(p, dq) + dot(dp, q), dot(dp, dq));
}

// A cross product of two derivatives is linear in s too, as the direction crossed with itself is 0.
Quartic along(Jet jet, vec3 direction) {
    vec4 a = jet.first, b = jet.second, e = jet.third + jet.growth * jet.second;
    vec3 c = cross(a.xyz, b.xyz), cStep = cross(b.w * a.xyz - a.w * b.xyz, direction);
    vec3 dc = cross(a.xyz, e.xyz), dcStep = cross(e.w * a.xyz - a.w * e.xyz, direction);
    float ad = dot(a.xyz, direction), bd = dot(b.xyz, direction), dd = a.w * dot(direction, direction);
    vec3 speed = vec3(dot(a.xyz, a.xyz), 2.0 * a.w * ad, a.w * dd);
    vec3 rate = vec3(dot(a.xyz, b.xyz), b.w * ad + a.w * bd, b.w * dd);
    return plus(product(dotAlong(c, cStep, dc, dcStep), speed), product(dotAlong(c, cStep, c, cStep), -3.0 * rate));
}

// Knots crowd towards the ends, where λ's features are narrowest.
float knot(int k) {
    float x = float(k) / float(KNOTS - 1);
    return UNEVEN != 0 ? x * x * x * (10.0 + x * (6.0 * x - 15.0)) : x * x * (3.0 - 2.0 * x);
}

#else

void loadSpan(int span) {}

#endif

// With one span, main loads it once.
void useSpan(int span) {
    if (SPANS > 1) loadSpan(span);
}

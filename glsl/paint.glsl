// What a region's pixel is written as: a premultiplied colour, a raw sample, or the work it took.

#include "finish.glsl"

layout(location = 0) out vec4 result;

// A raw sample's w: bit 0 is set for "inside" or "enters", bit 1 for increasing curvature.
vec4 rawSample(vec3 position, bool inside, bool rising) {
    return vec4(position, float(inside) + 2.0 * float(rising));
}

// Pale yellow for one test, through red, to dark purple for 512.
vec4 heat() {
    float level = 3.0 * clamp(log2(float(max(work, 1))) / 9.0, 0.0, 1.0);
    vec3 colour = mix(vec3(0.99, 0.95, 0.62), vec3(0.97, 0.55, 0.13), clamp(level, 0.0, 1.0));
    colour = mix(colour, vec3(0.69, 0.16, 0.36), clamp(level - 1.0, 0.0, 1.0));
    return vec4(mix(colour, vec3(0.13, 0.04, 0.29), clamp(level - 2.0, 0.0, 1.0)), 1.0);
}

// Coverage by a line `width` pixels wide each way, `distance` pixels away.
float lineCover(float distance, float width) {
    return clamp(width + 0.5 - distance, 0.0, 1.0);
}

// Increasing curvature is hatched. `edge` is the distance to the region's boundary, in pixels. `scale`
// multiplies the lines' widths.
vec4 sliceColour(vec4 colour, float scale, bool rising, float edge) {
    float period = 9.0 * scale;
    float across = abs(mod(gl_FragCoord.x + gl_FragCoord.y, period) - 0.5 * period) * 0.7071;
    float hatch = rising ? lineCover(across, 0.6 * scale) : 0.0;
    vec4 fill = vec4(colour.rgb, 1.0) * mix(colour.a, min(1.0, 2.2 * colour.a + 0.12), hatch);
    return mix(fill, vec4(0.85 * colour.rgb, 1.0), lineCover(edge, 1.3 * scale));
}

// A slice with the curves on which a coefficient is zero, the nearest being `distance` away.
vec4 withCurves(vec4 colour, float distance) {
    return mix(colour, vec4(0.55 * view.colour.rgb, 1.0), view.stripes.w * lineCover(distance, 0.45 * view.viewport.z));
}

float pixelsToZero(float value) {
    return (abs(value) + TINY) / (length(vec2(dFdx(value), dFdy(value))) + 1e-35);
}

vec3 unit(vec3 vector, vec3 fallback) {
    float largest = max(abs(vector.x), max(abs(vector.y), abs(vector.z)));
    return largest > TINY ? normalize(vector / largest) : fallback;
}

// Step 5 of Algorithm 3.
vec4 solidColour(Finish finish, float x, vec3 gradient, vec3 direction) {
    vec3 toEye = -normalize(direction);
    vec3 normal = unit(gradient, toEye);
    normal *= dot(normal, toEye) < 0.0 ? -1.0 : 1.0;
    float light = 0.46 + 0.24 * dot(normal, toEye) + 0.46 * max(dot(normal, finish.light.xyz), 0.0);
    float gloss = max(dot(normal, normalize(finish.light.xyz + toEye)), 0.0);
    gloss *= gloss, gloss *= gloss, gloss *= gloss, gloss *= gloss, gloss *= gloss;
    float stripe = step(0.5, fract(x * finish.stripes.x + finish.stripes.y));
    vec3 base = mix(finish.colour.rgb, vec3(1.0), finish.stripes.z * stripe);
    return vec4(min((base * light + 0.16 * gloss) * finish.light.w, 1.0), 1.0) * finish.colour.a;
}

// Ends a slice's shader. `curves` is the distance to the nearest curve that is drawn over it.
void paintSlice(vec4 point, bool inside, bool rising, float edge, float curves) {
    if (point.w <= 0.0) discard;
#if OUTPUT == OUTPUT_WORK
    result = heat();
#elif OUTPUT == OUTPUT_RAW
    result = rawSample(point.xyz / point.w, inside, rising);
#else
    result = withCurves(inside ? sliceColour(view.colour, view.viewport.z, rising, edge) : vec4(0.0), curves);
#endif
}

// Ends a solid's shader. `position` is from the bounds' centre.
void paintSolid(bool crosses, vec3 position, vec3 gradient, vec3 direction, bool enters, bool rising) {
#if OUTPUT == OUTPUT_WORK
    result = heat();
#else
    if (!crosses) discard;
#if OUTPUT == OUTPUT_RAW
    result = rawSample(position, enters, rising);
#else
    result = solidColour(finishOf(enters, rising), position.x, gradient, direction);
#endif
#endif
}

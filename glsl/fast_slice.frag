// The fast method's slice, for the tiles that the host could not decide.

#include "generated/view.glsl"
#include "ray.glsl"
#include "paint.glsl"
#include "budget.glsl"
#include "field.glsl"
#if KNOTS > 0
#define OUTLINE
#include "dip.glsl"
#endif

void main() {
    vec4 onSlice = onPlane(fromCentre());
    vec3 point = onSlice.xyz / max(onSlice.w, 1e-7);
    vec3 right = dFdx(point), down = dFdy(point);
    bool inside = true, rising = false;
    float edge = HUGE;
    for (int span = 0; span < SPANS; span++) {
        loadSpan(span);
        float least = HUGE, most = ONE_SIDED != 0 ? HUGE : -HUGE;
#if ROWS > 0
        for (int row = 0; row < ROWS; row++) {
            float value = valueOf(spans[span].rows[row], point);
            least = min(least, value), most = max(most, value);
            edge = min(edge, pixelsToZero(value));
        }
#endif
#if KNOTS > 0
        Curve curve = curveAt(point);
#unroll last 0 2
        vec2 terms = termsOf(endJet(curve, last != 0));
        least = min(least, terms.x - terms.y), most = max(most, terms.x - terms.y);
        edge = min(edge, pixelsToZero(terms.x - terms.y));
#end
#endif
        inside = inside && (least >= 0.0 || most <= 0.0);
        rising = span == 0 ? most > 0.0 && ONE_SIDED == 0 : rising;
#if KNOTS > 0
        if (inside) {
            Dip dip = lowestDip(curve, most > 0.0 ? 1.0 : -1.0, ALL_KNOTS);
            inside = dip.value >= 0.0;
            Jet jet = jetAt(curve, dip.t);
            float here = valueOf(jet);
            vec2 slope = vec2(valueOf(displaced(jet, right)), valueOf(displaced(jet, down))) - here;
            edge = min(edge, dip.value < HUGE || dip.t != NO_DIP ? abs(here) / (length(slope) + TINY) : HUGE);
        }
#endif
    }
    reportSpentBudget();
    paintSlice(onSlice, inside, rising, edge, KNOTS > 0 ? HUGE : edge);
}

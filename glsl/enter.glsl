// Where a ray enters the region: witness jumps.
//
// While some row, or λ at some t, has the wrong sign, nothing before that quartic's next root can
// be inside. So the ray jumps there, and no part of the region is too thin to be found.

// Jumps after which the ray is also made to advance by a least stride, as a fine march would.
const int PATIENCE = 60;

// A crossing, and the constraint that makes the surface there: a row, or else λ at t.
struct Hit {
    float s;
    int span;
    int row;
    float t;
};

float senseOf(uint rising, int span) {
    return (rising >> span & 1u) != 0u ? 1.0 : -1.0;
}

#if ROWS > 0
// The row that is furthest on the wrong side, or −1.
int worstRow(int span, vec3 point, float sense) {
    work += KNOTS > 0 ? 0 : 1;
    int worst = -1;
    float least = 0.0;
    for (int row = 0; row < ROWS; row++) {
        float value = sense * valueOf(spans[span].rows[row], point);
        worst = value < least ? row : worst;
        least = min(least, value);
    }
    return worst;
}
#endif

struct March {
    float s;
    float cleared; // nothing before this is inside
    float end;
    float stride;
    int jumps;
    bool endIsInside;
};

void jump(inout March march, Quartic violated, float slack) {
    march.cleared = march.s + negativeUntil(violated, march.end - march.s, 0.5 * slack);
    float forced = march.s + (++march.jumps > PATIENCE ? march.stride : 0.0);
    float next = max(march.cleared + slack, forced);
    // A forced stride stops at the end, so that what it passed over is not lost.
    bool stops = march.s < march.end && (march.endIsInside || march.cleared < march.end);
    march.s = stops ? min(next, march.end) : next;
}

// The first point of `range` that is inside, with the senses `rising`. s is HUGE if there is none.
Hit enter(Ray ray, uint rising, vec2 range, float slack, float stride) {
    Hit hit = Hit(HUGE, 0, 0, 0.5);
    March march = March(range.x, range.x, range.y, stride, 0, false);
    bool done = false;
    do {
        float checked = HUGE;
        for (int span = 0; span < SPANS; span++) {
            useSpan(span);
            float sense = senseOf(rising, span);
            // The cheap witnesses first: the rows, and the curve's two ends.
            bool moved;
            do {
                vec3 point = at(ray, march.s);
                Quartic violated = Quartic(vec4(0.0), 0.0);
                moved = false;
#if KNOTS > 0
                Curve curve = curveAt(point);
                bool last = sense * valueOf(endJet(curve, true)) < sense * valueOf(endJet(curve, false));
                violated = scaled(along(endJet(curve, last), ray.direction), sense);
                moved = violated.low.x < 0.0;
                if (moved) hit = Hit(hit.s, span, -1, float(last));
#endif
#if ROWS > 0
                int row = worstRow(span, point, sense);
                if (row >= 0) {
                    violated = scaled(along(spans[span].rows[row], point, ray.direction), sense);
                    hit = Hit(hit.s, span, row, hit.t), moved = true;
                }
#endif
                if (moved) jump(march, violated, slack);
            } while (moved && march.s <= march.end);
            checked = min(checked, march.s);
#if KNOTS > 0
            if (march.s <= march.end) {
                Curve curve = curveAt(at(ray, march.s));
                Dip dip = lowestDip(curve, sense);
                if (dip.value < 0.0) {
                    hit = Hit(hit.s, span, -1, dip.t);
                    jump(march, scaled(along(jetAt(curve, dip.t), ray.direction), sense), slack);
                } else if (dip.value < HUGE && hit.span == span && abs(hit.t - 0.5) < 0.5 && abs(dip.t - hit.t) < 0.05) {
                    hit.t = dip.t;
                }
            }
#endif
        }
        done = march.s > march.end;
        if (!done && march.s == checked) {
            hit.s = march.s;
            float gap = march.s - march.cleared;
            done = gap <= 2.0 * slack;
            // A forced stride landed inside: go over it again in shorter ones.
            march = March(march.cleared + slack, march.cleared, march.s, gap / 8.0, march.jumps, true);
        }
    } while (!done);
    return hit;
}

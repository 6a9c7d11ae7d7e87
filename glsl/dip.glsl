// Finds a witness: a t between the ends at which λ has the wrong sign.
//
// λ is sampled at the knots. Where it only just touches zero it makes a V that the samples cannot
// miss, even if all of them are positive, and each such dip is followed to its bottom.
//
// Beside a short handle, and wherever else the curve nearly stops, λ turns within a stretch of t that is as
// short. The knots are then spread again over ever shorter stretches there.

// Beside a double root, a sample is at most a tenth of the sum of its neighbours.
const float SUSPECT = 0.2;
// Nearer the ends than this, the ends themselves decide.
const float END_ZONE = 1e-4;
// A difference of two terms that is below this share of them is rounding.
const float NOISE = 4e-7;

// The t of a search that found nothing. It is not a knot.
const float NO_DIP = 0.5;

// A stretch of t is its start and its length.
const vec2 WHOLE = vec2(0.0, 1.0);
// Each stretch at an end is this share of the last, so it reaches the fourth knot of that at least.
const float SHRINK = 0.15;
// The host draws what needs a shorter one, since f32 has few values of t so near 1.
const float LEAST_STRETCH = 2e-5;
// The whole and six at each end, each with six at a pinch.
const int MAX_STRETCHES = 96;
// A knot is a pinch if it is slower than both its neighbours, and half as fast as one.
const float PINCH = 16.0;

const ivec2 ALL_KNOTS = ivec2(1, KNOTS - 2);

// The lowest value found of sense × λ. It is a witness if that is negative. With no suspect it is
// HUGE, and for an outline t is then a knot at which λ is in a valley, if there is one.
struct Dip {
    float t;
    float value;
};

// sense × λ, with the benefit of any doubt from rounding.
float withDoubt(vec2 terms, float sense) {
    precise float value = sense * (terms.x - terms.y) + NOISE * (abs(terms.x) + abs(terms.y));
    return value;
}

float surely(Jet jet, float sense) {
    return withDoubt(termsOf(jet), sense) / normaliser(jet);
}

float knotOf(vec2 stretch, int k) {
    return stretch.x + stretch.y * knot(k);
}

// Successive parabolic interpolation about knot k, where the samples are f.
Dip bottomOf(Curve curve, float sense, vec2 stretch, int k, vec3 f) {
    vec3 t = vec3(knotOf(stretch, k - 1), knotOf(stretch, k), knotOf(stretch, k + 1));
    vec2 limits = stretch.x + stretch.y * vec2(END_ZONE, 1.0 - END_ZONE);
    int rounds = 0;
    bool more;
    do {
        float before = (f.y - f.x) / (t.y - t.x), after = (f.z - f.y) / (t.z - t.y);
        float bend = (after - before) / (t.z - t.x), slope = before + bend * (t.y - t.x);
        bend = max(bend, TINY);
        float toVertex = -0.5 * slope / bend;
        vec2 room = t.xz - t.y;
        float step = clamp(toVertex, 0.9 * room.x, 0.9 * room.y);
        // A sample close to the best one would add nothing, so it goes to the wider side.
        float wider = room.y > -room.x ? room.y : room.x;
        step = abs(step) < 0.03 * min(room.y, -room.x) ? 0.03 * wider : step;
        float u = clamp(t.y + step, limits.x, limits.y);
        float value = surely(jetAt(curve, u), sense);
        float predicted = f.y + (u - t.y) * (slope + bend * (u - t.y)), gain = f.y - value;
        bool fallsToAnEnd = (toVertex <= room.x || toVertex >= room.y) && gain > 0.0 && rounds > 0;
        more = u > t.x && u < t.z && u != t.y && !fallsToAnEnd;
        if (gain > 0.0) {
            f = u > t.y ? vec3(f.y, value, f.z) : vec3(f.x, value, f.y);
            t = u > t.y ? vec3(t.y, u, t.z) : vec3(t.x, u, t.y);
        } else {
            f = u > t.y ? vec3(f.xy, value) : vec3(value, f.yz);
            t = u > t.y ? vec3(t.xy, u) : vec3(u, t.yz);
        }
        // Done when the sign is beyond doubt: the parabola was right, to a fraction of the value. After
        // a short step, a small error in the value is a large one in the slope, and may hide a fall.
        float error = abs(value - predicted), tilt = error / max(abs(step), TINY);
        float doubt = error + tilt * min(tilt / bend, abs(wider));
        doubt += rounds == 0 ? 0.02 * abs(gain) + 0.004 * bend * room.y * -room.x : 0.2 * abs(gain);
        more = more && doubt > 0.25 * abs(f.y);
    } while (more && ++rounds < 8);
    return Dip(t.y, f.y);
}

uvec2 bit(int k) {
    return (KNOTS <= 32 || k < 32 ? uvec2(1u, 0u) : uvec2(0u, 1u)) << (k & 31);
}

#define JET(k) (isTabulated ? knotJet(curve, k) : jetAt(curve, knotOf(stretch, k)))

// Among the stretch's knots from `window.x`, which is odd, to `window.y`. `pinch` is 0 if none is.
Dip dipAmong(Curve curve, float sense, vec2 stretch, ivec2 window, bool isTabulated, out int pinch) {
    work++;
    pinch = 0;
    uvec2 suspects = uvec2(0u);
    // The lowest suspect, and the samples around it.
    int k = 0, valley = 0;
    vec3 around = vec3(HUGE);
    Jet before = JET(window.x - 1), first = JET(window.x);
    vec3 f = sense * vec3(0.0, valueOf(before), valueOf(first));
    vec3 speeds = vec3(0.0, normaliser(before), normaliser(first));
    int block = window.x;
    do {
#unroll j 0 2
        int here = block + j;
        Jet jet = JET(here + 1);
        f = vec3(f.yz, sense * valueOf(jet)), speeds = vec3(speeds.yz, normaliser(jet));
        pinch = speeds.y <= min(speeds.x, speeds.z) && PINCH * speeds.y < max(speeds.x, speeds.z) ? here : pinch;
        bool isSuspect = f.y < max(SUSPECT * (f.x + f.z), 0.0), isLowest = isSuspect && f.y < around.y;
        suspects |= isSuspect ? bit(here) : uvec2(0u);
        k = isLowest ? here : k;
#ifdef OUTLINE
        valley = f.y < min(f.x, f.z) ? here : valley;
#endif
        around = isLowest ? f : around;
#end
    } while ((block += 2) <= window.y);

    Dip lowest = Dip(valley > 0 ? knotOf(stretch, valley) : NO_DIP, HUGE);
    if (k == 0) return lowest;
    bool more;
    int dips = 0;
    do {
        Dip dip = bottomOf(curve, sense, stretch, k, around);
        if (dip.value < lowest.value) lowest = dip;
        // Neither knot beside a dip that has been followed has more to add.
        suspects &= ~(bit(k) | bit(dip.t < knotOf(stretch, k) ? k - 1 : k + 1));
        more = lowest.value >= 0.0 && suspects != uvec2(0u);
        k = KNOTS <= 32 || suspects.x != 0u ? findLSB(suspects.x) : 32 + findLSB(suspects.y);
        int next = -1;
        do {
            around = vec3(around.yz, sense * valueOf(JET(k + next)));
        } while (more && ++next < 2);
    } while (again(more, dips, KNOTS));
    return lowest;
}

// Whether the velocity at an end could double or vanish before the first few knots of a stretch.
bool isTooCoarse(Jet end, float length) {
    vec3 change = 2.0 * knot(2) * length * end.second.xyz;
    return length > LEAST_STRETCH && dot(end.first.xyz, end.first.xyz) < dot(change, change);
}

// Moves on to the next stretch that is needed, if one is. `lengths` has the last at each end.
bool nextStretch(Curve curve, int pinch, inout vec2 lengths, inout vec2 stretch) {
    bool atPinch = pinch > 0 && stretch.y > LEAST_STRETCH;
    bool atStart = !atPinch && isTooCoarse(endJet(curve, false), lengths.x);
    bool atEnd = !atPinch && !atStart && isTooCoarse(endJet(curve, true), lengths.y);
    lengths *= mix(vec2(1.0), vec2(SHRINK), bvec2(atStart, atEnd));
    vec2 around = vec2(knotOf(stretch, pinch - 1), stretch.y * (knot(pinch + 1) - knot(pinch - 1)));
    stretch = atPinch ? around : atStart ? vec2(0.0, lengths.x) : vec2(1.0 - lengths.y, lengths.y);
    return atPinch || atStart || atEnd;
}

// The host has proved that there is no witness among the whole curve's knots outside `window`.
Dip lowestDip(Curve curve, float sense, ivec2 window) {
    vec2 lengths = vec2(1.0), stretch = WHOLE;
    Dip lowest = Dip(NO_DIP, HUGE);
    int stretches = 0, pinch;
#if TABULATED
    lowest = dipAmong(curve, sense, WHOLE, window, true, pinch);
    if (lowest.value < 0.0 || !nextStretch(curve, pinch, lengths, stretch)) return lowest;
#endif
    bool more;
    do {
        bool isWhole = stretch == WHOLE;
        Dip dip = dipAmong(curve, sense, stretch, isWhole ? window : ALL_KNOTS, false, pinch);
        if (isWhole || dip.value < lowest.value) lowest = dip;
        more = nextStretch(curve, pinch, lengths, stretch) && lowest.value >= 0.0;
    } while (again(more, stretches, MAX_STRETCHES));
    return lowest;
}

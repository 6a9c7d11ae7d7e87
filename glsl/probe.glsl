// The sign of a probe all over a cell. A probe is a quartic: λ at one t, or one of its coefficients.
//
// Each cell starts again from the host's coefficients, so rounding does not build up with depth.

// The coefficients in the order of `Quartic`, without those of z in a slice; then the probe's span
// as a bit, and its piece in the top byte.
#define TRIANGLE(n) (((n) + 1) * ((n) + 2) / 2)
#if AXES == 3
#define TERM(x, y, z) (35 - TRIANGLE(4 - x) * (7 - x) / 3 + TRIANGLE(4 - x) - TRIANGLE(4 - x - y) + z)
#else
#define TERM(x, y, z) (15 - TRIANGLE(4 - x) + y)
#endif
const int TERMS = AXES == 3 ? 35 : 15;
const int PROBE_VECTORS = (TERMS + 1) / 4;

// Integers, since a device may flush a tag that is read as a float.
layout(set = 0, binding = 1, std140) uniform Probes {
    uvec4 probes[TABLE_VECTORS];
};

// The most that one operation is off by, in any rounding mode, as a share of its result.
const float ULP = 1.0 / 8388608.0;
// A term is rounded once by the host, and by at most 4 products and 7 sums as it is shifted.
const float SHIFT_ERROR = 14.0 * ULP;
// It then meets at most 15 sums in its degree, and 12 operations on those totals.
const float BOUND_ERROR = 32.0 * ULP;
// Far more than flushed denormals can add up to. The coefficients' magnitudes sum to 1.
const float UNDERFLOW = 1e-24;

struct Finding {
    bool negative;
    bool positive;
    bool negativeAtCentre;
    uint tag;
};

// What holds within `reach` of `centre` along each axis. A NaN decides nothing.
Finding examine(uint probe, vec3 centre, float reach) {
    precise float c[TERMS];
    uvec4 words;
#unroll i 0 PROBE_WORDS-1
    if (i % 4 == 0) words = probes[probe * PROBE_VECTORS + i / 4];
    c[i] = uintBitsToFloat(words[i % 4]);
#end

    // The terms' magnitudes at the furthest corner, which the shift's rounding is in proportion to.
    precise vec3 far = abs(centre) + reach;
    precise float size = 0.0, ofX, ofY;
#unroll i 0 5
    ofX = 0.0;
#unroll j 0 i+1
    ofY = 0.0;
#unroll k 0 j+1
    if (AXES == 3 || k == j) ofY = ofY * far.z + abs(c[TERM((4 - i), (i - j), (j - k))]);
#end
    ofX = ofX * far.y + ofY;
#end
    size = size * far.x + ofX;
#end

    // Taylor's shift to the centre, by synthetic division of each line of terms along each axis.
#define ON_LINE(power) c[axis == 0 ? TERM(power, a, b) : axis == 1 ? TERM(a, power, b) : TERM(a, b, power)]
#unroll axis 0 AXES
#unroll a 0 4
#unroll b 0 4-a
#unroll pass 0 4-a-b
#unroll i 0 4-a-b-pass
    const int high = 4 - a - b - i, low = high - 1;
    if (AXES == 3 || b == 0) ON_LINE(low) += centre[axis] * ON_LINE(high);
#end
#end
#end
#end
#end

    // For each degree, how far its terms move the middle of the range, and how far they spread it.
    precise vec4 shift = vec4(0.0), spread = vec4(0.0);
#unroll x 0 5
#unroll y 0 5-x
#unroll z 0 5-x-y
    const int degree = x + y + z, slot = degree > 0 ? degree - 1 : 0;
    // A square ranges over [0, 1], not [−1, 1].
    const bool isSquare = (x | y | z) % 2 == 0;
    if (degree > 0 && (AXES == 3 || z == 0)) {
        spread[slot] += abs(c[TERM(x, y, z)]) * (isSquare ? 0.5 : 1.0);
        if (isSquare) shift[slot] += 0.5 * c[TERM(x, y, z)];
    }
#end
#end
#end
    precise float middle = c[0] + (shift[3] * reach * reach + shift[1]) * reach * reach;
    precise float radius = (((spread[3] * reach + spread[2]) * reach + spread[1]) * reach + spread[0]) * reach;
    precise float doubt = radius + (SHIFT_ERROR * size + BOUND_ERROR * (abs(c[0]) + 2.0 * radius) + UNDERFLOW);
    return Finding(middle < -doubt, middle > doubt, c[0] < 0.0, words.w);
}

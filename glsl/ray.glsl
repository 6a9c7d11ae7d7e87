// From a pixel to displacements. Lengths are in units of the curve's size, about the dragged point.

const float HUGE = 1e30;
const float TINY = 1e-30;

struct Ray {
    vec3 origin;
    vec3 direction;
};

// A macro, since a vertex shader has no gl_FragCoord.
#define fromCentre() (gl_FragCoord.xy - 0.5 * view.viewport.xy)

// A loop's bound, from a uniform. Unless it seems to depend on the pixel, lavapipe may compile the
// shader again at every draw, and never free it.
#define boundOf(count) int(min(count, gl_FragCoord.x + 1e6))

// Tests of a point, or of a stretch of the ray, made for this pixel.
int work = 0;

// Searches that reached their bound. After one, this pixel's result must not be shown. As a boolean it
// would take two scalar registers, which the largest shaders cannot spare.
int refusals = 0;

// Counts a round of a loop that wants another, and refuses it at the bound. The count is an integer,
// so it ends the loop whatever NaN does to the other conditions.
bool again(bool wanted, inout int rounds, int bound) {
    rounds += int(wanted);
    refusals += int(wanted && rounds >= bound);
    return wanted && rounds < bound;
}

// The homogeneous point of the slice's plane. It is behind the eye where w is not positive.
vec4 onPlane(vec2 pixel) {
    return view.origin + pixel.x * view.origin_x + pixel.y * view.origin_y;
}

// The origin is near the bounds, not at the eye, so a distant eye costs no precision.
Ray rayThrough(vec2 pixel) {
    vec4 direction = view.direction + pixel.x * view.direction_x + pixel.y * view.direction_y;
    return Ray(onPlane(pixel).xyz, direction.xyz);
}

vec3 at(Ray ray, float s) {
    return ray.origin + s * ray.direction;
}

// Where the ray, ahead of the eye, enters and leaves bounds that are given as the view gives
// its own. Reversed if it misses them.
// A branch on a uniform would have lavapipe specialise the whole shader again at every draw.
vec2 within(Ray ray, vec4 low, vec4 high) {
    vec3 offset = ray.origin - 0.5 * (low.xyz + high.xyz);
    float squared = dot(ray.direction, ray.direction);
    float middle = -dot(offset, ray.direction) / squared;
    vec3 nearest = offset + middle * ray.direction;
    float depth = (high.w * high.w - dot(nearest, nearest)) / squared;
    vec2 sphere = mix(vec2(HUGE, -HUGE), middle + sqrt(max(depth, 0.0)) * vec2(-1.0, 1.0), bvec2(depth > 0.0));

    vec3 direction = mix(ray.direction, vec3(1e-20), lessThan(abs(ray.direction), vec3(1e-20)));
    vec3 a = (low.xyz - ray.origin) / direction;
    vec3 b = (high.xyz - ray.origin) / direction;
    vec3 near = min(a, b), far = max(a, b);
    vec2 box = vec2(max(near.x, max(near.y, near.z)), min(far.x, min(far.y, far.z)));

    vec2 range = mix(box, sphere, bvec2(high.w > 0.0));
    return vec2(max(range.x, low.w), range.y);
}

vec2 withinBounds(Ray ray) {
    return within(ray, view.bounds_min, view.bounds_max);
}

// A point of the ray, from the bounds' centre. Tiny bounds far from the dragged point need that.
vec3 inBounds(Ray ray, float s) {
    return at(ray, s) - 0.5 * (view.bounds_min.xyz + view.bounds_max.xyz);
}

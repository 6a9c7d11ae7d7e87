// What a slice's vertices hand to pixels that need no test. On lavapipe, reading it from uniforms would
// take as long as the rest of their work.

layout(location = 0) flat HANDED vec4 colour;
// The w of the plane's point at the picture's corner, its change for each pixel, and the lines' scale.
layout(location = 1) flat HANDED vec4 horizon;
layout(location = 2) flat HANDED float hatched;

#ifdef VERTEX
void handOn(float isHatched) {
    vec2 change = vec2(view.origin_x.w, view.origin_y.w);
    horizon = vec4(view.origin.w - 0.5 * dot(change, view.viewport.xy), change, view.viewport.z);
    colour = view.colour, hatched = isHatched;
}
#else
// `within` is the pixel's distance inside the boundary.
void paintKnown(float within) {
#if OUTPUT == OUTPUT_COLOUR
    bool shows = within >= 0.0 && horizon.x + dot(horizon.yz, gl_FragCoord.xy) > 0.0;
    if (!shows) discard;
    result = sliceColour(colour, horizon.w, hatched > 0.0, within);
#else
    paintSlice(onPlane(fromCentre()), within >= 0.0, hatched > 0.0, within, HUGE);
#endif
}
#endif

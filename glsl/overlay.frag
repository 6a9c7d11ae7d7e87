// Coverage from each shape's distance function, which anti-aliases without multisampling.

layout(set = 0, binding = 2) readonly buffer Glyphs {
    uint coverage[]; // a byte for each pixel
} glyphs;

layout(location = 0) flat in vec4 ends;   // a line's ends, or a box's corners
layout(location = 1) flat in vec4 colour;
layout(location = 2) flat in vec4 style;  // the kind of shape; its radius, or a glyph's first byte

layout(location = 0) out vec4 result;

void main() {
    vec2 pixel = gl_FragCoord.xy - ends.xy, size = ends.zw - ends.xy;
    float cover;
#if GLYPHS
    uint index = uint(style.y) + uint(pixel.y) * uint(size.x) + uint(pixel.x);
    index = min(index, 4u * uint(glyphs.coverage.length()) - 1u);
    cover = float(glyphs.coverage[index / 4u] >> 8u * (index % 4u) & 255u) / 255.0;
#else
    if (int(style.x) == SHAPE_LINE) {
        vec2 nearest = size * clamp(dot(pixel, size) / max(dot(size, size), 1e-12), 0.0, 1.0);
        cover = min(style.y + 0.5 - distance(pixel, nearest), 2.0 * style.y);
    } else {
        vec2 beyond = abs(pixel - 0.5 * size) - 0.5 * size + style.y;
        cover = style.y + 0.5 - length(max(beyond, 0.0)) - min(max(beyond.x, beyond.y), 0.0);
    }
#endif
    result = vec4(colour.rgb, 1.0) * colour.a * clamp(cover, 0.0, 1.0);
}

/** What becomes of the samples along a ray, through the hooks of Viv's ray marcher. */

import { VivLayerExtension } from "@hms-dbmi/viv";
import { COLORMAP_STEPS } from "../../../model/colormaps.ts";
import type { Cast } from "../frame.ts";

/** Viv repeats each line that has this in it, once for each channel. */
const N = "VIV_CHANNEL_INDEX";

const FRAGMENT = `
layout(std140) uniform castingUniforms {
  highp vec3 planes;
  highp vec3 right;
  highp vec3 down;
  highp vec3 deep;
  highp vec3 voxel;
  highp float absorption;
  highp float opacity;
  highp vec4 tint${N};
  highp vec2 style${N};
} casting;
uniform highp SAMPLER_TYPE colormaps;

// The tint is a colour and a gamma; the style is whether to invert, and a row of the colormaps or -1.
// Gives the colour of a position in the window, and its level after gamma and inversion.
vec4 lightOf(float position, vec4 tint, vec2 style) {
  float level = max(position, 0.);
#if CURVED
  level = tint.a == 1. || level == 0. ? level : pow(level, tint.a);
#endif
  level = style.x > 0. ? 1. - level : level;
  vec3 light = level * tint.rgb;
#if CURVED
  ivec3 entry = ivec3(level * ${COLORMAP_STEPS - 1}. + 0.5, max(style.y, 0.), 0);
  light = style.y < 0. ? light : texelFetch(colormaps, entry, 0).rgb;
#endif
  return position < 0. ? vec4(0.) : vec4(light, level);
}
`;

/** The limits are the low one and the reciprocal of the width. isnan() may be optimised away, so bits are tested. */
const WINDOW = `intensity = (floatBitsToUint(intensity) & 0x7f800000u) == 0x7f800000u
  ? -1. : clamp((intensity - contrastLimits.x) * contrastLimits.y, 0., 1.);`;

/**
 * Viv samples at random offsets, which is grainy and misses peaks. These samples lie on the planes of voxel centres
 * that the ray crosses fastest, or halfway if it crosses none. Each stands for an equal share of the ray.
 */
const START = `
  float rate = dot(casting.planes, ray_dir);
  vec2 crossed = dot(casting.planes, transformed_eye) + rate * t_hit;
  float first = ceil(crossed.x - 0.5) + 0.5;
  float samples = max(ceil(crossed.y - first), 1.);
  first = first < crossed.y ? first : 0.5 * (crossed.x + crossed.y);
  float thickness = casting.absorption * (t_hit.y - t_hit.x) / samples;
  dt = 1. / rate;
  p = transformed_eye + (t_hit.x + (first - crossed.x) * dt) * ray_dir;
  t_hit = vec2(0., samples - 0.5) * dt;
  vec4 light = vec4(0.);
  float covers = 0.;`;

/**
 * Colours are premultiplied, so a pass with an alpha of zero adds its light. Viv goes on to brighten the colour as if
 * it were linear, after which it would differ from that of a plane.
 */
const END = `
  color = vec4(min(light.rgb, 1.), covers) * casting.opacity;
  return;`;

/** GLSL for the object at a position, which is none outside what clipping leaves. */
const objectAt = (at: string) =>
  `(all(greaterThan(${at}, low)) && all(lessThan(${at}, high)) ? texture(volume0, ${at}).r : 0.)`;

const LABEL_START = `
  vec3 low = vec3(_U.xSlice.x, _U.ySlice.x, _U.zSlice.x);
  vec3 high = vec3(_U.xSlice.y, _U.ySlice.y, _U.zSlice.y);
  float object = 0.;`;

const LABEL_END = `
  covers = float(object > 0.);
  light.rgb = covers * vec3((ivec3(floatBitsToInt(object)) >> ivec3(0, 8, 16)) & 255) / 255.;`;

/** Gives each channel its own colour or colormap, gamma and inversion, which none of Viv's 3D extensions does. */
class Rendering extends VivLayerExtension {
  static override extensionName = "Rendering";
  readonly rendering: Record<"_BEFORE_RENDER" | "_RENDER" | "_AFTER_RENDER", string>;

  constructor({ before = "", each = "", after = "" }) {
    super();
    this.rendering = { _BEFORE_RENDER: `${START}\n${before}`, _RENDER: each, _AFTER_RENDER: `${after}\n${END}` };
  }

  override getVivShaderTemplates() {
    const uniformTypes = {
      planes: "vec3<f32>",
      right: "vec3<f32>",
      down: "vec3<f32>",
      deep: "vec3<f32>",
      voxel: "vec3<f32>",
      absorption: "f32",
      opacity: "f32",
      [`tint${N}`]: "vec4<f32>",
      [`style${N}`]: "vec2<f32>",
    };
    return {
      modules: [{ name: "casting", uniformTypes, fs: FRAGMENT, inject: { "fs:DECKGL_PROCESS_INTENSITY": WINDOW } }],
    };
  }
}

export const RENDERINGS: Record<Cast["rendering"], Rendering[]> = {
  // Each channel's greatest value is coloured as it would be in a plane, so along an axis this is the 2D projection.
  max: [
    new Rendering({
      before: `float peak${N} = -1.;`,
      each: `peak${N} = max(peak${N}, intensityValue${N});`,
      after: `light += lightOf(peak${N}, casting.tint${N}, casting.style${N});`,
    }),
  ],
  // The channels' light is added, and so are their levels, which say how much a voxel hides of what is behind it.
  additive: [
    new Rendering({
      each: `
        vec4 here = vec4(0.);
        here += lightOf(intensityValue${N}, casting.tint${N}, casting.style${N});
        light += (1. - light.a) * (1. - exp(-thickness * min(here.a, 1.))) * vec4(here.rgb, 1.);
        if (light.a > 0.998) break;`,
    }),
  ],
  // The nearest object, lit from the eye. Its surface faces away from those of the voxels around that are its own.
  objects: [
    new Rendering({
      before: LABEL_START,
      each: `
        object = texture(volume0, p).r;
        if (object > 0.) break;`,
      after: `${LABEL_END}
        vec3 inward = vec3(0.);
        for (int i = 0; i < 27; i++) {
          vec3 way = vec3(i % 3, i / 3 % 3, i / 9) - 1.;
          vec3 beside = p + 1.5 * way * casting.voxel;
          inward += float(${objectAt("beside")} == object) * way / casting.voxel;
        }
        vec3 normal = inward * mat3(casting.right, casting.down, casting.deep);
        light.rgb *= length(normal) < 1e-12 ? 1. : mix(0.45, 1., abs(normalize(normal).z));`,
    }),
  ],
  // Where the nearest object differs from that of a ray a little to the right or below, sampled on the same planes.
  outlines: [
    new Rendering({
      before: `${LABEL_START}
        vec3 right = casting.right - dot(casting.planes, casting.right) * dt * ray_dir;
        vec3 down = casting.down - dot(casting.planes, casting.down) * dt * ray_dir;
        vec3 hits = vec3(0.);`,
      each: `
        vec3 found = vec3(texture(volume0, p).r, ${objectAt("p + right")}, ${objectAt("p + down")});
        hits = mix(found, hits, greaterThan(hits, vec3(0.)));
        if (all(greaterThan(hits, vec3(0.)))) break;`,
      after: `
        object = hits.x == hits.y && hits.x == hits.z ? 0. : hits.x > 0. ? hits.x : max(hits.y, hits.z);${LABEL_END}`,
    }),
  ],
};

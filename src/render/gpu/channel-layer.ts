/** Intensity channels, through the hooks of Viv's shader. `model/shading.ts` does the same on the CPU. */

import { VivLayerExtension } from "@hms-dbmi/viv";
import { toRgb } from "../../model/color.ts";
import { COLORMAP_STEPS, COLORMAPS } from "../../model/colormaps.ts";
import { clamp, nth, range } from "../../model/numbers.ts";
import type { Pass } from "./passes.ts";
import { forEachCovered, QuadLayer, type QuadLayerProps, type Shaders } from "./quad-layer.ts";

/** Viv repeats each line that has this in it, once for each channel. */
const N = "VIV_CHANNEL_INDEX";

const FRAGMENT = `
layout(std140) uniform shadingUniforms {
  highp vec4 tint${N};
  highp vec2 style${N};
} shading;
uniform highp SAMPLER_TYPE colormaps;

// What a channel reads as where it has no finite value.
const float NO_VALUE = -3.402e38;

vec2 counted(uint value) {
  return vec2(value, 1.);
}

// isnan() may be optimised away, so the exponent's bits are tested.
vec2 counted(float value) {
  return (floatBitsToUint(value) & 0x7f800000u) == 0x7f800000u ? vec2(0.) : vec2(value, 1.);
}

vec4 meanOf(vec2 sum) {
  return vec4(sum.y > 0. ? sum.x / sum.y : NO_VALUE);
}

// The tint is a colour and a gamma; the style is whether to invert, and a row of the colormaps or -1.
vec4 lightOf(float position, vec4 tint, vec2 style) {
  float level = max(position, 0.);
#if CURVED
  level = tint.a == 1. || level == 0. ? level : pow(level, tint.a);
#endif
  level = style.x > 0. ? 1. - level : level;
  vec4 light = vec4(level * tint.rgb, 1.);
#if CURVED
  ivec2 entry = ivec2(level * ${COLORMAP_STEPS - 1}. + 0.5, max(style.y, 0.));
  light = style.y < 0. ? light : vec4(texelFetch(colormaps, entry, 0)) / 255.;
#endif
  return position < 0. ? vec4(0.) : light;
}

vec4 shade(float[NUM_CHANNELS] intensity) {
  vec4 light = vec4(0.);
  light += lightOf(intensity[${N}], shading.tint${N}, shading.style${N});
  return min(light, 1.) * vec4(1., 1., 1., quad.covers) * quad.opacity;
}
`;

/** Gives each channel its own colour or colormap, gamma and inversion, which none of Viv's extensions does. */
class ShadingExtension extends VivLayerExtension {
  static override extensionName = "ShadingExtension";

  override getVivShaderTemplates() {
    const shading = {
      name: "shading",
      uniformTypes: { [`tint${N}`]: "vec4<f32>", [`style${N}`]: "vec2<f32>" },
      fs: FRAGMENT,
      inject: {
        // The limits are the low one and the reciprocal of the width: Viv's own ramp fails on narrow windows.
        "fs:DECKGL_PROCESS_INTENSITY":
          "intensity = intensity <= NO_VALUE ? -1. : clamp((intensity - contrastLimits.x) * contrastLimits.y, 0., 1.);",
        "fs:DECKGL_MUTATE_COLOR": "rgba = shade(intensity);",
      },
    };
    return { modules: [shading] };
  }
}

const EXTENSIONS = [new ShadingExtension()];
const FLOAT32_LIMIT = 1e38;

export class ChannelLayer extends QuadLayer {
  static override layerName = "ChannelLayer";

  static of(props: QuadLayerProps): ChannelLayer {
    return new ChannelLayer({ ...props, ...QuadLayer.vivProps(props), extensions: EXTENSIONS });
  }

  /** Viv has no hook for reading a texture, and integer textures cannot be filtered by the hardware. */
  override getShaders(): Shaders {
    const shaders = super.getShaders();
    const { program } = this.own;
    const each = (line: (i: number) => string) => range(program.channels).map(line).join("\n");
    const summing = each((i) => `sum${i} += weight * counted(texelFetch(channel${i}, at, 0).r);`);
    const fs = shaders.fs
      ?.replace(/texture\(channel(\d+), vTexCoord\)/g, "meanOf(sum$1)")
      .replace("void main() {", `$&\n${each((i) => `vec2 sum${i} = vec2(0.);`)}${forEachCovered(summing)}`);
    return { ...shaders, fs, defines: Object.assign({ CURVED: Number(program.curved) }, shaders.defines) };
  }

  protected override uniformsFor({ tiles, shadings, program }: Pass) {
    const { textures } = this.own;
    const channelIntensity: Record<string, unknown> = {};
    const shading: Record<string, unknown> = program.curved
      ? { colormaps: textures.colormapsFor(program.sampler === "Float32") }
      : {};
    for (const [i, { color, colormap, gamma, invert, window }] of shadings.entries()) {
      const { raster } = nth(tiles, i);
      const { base, gain } = "data" in raster ? raster : { base: 0, gain: 1 };
      const limits = [(window[0] - base) / gain, gain / (window[1] - window[0])];
      channelIntensity[`contrastLimits${i}`] = limits.map((limit) => clamp(limit, -FLOAT32_LIMIT, FLOAT32_LIMIT));
      shading[`tint${i}`] = [...toRgb(color).map((part) => part / 255), gamma];
      shading[`style${i}`] = [Number(invert), colormap ? COLORMAPS.indexOf(colormap) : -1];
    }
    return { channelIntensity, shading };
  }
}

/** Tiles that the workers have coloured: labels, and mosaics of images that each have their own looks. */

import type { ShaderModule } from "@luma.gl/shadertools";
import type { Pass } from "./passes.ts";
import { forEachCovered, QuadLayer, type QuadLayerProps, type Shaders } from "./quad-layer.ts";

const painting = {
  name: "painting",
  uniformTypes: { outline: "f32", highlight: "u32" },
  fs: `layout(std140) uniform paintingUniforms {
  highp float outline;
  highp uint highlight;
} painting;
`,
} as const satisfies ShaderModule;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
precision highp int;

uniform highp usampler2D channel0;
in vec2 vTexCoord;
out vec4 fragColor;

vec4 colorOf(uint bytes) {
  return vec4((uvec4(bytes) >> uvec4(0, 8, 16, 24)) & 255u) / 255.;
}

uvec2 wordsAt(vec2 texel) {
  return texelFetch(channel0, ivec2(nearestTexel(texel)), 0).rg;
}

vec4 meanColor() {
  vec4 sum = vec4(0.);
  float area = 0.;
  ${forEachCovered("sum += weight * colorOf(texelFetch(channel0, at, 0).g); area += weight;")}
  return sum / area;
}

bool isNearEdge(uint id, float pixels) {
  vec2 reach = pixels * quad.footprint;
  return wordsAt(vTexCoord + vec2(reach.x, 0.)).r != id || wordsAt(vTexCoord - vec2(reach.x, 0.)).r != id
    || wordsAt(vTexCoord + vec2(0., reach.y)).r != id || wordsAt(vTexCoord - vec2(0., reach.y)).r != id;
}

// Labels are never blended with their neighbours.
vec4 labelColor() {
  uvec2 words = wordsAt(vTexCoord);
  vec4 color = colorOf(words.g);
  bool isHighlighted = words.r == painting.highlight;
  bool isEdge = isNearEdge(words.r, isHighlighted ? max(2.5, painting.outline) : painting.outline);
  vec4 opaque = vec4(color.rgb, 1.);
  if (color.a == 0.) return vec4(0.);
  if (isHighlighted) return isEdge ? vec4(1.) : 0.6 * opaque;
  return quad.opacity * (painting.outline == 0. ? color.a : float(isEdge)) * opaque;
}

void main() {
#if LABELS
  fragColor = labelColor();
#else
  fragColor = meanColor();
#endif
}
`;

export class PaintingLayer extends QuadLayer {
  static override layerName = "PaintingLayer";

  static of(props: QuadLayerProps): PaintingLayer {
    return new PaintingLayer({ ...props, ...QuadLayer.vivProps(props) });
  }

  override getShaders(): Shaders {
    const shaders = super.getShaders();
    const defines = Object.assign({ LABELS: Number(this.own.program.sampler === "labels") }, shaders.defines);
    return { ...shaders, defines, fs: FRAGMENT_SHADER, modules: [...(shaders.modules ?? []), painting] };
  }

  protected override uniformsFor({ paint }: Pass) {
    const labels = paint.kind === "painting" ? paint.labels : undefined;
    return { painting: { outline: labels?.outline ?? 0, highlight: labels?.highlight ?? 0 } };
  }
}
